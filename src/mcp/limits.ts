/** The text of one answer. The default is about 5,000 tokens. */
export const DEFAULT_ANSWER_CHARS = 20_000;
export const MIN_ANSWER_CHARS = 500;
export const MAX_ANSWER_CHARS = 200_000;

/** How long a call waits for its job. Clients commonly give up after a minute, which cancels the job. */
export const DEFAULT_WAIT_MS = 45_000;
export const MAX_WAIT_MS = 300_000;

/** Far below the engine's defaults, since an agent reads all that it asks for. */
export const DEFAULT_CRAWLED_PAGES = 25;
export const DEFAULT_MAPPED_PAGES = 500;

export const PROGRESS_EVERY_MS = 1000;

/** A larger image can make a model's API refuse the whole conversation. */
export const MAX_IMAGE_BYTES = 3_700_000;
export const MAX_IMAGE_SIDE = 8000;
export const MAX_IMAGES = 4;

/** Downloads that are text are shown, up to this size for one result. */
export const MAX_DOWNLOAD_BYTES_SHOWN = 1_000_000;

/** A cancellation may overtake its call, whose job is then looked for once more after this long. */
export const SECOND_LOOK_MS = 1000;
/** The reviews that the `reviews` tool reads, unless it is told otherwise. */
export const DEFAULT_REVIEWS = 100;
