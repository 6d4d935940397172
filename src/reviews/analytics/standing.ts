import type { ReviewCounters } from '../../store/index.js';
import { ratioOf } from './counters.js';
import type { PeriodStanding, Standing } from './schema.js';

export function periodStandingOf(sums: ReviewCounters): PeriodStanding {
  const { reviews, positive, negative, mixed, neutral } = sums;
  const rated = sums.stars_1 + sums.stars_2 + sums.stars_3 + sums.stars_4 + sums.stars_5;
  const unclassified = reviews - positive - negative - mixed - neutral;
  return {
    review_count: reviews,
    avg_rating: rated === 0 ? null : ratioOf(sums.rating_thousandths / 1000, rated),
    sentiment: { positive, negative, mixed, neutral, unclassified },
  };
}

export function standingOf(sums: ReviewCounters, openIssues: number): Standing {
  return {
    ...periodStandingOf(sums),
    rating_distribution: {
      1: sums.stars_1,
      2: sums.stars_2,
      3: sums.stars_3,
      4: sums.stars_4,
      5: sums.stars_5,
    },
    response_rate: ratioOf(sums.replied, sums.reviews),
    open_issues: openIssues,
  };
}
