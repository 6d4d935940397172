/** Elements nested deeper than this become siblings, as in Chromium, so that recursion over a tree is safe. */
export const MAX_DEPTH = 512;

/** Lists, quotes and tables nested deeper than this are written as plain paragraphs. */
export const MAX_BLOCK_NESTING = 20;

/** Emphasis nested deeper than this adds no further marks. */
export const MAX_MARK_NESTING = 6;

/** A link that wraps many blocks, as an unclosed one does, is written in this many of them. */
export const MAX_LINKED_BLOCKS = 8;

/** Longer addresses are left out. */
export const MAX_URL_LENGTH = 8192;

/** A cell spans at most this many columns, or as many as the table's fullest row has cells. */
export const MAX_COLSPAN = 100;

/** A table with more columns than this is written as plain paragraphs. */
export const MAX_COLUMNS = 5000;

/** So is one whose grid has more than this many places for each real cell, beyond the first `FREE_GRID_PLACES`. */
export const MAX_PLACES_PER_CELL = 10;
export const FREE_GRID_PLACES = 5000;

/** A spanning cell with more characters than this is written once, not in every place that it covers. */
export const MAX_REPEATED_CELL_LENGTH = 500;

/** A browser opens unclosed formatting tags again in each later block; at most this many are. */
export const MAX_REOPENED_TAGS = 8;

/** A `meta` charset that comes too late for a browser's prescan is looked for in this many bytes. */
export const MAX_CHARSET_SCAN_BYTES = 262_144;

/** Later pages of a PDF are left out, with a warning. */
export const MAX_PDF_PAGES = 2000;

/** Longer JSON is shown as it came, not indented. */
export const MAX_INDENTED_JSON_LENGTH = 2_000_000;

/** JSON-LD and microdata are read to this depth. */
export const MAX_STRUCTURED_DEPTH = 64;

/** `itemref` and nested properties can repeat parts of a page; reading stops at this multiple of its size. */
export const MAX_MICRODATA_GROWTH = 8;
