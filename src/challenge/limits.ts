/** How long an interstitial gets to clear by itself. The usual ones take five seconds. */
export const MAX_INTERSTITIAL_WAIT_MS = 8000;
/** How long a page gets to answer what a handler brought. */
export const MAX_ANSWER_WAIT_MS = 5000;
/** Of the deadline, kept back so that a challenge is reported as such and not as a time-out. */
export const REPORT_RESERVE_MS = 1000;
export const POLL_MS = 200;

/** Of a page's HTML, in what a handler is sent. */
export const MAX_HTML_SENT = 1_000_000;

export const DEFAULT_LOGIN_TIMEOUT_MS = 600_000;
