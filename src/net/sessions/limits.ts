export const MAX_SESSIONS = 1000;

/** A lock lapses this long after its holder last renewed it, as when that process was killed. */
export const LOCK_MS = 15_000;
export const LOCK_POLL_MS = 100;

/** A renewal is not tried again sooner than this, since sites lock an account after a few wrong passwords. */
export const RENEWAL_PAUSE_MS = 60_000;

/** Of the cookies, storage and renewal flow of one session, as JSON. */
export const MAX_SESSION_LENGTH = 10_000_000;
