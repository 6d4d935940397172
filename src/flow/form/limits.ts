/** The longest that any one time-out or delay in a file may be. */
export const MAX_DURATION_MS = 3_600_000;
export const MAX_PAGES = 200;
export const MAX_INSTRUCTIONS_PER_LIST = 1000;
export const MAX_ATTEMPTS = 20;
export const MAX_RESTARTS = 10;

export const DEFAULT_PAGE_TIMEOUT_MS = 30_000;
export const DEFAULT_FIELD_TIMEOUT_MS = 10_000;
/** What an optional field waits for its element, so that an absent one leaves its page's budget intact. */
export const DEFAULT_OPTIONAL_FIELD_TIMEOUT_MS = 2000;
export const DEFAULT_BANNER_TIMEOUT_MS = 3000;
