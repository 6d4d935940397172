/** The reviews taken from one site, unless `maxReviews` says otherwise. Google's own list ends near there. */
export const DEFAULT_MAX_REVIEWS = 5000;
export const MAX_REVIEWS = 100_000;
export const DEFAULT_MAX_PAGES = 500;
export const MAX_PAGES = 10_000;
export const MAX_LISTINGS = 1000;
/** For one listing, with all its pages. */
export const DEFAULT_TIMEOUT_MS = 900_000;
export const MAX_TIMEOUT_MS = 3_600_000;
/** For classifying and storing one listing's reviews, after that. */
export const MAX_KEEPING_MS = 3_600_000;
/** With `onlyNew`, this many stored reviews in a row end a list that is newest first. */
export const KNOWN_IN_A_ROW = 5;
/** Between two loads of Google's list, unless `delayMs` says otherwise. */
export const DEFAULT_SCROLL_DELAY_MS = 250;
/** How long Google's panel has to show, a control to take effect, and the list to bring more. */
export const PANEL_PATIENCE_MS = 15_000;
export const CONTROL_PATIENCE_MS = 3000;
export const LIST_PATIENCE_MS = 5000;
/** The photos kept of one review. */
export const MAX_PHOTOS = 50;
