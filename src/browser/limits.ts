export const LAUNCH_TIMEOUT_MS = 60_000;
/** A browser that takes longer than this to open a tab is replaced. */
export const OPEN_TAB_MS = 20_000;
/** A browser that takes longer than this to close a tab, to answer a health check or to quit is killed. */
export const GRACE_MS = 5000;
export const HEALTH_CHECK_INTERVAL_MS = 30_000;
/** How long a tab waits for the next page of its scope and site. */
export const IDLE_TAB_MS = 30_000;
/** Tries at one page whose browser crashes. */
export const MAX_ATTEMPTS = 3;

/** Pages open at once in one tab's context. Any more that a site opens are closed. */
export const MAX_WINDOWS = 20;

export const MAX_SETTLE_MS = 20_000;
/** For a frame to settle, and again to give its content. */
export const MAX_FRAME_WAIT_MS = 4000;
export const MAX_FRAMES = 50;
/** The most that waiting leaves of a deadline, so that what has loaded can still be captured. */
export const CAPTURE_RESERVE_MS = 3000;

export const MAX_SCREENSHOT_HEIGHT = 30_000;
export const MAX_SCREENSHOT_WIDTH = 7680;
export const MAX_PATTERNS = 100;
export const MAX_RESPONSES = 200;
export const MAX_RESPONSE_BYTES = 5_000_000;
export const MAX_RESPONSES_BYTES = 20_000_000;
