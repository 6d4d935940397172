export const MAX_IGNORED_PATHS = 100;

/** Past this many changed fields, a page's list of them ends. */
export const MAX_FIELDS_LISTED = 200;

/** A changed value that is longer than this, as JSON or as text, is shown cut. */
export const MAX_VALUE_SHOWN = 2000;

/** Below this depth, data is compared as a whole. */
export const MAX_DEPTH_COMPARED = 20;
