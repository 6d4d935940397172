/** The URLs of one run, and of one schedule's job. */
export const MAX_RUN_URLS = 10_000;

export const DEFAULT_CANARY_PERCENT = 20;

/** A mended canary is judged once it and the stable version have each given this many results since the drift. */
export const MIN_TRIAL_RESULTS = 10;

/** One that has done no better after this many results is deprecated. */
export const MAX_TRIAL_RESULTS = 100;

/** By how much the share of clean results must differ to count as better or worse. */
export const TRIAL_MARGIN = 0.1;

/** How many of each version's latest jobs a trial weighs. */
export const MAX_TRIAL_JOBS = 200;
