import type { Job } from '../../store/index.js';
import type { Review, ReviewCollection } from '../sources/schema.js';

const NO_TOTALS = {
  reviews: 0,
  rated: 0,
  stars: 0,
  withText: 0,
  characters: 0,
  answered: 0,
  new: 0,
  edited: 0,
  partial: 0,
};

/** Sums over a job's listings so far. */
export type Totals = typeof NO_TOTALS;

/** `reviews` are all that were read, of which `onlyNew` may have left some out of the result. */
export function addToTotals(
  earlier: Totals | undefined,
  reviews: Review[],
  { counts, status }: ReviewCollection,
): Totals {
  const totals = { ...NO_TOTALS, ...earlier };
  for (const { rating, text, ownerResponse } of reviews) {
    totals.rated += rating === null ? 0 : 1;
    totals.stars += rating ?? 0;
    totals.withText += text ? 1 : 0;
    totals.characters += text?.length ?? 0;
    totals.answered += ownerResponse ? 1 : 0;
  }
  totals.reviews += reviews.length;
  totals.new += counts.new;
  totals.edited += counts.edited;
  totals.partial += status === 'partial' ? 1 : 0;
  return totals;
}

export function summaryOf(totals: Totals): Partial<Job['summary']> {
  return {
    itemCount: totals.reviews,
    primaryMetric: totals.rated > 0 ? Math.round((100 * totals.stars) / totals.rated) / 100 : null,
    primaryMetricLabel: 'rating',
    secondaryMetrics: {
      reviewsWithText: totals.withText,
      avgReviewLength: totals.withText > 0 ? Math.round(totals.characters / totals.withText) : null,
      ownerResponses: totals.answered,
      newReviews: totals.new,
      editedReviews: totals.edited,
      partialListings: totals.partial,
    },
  };
}
