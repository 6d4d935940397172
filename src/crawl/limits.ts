export const DEFAULT_MAX_PAGES = 10_000;
export const DEFAULT_MAX_MAPPED_PAGES = 50_000;
export const MAX_PAGES = 10_000_000;
export const MAX_PATTERNS = 100;
export const DEFAULT_CONCURRENCY = 8;
export const MAX_CONCURRENCY = 256;
export const MAX_DELAY_MS = 3_600_000;

export const MAX_LINKS_PER_PAGE = 50_000;
/** A longer link is skipped as endless. */
export const MAX_LINK_LENGTH = 2048;
/** Anything longer, in a page or a sitemap, is not taken for an address at all. */
export const MAX_ADDRESS_LENGTH = 8192;
