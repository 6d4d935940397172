/** How long a receiver has to answer. */
export const SEND_TIMEOUT_MS = 10_000;

/** A delivery whose sender has died is taken up again after this long. */
export const SEND_LEASE_MS = 15_000;

/** The wait before each retry. After the last, a delivery is a dead letter. */
export const RETRY_WAITS_MS = [2000, 10_000, 60_000, 600_000, 3_600_000];

/** A receiver's Retry-After is heeded up to this. */
export const MAX_RETRY_AFTER_MS = 3_600_000;

/** How many requests one process has open at once: to one URL, to one origin, for one client, and in all. */
export const LANE_WIDTHS = { url: 8, origin: 32, client_id: 128 };
export const MAX_SENDING = 512;

export const MAX_ANSWER_BYTES = 1_000_000;

/** How much of a refusing answer is kept with its attempt. */
export const MAX_ANSWER_SHOWN = 200;

/** How long a sender that is stopping waits for the answers that are still to come. */
export const SEND_GRACE_MS = 1000;

/** A receiver's name that takes longer to look up is accepted unchecked. The guard still checks every send. */
export const CHECK_TIMEOUT_MS = 150;
