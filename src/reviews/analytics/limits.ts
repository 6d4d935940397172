/** An answer with more ends at a whole period, and says how to ask for the ones before. */
export const MAX_TREND_POINTS = 10_000;
export const MAX_TIMELINE_PERIODS = 2000;

/** A topic's trend compares the last so many days with as many before them. */
export const TREND_DAYS = 90;
