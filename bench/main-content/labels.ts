// The data gives each page's content as one text. Training needs to know which blocks that text came from.

/** Runs of these lengths are matched first, the longest being the least likely to match by chance. */
const RUN_LENGTHS = [8, 3];
const MAX_CANDIDATES = 200;

/** For each block, the share of its words that are in the truth. Each word of the truth is used once. */
export function labelBlocks(blocks: string[][], truth: string[]): number[] {
  const alignment = new Alignment(blocks.flat(), truth);
  let offset = 0;
  const spans = blocks.map(({ length }) => {
    offset += length;
    return { start: offset - length, length };
  });
  for (const length of RUN_LENGTHS) alignment.matchRuns(length);
  alignment.matchWhole(spans);
  return spans.map(({ start, length }) => alignment.takenIn(start, length) / (length || 1));
}

type Span = { start: number; length: number };

class Alignment {
  readonly #page: string[];
  readonly #truth: string[];
  readonly #isTaken: Uint8Array;
  /** Where on the page each word of the truth was found, or -1. */
  readonly #places: Int32Array;

  constructor(page: string[], truth: string[]) {
    this.#page = page;
    this.#truth = truth;
    this.#isTaken = new Uint8Array(page.length);
    this.#places = new Int32Array(truth.length).fill(-1);
  }

  takenIn(start: number, length: number): number {
    return this.#isTaken.subarray(start, start + length).reduce((sum, taken) => sum + taken, 0);
  }

  matchRuns(length: number): void {
    const free = this.#page
      .map((_, start) => ({ start, length }))
      .filter(({ start }) => !this.#isTaken[start]);
    this.#match(free, Math.min(length, 3));
  }

  /** Places the blocks that are too short to hold a run. */
  matchWhole(spans: Span[]): void {
    this.#match(
      spans.filter(({ start, length }) => length > 0 && !this.#isTaken[start]),
      1,
    );
  }

  /** Gives each free part of the truth its longest match; of equals, the one nearest to the match before. */
  #match(spans: Span[], keyLength: number): void {
    const keyAt = (words: string[], at: number) => words.slice(at, at + keyLength).join(' ');
    const index = new Map<string, Span[]>();
    for (const span of spans) {
      const key = keyAt(this.#page, span.start);
      const known = index.get(key) ?? [];
      if (known.length < MAX_CANDIDATES) known.push(span);
      index.set(key, known);
    }
    let last = this.#places.find((place) => place >= 0) ?? 0;
    for (let at = 0; at < this.#truth.length; at++) {
      if (this.#places[at] === -1) this.#takeBest(index.get(keyAt(this.#truth, at)) ?? [], at, last);
      if (this.#places[at] >= 0) last = this.#places[at];
    }
  }

  #takeBest(candidates: Span[], at: number, last: number): void {
    const distanceOf = (start: number) => (start > last ? start - last : 3 * (last - start));
    const [best] = candidates
      .map(({ start, length }) => ({ start, least: length, length: this.#runFrom(start, at) }))
      .filter(({ least, length }) => length >= least)
      .sort((a, b) => b.length - a.length || distanceOf(a.start) - distanceOf(b.start));
    for (let step = 0; best && step < best.length; step++) {
      this.#isTaken[best.start + step] = 1;
      this.#places[at + step] = best.start + step;
    }
  }

  #runFrom(start: number, at: number): number {
    let length = 0;
    while (
      this.#places[at + length] === -1 &&
      this.#isTaken[start + length] === 0 &&
      this.#page[start + length] === this.#truth[at + length]
    ) {
      length++;
    }
    return length;
  }
}
