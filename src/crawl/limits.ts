export const DEFAULT_MAX_PAGES = 10_000;
export const DEFAULT_MAX_MAPPED_PAGES = 50_000;
export const MAX_PAGES = 10_000_000;
export const MAX_PATTERNS = 100;
export const DEFAULT_CONCURRENCY = 8;
export const MAX_CONCURRENCY = 256;
export const MAX_DELAY_MS = 3_600_000;

export const MAX_LINKS_PER_PAGE = 50_000;
export const MAX_LINK_LENGTH = 2048;
