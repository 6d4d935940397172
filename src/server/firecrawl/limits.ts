/** For one page, beside the pauses that the request asks for. */
export const DEFAULT_SCRAPE_TIMEOUT_MS = 60_000;

export const MAX_ACTIONS = 100;

/** For `waitFor`, and for each `wait` action. */
export const MAX_PAUSE_MS = 60_000;

export const MAX_ATTRIBUTE_SELECTORS = 30;

export const DEFAULT_MAP_LINKS = 5000;
export const MAX_MAP_LINKS = 100_000;

/** After this long, a map answers with the URLs that it has found. */
export const DEFAULT_MAP_TIMEOUT_MS = 15_000;
export const MAX_MAP_TIMEOUT_MS = 600_000;

/** How long a map that already has its `limit` of URLs goes on to read their titles. */
export const MAP_TITLES_MS = 2000;

export const MAX_EXTRACT_URLS = 100;

/** The pages that an extract reads for a URL that ends in `/*`. */
export const MAX_WILDCARD_PAGES = 25;

/** A diff that takes longer is left out. */
export const DIFF_TIMEOUT_MS = 250;

export const MAX_ERRORS_LISTED = 10_000;

/** How often a WebSocket gets the job's counters, and has its key checked. */
export const WATCH_PULSE_MS = 2000;

export const MAX_WEBHOOK_METADATA_BYTES = 4000;
