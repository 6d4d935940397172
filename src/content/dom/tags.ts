/** A set from words separated by white space. */
export function setOf(words: string): ReadonlySet<string> {
  // Use as keys makes V8 share the strings with the parser's names, so that a look-up compares no characters.
  const keyed = Object.fromEntries(
    words
      .trim()
      .split(/\s+/)
      .map((word) => [word, true]),
  );
  return new Set(Object.keys(keyed));
}

export const HEADINGS = setOf('h1 h2 h3 h4 h5 h6');

export const VOID_TAGS = setOf(
  'area base basefont bgsound br col embed frame hr img input keygen link meta param source track wbr',
);

/** Elements that a browser sets on lines of their own. */
export const BLOCK_TAGS = setOf(`
  address article aside blockquote body caption center dd details dialog dir div dl dt fieldset figcaption
  figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr html legend li listing main menu nav ol p plaintext
  pre search section summary table tbody td tfoot th thead tr ul xmp`);
