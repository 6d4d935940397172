export const MAX_PAGES = 200;
export const MAX_INSTRUCTIONS_PER_LIST = 1000;
export const MAX_RESTARTS = 10;

export const DEFAULT_PAGE_TIMEOUT_MS = 30_000;
/** The longest wait for an element where the file names none. */
export const MAX_DEFAULT_WAIT_MS = 30_000;
/** The wait for an element that may be absent, short enough to leave its page's budget intact. */
export const OPTIONAL_WAIT_MS = 2000;
/** For working a control once it has been found. */
export const INTERACTION_TIMEOUT_MS = 30_000;
export const DEFAULT_OPTION_TIMEOUT_MS = 5000;
export const DEFAULT_BANNER_TIMEOUT_MS = 3000;
export const DEFAULT_ACCEPT_TIMEOUT_MS = 2000;
