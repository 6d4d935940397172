// A business and its reviews, as a collection gives them.

export const BUSINESS = {
  businessId: 'cafe',
  name: 'Harbour Café',
  placeId: null,
  url: 'https://www.trustpilot.example/review/cafe',
  address: '1 Quay Road',
  category: null,
  phone: null,
  website: null,
  totalReviews: 40,
  rating: 4.1,
  ratingDistribution: null,
  scrapedAt: '2026-03-01T00:00:00.000Z',
};

export function collected(reviewId: string, text: string | null, more = {}) {
  return {
    reviewId,
    author: { name: 'A guest', profileUrl: null, isLocalGuide: null, reviewCount: null, photoCount: null },
    rating: 3,
    title: null,
    text,
    language: 'en',
    publishedAt: '2026-01-15T00:00:00.000Z',
    publishedAtPrecision: 'day',
    photos: [],
    ownerResponse: null,
    subRatings: null,
    metadata: { source: 'markup', extractedAt: '2026-03-01T00:00:00.000Z' },
    ...more,
  };
}
