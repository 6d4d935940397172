/** A worker looks in the database for jobs that it could help with at most this often. */
export const SWEEP_EVERY_MS = 400;

/** At each look it takes up a job for each free slot and this many more, so that a full worker too serves all in turn. */
export const SPARE_JOBS = 1;

/** How long the queue has to answer. */
export const QUEUE_TIMEOUT_MS = 2000;
export const QUEUE_CONNECT_TIMEOUT_MS = 10_000;

/** A node tells the others what it has changed no more often than this. */
export const RELAY_EVERY_MS = 25;

/** PostgreSQL takes 8,000 bytes in one notification. */
export const JOBS_PER_NOTICE = 100;

/** How long a node that is starting waits for PostgreSQL and Redis. */
export const CONNECT_WAIT_MS = 60_000;
