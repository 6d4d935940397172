export const MAX_BODY_BYTES = 10_000_000;

/** For requests that may carry files, in base64. */
export const MAX_UPLOAD_BODY_BYTES = 25_000_000;

/** How long a caller may take to send its request. */
export const REQUEST_TIMEOUT_MS = 120_000;

export const MAX_BATCH_URLS = 10_000;

/** The faults of a request that its refusal lists. */
export const MAX_PROBLEMS_SENT = 100;

export const DEFAULT_LIST_LENGTH = 50;
export const MAX_LIST_LENGTH = 1000;

/** A page of results ends with the result that passes this size. */
export const RESULT_BYTES_PER_PAGE = 5_000_000;

/** How often a stream sends a comment, and checks that its key is still good. */
export const KEEP_ALIVE_MS = 15_000;

/** The streams that one client may hold open at one server. */
export const MAX_STREAMS_PER_CLIENT = 500;

/** How long requests under way may take to finish once the server is stopping. */
export const CLOSE_GRACE_MS = 5000;
