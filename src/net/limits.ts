export const MAX_BODY_BYTES = 50_000_000;
export const MAX_HEADER_BYTES = 256 * 1024;
export const MAX_REDIRECTS = 20;
export const MAX_URL_LENGTH = 8192;
export const CONNECT_TIMEOUT_MS = 15_000;
export const DEFAULT_RETRIES = 2;
export const RETRY_BACKOFF = { baseMs: 300, maxMs: 5000 };

/** Proxies that one request may try, and how many of them may reach the site only to be refused. */
export const MAX_PROXY_ATTEMPTS = 10;
export const MAX_PROXY_REFUSALS = 3;
/** A dead proxy's first rest. It doubles with each failure in a row. */
export const DEFAULT_COOLDOWN_MS = 60_000;
export const MAX_COOLDOWN_MS = 3_600_000;
export const MAX_PROXIES = 50_000;
export const MAX_PROXY_LIST_BYTES = 20_000_000;
