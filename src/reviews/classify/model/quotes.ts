export type Place = { start: number; end: number };

const EDGE_MARKS = new Set(' "\'.,;:!…');
/** "Rude" is not to be found in "crude". Scripts without spaces have no such edges. */
const JOINED = /^[a-z\dà-ÿ]{2}$/;

/**
 * Finds quotes in a text. Models miscount offsets, so they are never asked for one. They also tidy case,
 * spaces, dashes and quotation marks, which is forgiven.
 */
export class Quotes {
  readonly #folded: string;
  /** Where each unit of the folded text came from. */
  readonly #origins: Place[];

  constructor(text: string) {
    [this.#folded, this.#origins] = fold(text);
  }

  /** The place of a quote apart from those in `taken`: if it can be, the first after the last of them. */
  locate(quote: string, taken: Place[] = []): Place | undefined {
    const [whole] = fold(quote.trim());
    const units = whole.split('');
    const isWord = (unit: string): boolean => !EDGE_MARKS.has(unit);
    const core = whole.slice(units.findIndex(isWord), units.findLastIndex(isWord) + 1);
    if (core === '') return undefined;
    const free = [...this.#placesOf(whole), ...this.#placesOf(core)].filter(
      ({ start, end }) => !taken.some((other) => start < other.end && other.start < end),
    );
    const after = taken.at(-1)?.end ?? 0;
    return free.find(({ start }) => start >= after) ?? free[0];
  }

  *#placesOf(quote: string): Generator<Place> {
    const text = this.#folded;
    const splitsWord = (at: number): boolean => at > 0 && JOINED.test(text.slice(at - 1, at + 1));
    for (let at = text.indexOf(quote); at >= 0; at = text.indexOf(quote, at + quote.length)) {
      const [first, last] = [this.#origins[at], this.#origins[at + quote.length - 1]];
      if (first && last && !splitsWord(at) && !splitsWord(at + quote.length))
        yield { start: first.start, end: last.end };
    }
  }
}

function fold(text: string): [folded: string, origins: Place[]] {
  let folded = '';
  const origins: Place[] = [];
  for (const { 0: written, index: start } of text.matchAll(/\s+|\P{M}\p{M}{0,4}|./gsu)) {
    const plain = written
      .normalize('NFKC')
      .toLowerCase()
      .replace(/\s+/, ' ')
      .replace(/[‘’]/, "'")
      .replace(/[“”]/, '"')
      .replace(/[–—]/, '-');
    folded += plain;
    for (let unit = 0; unit < plain.length; unit++) origins.push({ start, end: start + written.length });
  }
  return [folded, origins];
}
