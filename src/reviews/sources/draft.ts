// A review as a source reads it, before it has its id.
import type { Moment } from '../../extract/index.js';
import { MAX_PHOTOS } from './limits.js';
import type { Author, Review } from './records.js';

export type Draft = Omit<Review, 'reviewId'> & { reviewId: string | null };

/** A date as it was written, and what it was read as. */
export type WrittenMoment = { text?: string | null; moment?: Moment | null };

type Maybe<T> = { [Key in keyof T]?: T[Key] | null | undefined };

export type DraftParts = Maybe<
  Pick<Review, 'reviewId' | 'rating' | 'title' | 'text' | 'language' | 'photos' | 'subRatings'>
> & {
  author?: Maybe<Author>;
  published?: WrittenMoment;
  reply?: { text?: string | null; moment?: Moment | null };
  isTruncated?: boolean;
};

export function draftOf(source: Review['metadata']['source'], parts: DraftParts): Draft {
  const { author = {}, published: { text: publishedText, moment } = {}, reply } = parts;
  const answer = tidy(reply?.text);
  return {
    reviewId: parts.reviewId || null,
    author: {
      name: tidy(author.name),
      profileUrl: author.profileUrl || null,
      isLocalGuide: author.isLocalGuide ?? null,
      reviewCount: author.reviewCount ?? null,
      photoCount: author.photoCount ?? null,
    },
    rating: parts.rating ?? null,
    title: tidy(parts.title),
    text: tidy(parts.text),
    language: parts.language || null,
    publishedAt: moment?.at ?? null,
    publishedAtPrecision: moment?.precision ?? null,
    photos: parts.photos?.slice(0, MAX_PHOTOS) ?? [],
    ownerResponse: answer
      ? {
          text: answer,
          respondedAt: reply?.moment?.at ?? null,
          respondedAtPrecision: reply?.moment?.precision ?? null,
        }
      : null,
    subRatings: parts.subRatings ?? null,
    metadata: {
      source,
      extractedAt: new Date().toISOString(),
      ...(publishedText && (!moment || moment.isRelative) && { publishedText }),
      ...(parts.isTruncated && { isTruncated: true }),
    },
  };
}

/** The same words give the same text from every source, so that only an edit counts as one. Line breaks stay. */
function tidy(text: string | null | undefined): string | null {
  const lines = (text ?? '')
    .replaceAll('\0', '')
    .normalize()
    .split(/\r\n?|\n/);
  const joined = lines.map((line) => line.replace(/\s+/g, ' ').trim()).join('\n');
  return joined.replace(/\n{3,}/g, '\n\n').trim() || null;
}
