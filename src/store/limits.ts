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

/** How long a task waits for PostgreSQL to come back, before it goes back in line. */
export const PATIENCE_MS = 20_000;

/** A PostgreSQL connection whose statement gets no answer for this many leases is given up. */
export const MAX_SILENT_LEASES = 4;

/** How long a crawl or a session keeps to the proxy that it moved to. */
export const PIN_KEPT_MS = 30 * 86_400_000;

/** How many of each one client may have. */
export const MAX_SUBSCRIPTIONS = 20;
export const MAX_SCRAPERS = 500;
export const MAX_SCHEDULES = 500;

export const MAX_SCRAPER_VERSIONS = 100;

/** A larger result is left out of its webhook. */
export const MAX_WEBHOOK_RESULT_BYTES = 1_000_000;

/** A delivery that has been sent again and again shows only its latest attempts. */
export const MAX_ATTEMPTS_KEPT = 50;

/** The changed pages that a webhook lists. */
export const MAX_CHANGES_SENT = 100;
