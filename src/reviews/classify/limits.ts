/** Only so much of a review is read. */
export const MAX_REVIEW_CHARACTERS = 20_000;
export const MAX_SPANS = 100;
