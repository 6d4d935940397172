/** The schema.org things read from one page. */
export const MAX_THINGS = 20_000;
/** The characters of one page's scripts that are searched for a product's state. */
export const MAX_STATE_LENGTH = 5_000_000;
/** The prices of one page that are weighed for `product`. */
export const MAX_PRICES_WEIGHED = 500;
export const MAX_IMAGES = 30;
export const MAX_RECORDS = 5000;
export const MAX_RECORD_FIELDS = 40;
/** The siblings that one record may span. */
export const MAX_RECORD_SPAN = 12;
