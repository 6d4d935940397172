/** The characters of page text that one piece of evidence quotes. */
export const MAX_QUOTE_LENGTH = 200;
export const MAX_SELECTOR_LENGTH = 2000;
/** The fields of one object, and the fallbacks of one field. */
export const MAX_FIELDS = 200;
export const MAX_FALLBACKS = 20;
/** The values that one page may give. Nested lists multiply, so this bounds the work too. */
export const MAX_VALUES = 200_000;
/** The moves between nodes that one XPath may make for one value. */
export const MAX_XPATH_STEPS = 5_000_000;
/** The pages that one recipe is learned from. */
export const MAX_EXAMPLES = 5;
/** The leading items of an example's list that are learned from. The rest are still checked. */
export const MAX_ITEMS_LEARNED = 6;
/** The characters of a prefix or suffix that a recipe trims. */
export const MAX_AFFIX_LENGTH = 60;
/** The labels and classes that a recipe remembers for one field, or for its template. */
export const MAX_NAMES = 50;
export const MAX_PROMPT_LENGTH = 10_000;
/** The parts of one long page that a model reads, and how often a part that proves too long is halved. */
export const MAX_PARTS = 30;
export const MAX_HALVINGS = 4;
/** A model is shown a short URL in place of a longer one, and a page's JSON-LD only up to this size. */
export const MAX_SHOWN_URL_LENGTH = 80;
export const MAX_LINKED_DATA_LENGTH = 8000;
