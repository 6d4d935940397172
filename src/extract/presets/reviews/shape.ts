/** The `data` of the `reviews` preset. Ratings are out of 5. */
export type MarkedReviews = { business: MarkedBusiness; reviews: MarkedReview[] };

export type MarkedBusiness = {
  name: string | null;
  address: string | null;
  category: string | null;
  phone: string | null;
  website: string | null;
  totalReviews: number | null;
  rating: number | null;
};

/** A date is ISO 8601 where the page gives a whole one, and else stays as it was written. */
export type MarkedReview = {
  reviewId: string | null;
  author: { name: string | null; profileUrl: string | null };
  rating: number | null;
  title: string | null;
  text: string | null;
  language: string | null;
  publishedAt: string | null;
  photos: { url: string; caption: string | null }[];
  ownerResponse: { text: string; respondedAt: string | null } | null;
};
