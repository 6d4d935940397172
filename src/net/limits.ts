export const MAX_BODY_BYTES = 50_000_000;
export const MAX_HEADER_BYTES = 256 * 1024;
export const MAX_REDIRECTS = 20;
export const MAX_URL_LENGTH = 8192;
export const CONNECT_TIMEOUT_MS = 15_000;
export const DEFAULT_RETRIES = 2;
export const RETRY_BACKOFF = { baseMs: 300, maxMs: 5000 };
