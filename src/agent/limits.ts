export const MAX_PROMPT_LENGTH = 10_000;
export const MAX_TIMEOUT_MS = 3_600_000;

export const DEFAULT_ITERATIONS = 3;
export const MAX_ITERATIONS = 10;
export const MAX_HINTS = 20;
/** For one test run of a generated flow. */
export const TEST_TIMEOUT_MS = 180_000;
export const MAX_TEST_STEPS = 1000;

export const DEFAULT_RESEARCH_PAGES = 10;
export const MAX_RESEARCH_PAGES = 200;
export const MAX_START_URLS = 50;
/** Links that research remembers, and that one call may choose from. */
export const MAX_LINKS_KEPT = 5000;
export const MAX_LINKS_OFFERED = 300;
