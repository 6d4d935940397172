export const MAX_BATCH_URLS = 500_000;

/** How often a page that was rate-limited, or lost its browser, goes back in line before it fails. */
export const MAX_PAGE_RETRIES = 2;

/** What a task may take beyond its page's `timeoutMs`, for robots.txt and its turn, before it is ended. */
export const TASK_GRACE_MS = 120_000;

/** How long a worker that is stopping lets a task finish that must not be repeated. */
export const STOP_GRACE_MS = 20_000;

/** A crawl queues at most this many URLs for each page of `maxPages`, plus `SPARE_URLS`. */
export const URLS_PER_PAGE = 3;
export const SPARE_URLS = 1000;

export const DEFAULT_RETENTION_DAYS = 30;

/** How long the link to an export works. S3 signs for no longer than a week. */
export const DEFAULT_LINK_MS = 86_400_000;
export const MAX_LINK_MS = 7 * DEFAULT_LINK_MS;

export const MAX_JOBS_LISTED = 2000;

/** How many rows of a job's results, events, log or items are read at a time. */
export const ROWS_PER_READ = 200;

/** A crawl goes on with the URLs that it has once its sitemaps have taken this long. */
export const SITEMAPS_DEADLINE_MS = 1_800_000;

/** Of one site's cookies, the newest that reach a job's other workers and its later runs. */
export const MAX_COOKIES_SHARED = 500;

/** The rows of one flow job. */
export const MAX_ROWS = 10_000;

/** On a server, the least time between two requests to one public host, unless an admin asks for less. */
export const DEFAULT_MIN_DELAY_MS = 250;
export const MAX_MIN_DELAY_MS = 60_000;

export const MAX_IDEMPOTENCY_KEY_LENGTH = 255;
export const MAX_REQUESTER_METADATA_BYTES = 10_000;

/** A worker that has got nothing done for this long, not even a look at the queue, has stalled. */
export const STALLED_AFTER_MS = 60_000;
export const HEALTH_TIMEOUT_MS = 5000;
export const LOW_DISK_BYTES = 500_000_000;
