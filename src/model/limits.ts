/** A schema as JSON, before its references are followed. */
export const MAX_SCHEMA_CHARACTERS = 100_000;
/** The parts and the nesting of a schema once its references are followed. */
export const MAX_SCHEMA_NODES = 5000;
export const MAX_SCHEMA_DEPTH = 40;
/** The time that one reply may take to validate. Only a recursive schema with many alternatives comes near. */
export const MAX_VALIDATION_MS = 2000;
export const MAX_REPLY_BYTES = 10_000_000;
export const MAX_REPLY_DEPTH = 64;
/** Of one request, after a rate limit, a server's fault or a lost connection. */
export const MAX_RETRIES = 3;
export const RETRY_BACKOFF = { baseMs: 500, maxMs: 8000 };
/** A longer `Retry-After` is reported, not waited for. */
export const MAX_RETRY_WAIT_MS = 60_000;
