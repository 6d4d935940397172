/** How often one request is sent before it fails. None starts later than `REQUEST_TIMEOUT_MS` after the first. */
export const MAX_TRIES = 3;

/** How long the bucket may be silent, beside the time that a body takes at the slowest rate that is borne. */
export const REQUEST_TIMEOUT_MS = 10_000;
export const SLOWEST_BYTES_PER_MS = 200;

/** The requests that one process has under way. */
export const MAX_CONNECTIONS = 32;

/** A check of health waits this long, and its answer stands for `CHECK_STANDS_MS`. */
export const CHECK_TIMEOUT_MS = 2000;
export const CHECK_STANDS_MS = 1000;

/** A stream is uploaded in parts of this size, of which S3 takes 10,000. */
export const PART_BYTES = 8 * 1024 * 1024;
export const MAX_PARTS = 10_000;
