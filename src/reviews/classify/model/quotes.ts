export type Place = { start: number; end: number };

const EDGE_MARKS = /^[\s"'“”‘’.,;:!…]+|[\s"'“”‘’.,;:!…]+$/g;

/**
 * Where a quote stands in the text, apart from the places in `taken`. Models miscount offsets, so they
 * are never asked for one. They also tidy case, spaces, dashes and quotation marks, which is forgiven.
 */
export function locate(quote: string, text: string, taken: Place[] = []): Place | undefined {
  if (quote.length > text.length * 2) return undefined;
  const core = quote.replace(EDGE_MARKS, '');
  if (core === '') return undefined;
  const places = [quote.trim(), core].flatMap((one) =>
    [...text.matchAll(patternOf(one))].map(({ index, 0: found }) => ({
      start: index,
      end: index + found.length,
    })),
  );
  const free = places.filter(
    ({ start, end }) => !taken.some((other) => start < other.end && other.start < end),
  );
  const after = taken.at(-1)?.end ?? 0;
  return free.find(({ start }) => start >= after) ?? free[0];
}

function patternOf(quote: string): RegExp {
  const source = quote
    .replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')
    .replace(/['‘’]/g, "['‘’]")
    .replace(/["“”]/g, '["“”]')
    .replace(/[-–—]/g, '[-–—]')
    .replace(/\s+/g, '\\s+');
  // "Rude" is not to be found in "crude". Scripts without spaces have no such edges.
  const edge = '[\\p{Script=Latin}\\d]';
  return new RegExp(`(?:(?<!${edge})|(?!${edge}))${source}(?:(?!${edge})|(?<!${edge}))`, 'giu');
}
