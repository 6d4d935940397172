import { outOfFive, type Rating, ratingIn, scaleOf } from '../../values/index.js';
import { type Finding, refine } from '../finding.js';
import type { Thing } from '../things/index.js';

/** The rating of a review or an AggregateRating, out of 5. `scale` is for one that states no `bestRating`. */
export function ratingOf(thing: Thing | undefined, scale: number): Finding<number> | undefined {
  return refine(thing && writtenRatingOf(thing), (rating) => outOfFive(rating, scale));
}

/** schema.org's default is 5, but many pages state their scale once, or not at all. */
export function pageScaleOf(reviews: Thing[], aggregate: Thing | undefined): number {
  const unscaled = reviews
    .flatMap((review) => writtenRatingOf(review)?.value ?? [])
    .filter(({ best }) => !best);
  const overall = aggregate && writtenRatingOf(aggregate)?.value;
  const scale = scaleOf(
    [...unscaled, ...(overall && !overall.best ? [overall] : [])].map(({ value }) => value),
  );
  // Some sites give five stars to a review, and ten points to the whole.
  return scale > 5 && overall?.best && overall.best > 5 ? overall.best : scale;
}

function writtenRatingOf(thing: Thing): Finding<Rating> | undefined {
  const [holder = thing] = thing.things('reviewRating', 'rating');
  const best = ratingIn(holder.texts('bestRating')[0]?.value ?? '')?.value;
  return refine(holder.texts('ratingValue', 'reviewRating', 'rating')[0], (text) => {
    const rating = ratingIn(text);
    return rating && { value: rating.value, best: rating.best ?? best };
  });
}
