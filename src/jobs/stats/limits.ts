/** The length of each list of problems. */
export const MAX_PROBLEMS_LISTED = 20;

/** How many of the newest jobs are searched for failures, and for slow ones. */
export const TROUBLED_JOBS_SEARCHED = 200;
export const JOBS_TIMED = 2000;

export const MAX_EXAMPLES = 5;

/** A job is slow when it has taken this long, and this many times what its type usually takes for as many pages. */
export const MIN_SLOW_MS = 30_000;
export const SLOW_FACTOR = 3;

/** A client's error rate is high from this share of failed pages, out of at least so many. */
export const HIGH_ERROR_RATE = 0.2;
export const MIN_PAGES_RATED = 5;

/** Pairs of a client and a purpose or cause. The commonest are kept. */
export const MAX_LABELS = 5000;
export const MAX_PURPOSES = 10;
