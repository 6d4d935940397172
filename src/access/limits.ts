/** Requests a minute, for a key that is given no limit of its own. */
export const DEFAULT_RATE_LIMIT = 6000;

/** What a new client starts with. */
export const DEFAULT_CLIENT_LIMITS = { concurrency: 32, maxOpenJobs: 1000 };

/** The shortest key that an operator may choose. */
export const MIN_KEY_LENGTH = 8;

export const MAX_LISTED = 1000;

/** How long a link that needs no key may be opened. */
export const TICKET_LIFE_MS = 60_000;
