export const DEFAULT_PAGE_LENGTH = 20;
export const MAX_PAGE_LENGTH = 100;
export const MAX_BATCH_SPANS = 100;
export const MAX_SPANS_PER_REVIEW = 500;

/** Of an id, a name, a team or a reference. */
export const MAX_LABEL_CHARACTERS = 255;
export const MAX_TEXT_CHARACTERS = 100_000;
export const MAX_NOTE_CHARACTERS = 10_000;
export const MAX_METADATA_CHARACTERS = 100_000;

/** A collection is kept in transactions of this many reviews, so that other work gets its turns. */
export const REVIEWS_PER_TRANSACTION = 200;
export const REVIEWS_CLASSIFIED_AT_ONCE = 4;
export const CLASSIFY_TIMEOUT_MS = 120_000;
