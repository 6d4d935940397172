import type { Notes } from '../../store/index.js';

/** The first pages of a crawl that are compared. */
const SAMPLE_PAGES = 24;
/** With fewer pages than this, shared text may be chance. */
const MIN_PAGES = 4;
const MIN_SHARE = 0.7;
const MAX_BLOCKS = 5000;

/** Learns which blocks of text a site repeats on most pages, such as its menus and footer. */
export class SiteFurniture {
  blocks: ReadonlySet<number> | undefined;
  readonly #counts = new Map<number, number>();
  readonly #sampled = new Set<string>();
  #asked = 0;
  #isSettled = false;

  /** With `notes`, a job's workers gather one sample between them. */
  constructor(private readonly notes?: Notes) {}

  /** Whether the caller should fingerprint one more page and `add` it. */
  wantsSample(): boolean {
    return !this.#isSettled && this.#asked++ < 2 * SAMPLE_PAGES;
  }

  /** What another worker, or an earlier run, has learned. */
  adopt(blocks: number[]): void {
    if (this.#isSettled) return;
    this.blocks = new Set(blocks);
    this.#isSettled = true;
  }

  /** Returns the blocks once the sample is complete, for the job to keep. */
  async add(fingerprints: number[]): Promise<number[] | undefined> {
    if (!this.notes) return this.#count(fingerprints);
    await this.notes.put([{ topic: 'furniture', key: fingerprints.join(), value: fingerprints }]);
    const sample = await this.notes.list<number[]>('furniture', SAMPLE_PAGES);
    return sample.map(({ value }) => this.#count(value)).find(Boolean);
  }

  #count(fingerprints: number[]): number[] | undefined {
    // Copies of one page would make all of its text look like furniture.
    const page = fingerprints.join();
    if (this.#isSettled || this.#sampled.has(page)) return undefined;
    this.#sampled.add(page);
    for (const block of fingerprints) this.#counts.set(block, (this.#counts.get(block) ?? 0) + 1);
    const needed = Math.max(MIN_PAGES, this.#sampled.size * MIN_SHARE);
    const blocks = [...this.#counts.keys()]
      .filter((block) => (this.#counts.get(block) ?? 0) >= needed)
      .slice(0, MAX_BLOCKS);
    this.blocks = new Set(blocks);
    this.#isSettled = this.#sampled.size >= SAMPLE_PAGES;
    if (!this.#isSettled) return undefined;
    this.#counts.clear();
    this.#sampled.clear();
    return blocks;
  }
}
