export const MAX_SESSIONS = 1000;

/** A renewal is not tried again sooner than this, since sites lock an account after a few wrong passwords. */
export const RENEWAL_PAUSE_MS = 60_000;

/** Of the cookies, storage and renewal flow of one session, as JSON. */
export const MAX_SESSION_LENGTH = 10_000_000;
