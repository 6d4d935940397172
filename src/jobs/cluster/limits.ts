/** How often a worker looks in the database for jobs that the queue has failed to bring it. */
export const SWEEP_EVERY_MS = 3000;

/** A job that could run, and that nobody has touched for this long, is taken up without a ticket. */
export const NEGLECTED_AFTER_MS = 3000;

/** How many workers may pass a ticket on before one keeps it. */
export const MAX_PASSES = 3;

/** A worker that has passed a ticket on takes none for this long, so that another gets it. */
export const SIT_OUT_MS = { withRoom: 20, full: 100 };

/** How long the queue has to answer. */
export const QUEUE_TIMEOUT_MS = 2000;
export const QUEUE_CONNECT_TIMEOUT_MS = 10_000;

/** A node tells the others what it has changed no more often than this. */
export const RELAY_EVERY_MS = 25;

/** PostgreSQL takes 8,000 bytes in one notification. */
export const JOBS_PER_NOTICE = 100;

/** How long a node that is starting waits for PostgreSQL and Redis. */
export const CONNECT_WAIT_MS = 60_000;
