import type { ReviewCollection } from '../sources/schema.js';

/** A row for each review. It leaves out what differs between two readings, so that a schedule sees only real changes. */
export function tableOf({ url, status, error, warnings, business, reviews }: ReviewCollection): object {
  const data = reviews.map(({ id, reviewId, author, rating, title, text, language, ...review }) => ({
    id,
    reviewId,
    businessName: business?.name,
    author: { name: author.name, profileUrl: author.profileUrl, isLocalGuide: author.isLocalGuide },
    rating,
    title,
    text,
    language,
    publishedAt: review.publishedAt,
    photos: review.photos.map((photo) => photo.url).join(' '),
    ownerResponse: review.ownerResponse?.text,
    codes: review.spans?.map((span) => `${span.primary_code} ${span.valence}`).join(', '),
  }));
  return { url, status, error, warnings, data };
}
