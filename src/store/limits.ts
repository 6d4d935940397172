/** A worker that is silent for this long loses its tasks. */
export const LEASE_MS = 15_000;

/** A task that was running in this many crashes is a suspect, and never runs beside another suspect. */
export const SUSPECT_AFTER_CRASHES = 2;

/** A task that was running in this many crashes fails. */
export const MAX_CRASHES = 5;

/** Past this many, a job counts the URLs that it skips but no longer lists them. */
export const MAX_SKIPS_LISTED = 100_000;

/** One read of results ends with the result that passes this size. */
export const RESULT_BYTES_PER_READ = 2_000_000;

/** How long a client whose queue is full is told to wait. */
export const QUEUE_RETRY_AFTER_MS = 5000;
