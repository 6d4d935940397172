import type { Block, Box } from './box.js';
import { BLOCK_FEATURES, type Features, fillColumns, ratio, type Table } from './features.js';
import { ROLE } from './signs.js';
import { ancestryOf, type Survey, sharedBox } from './survey.js';

/** A first opinion of every block, summed so that any run of blocks is judged in constant time. */
export class Opinion {
  readonly survey: Survey;
  readonly chances: Float32Array;
  /** The length of text expected to be content. */
  readonly total: number;
  /** The box that agrees best with the opinion, and the boxes around it by depth. */
  readonly core: Box;
  readonly aroundCore: Box[];
  readonly #expected: Float64Array;
  readonly #lengths: Float64Array;
  readonly #byPeers = new Map<Block['peers'], number>();

  constructor(survey: Survey, chances: Float32Array) {
    const { blocks, boxes } = survey;
    this.survey = survey;
    this.chances = chances;
    this.#expected = new Float64Array(blocks.length + 1);
    this.#lengths = new Float64Array(blocks.length + 1);
    let total = 0;
    blocks.forEach(({ index, offset, text, peers }) => {
      const expected = this.at(index) * text.length;
      total += expected;
      this.#expected[index + 1] = total;
      this.#lengths[index + 1] = offset + text.length;
      this.#byPeers.set(peers, (this.#byPeers.get(peers) ?? 0) + expected);
    });
    this.total = total;
    this.core = this.#fittest(boxes);
    this.aroundCore = ancestryOf(this.core);
  }

  #fittest(boxes: Box[]): Box {
    let fittest = this.survey.page;
    let bestFit = 0;
    boxes.forEach((box) => {
      const fit = this.fitOf(box);
      if (fit < bestFit) return;
      fittest = box;
      bestFit = fit;
    });
    return fittest;
  }

  at(index: number): number {
    return index >= 0 && index < this.chances.length ? (this.chances[index] ?? 0) : 0;
  }

  expected(start: number, end: number): number {
    return this.#between(this.#expected, start, end);
  }

  /** The share of a run of blocks that is expected to be content. */
  mean(start: number, end: number): number {
    return ratio(this.expected(start, end), this.#between(this.#lengths, start, end));
  }

  meanOf(box: Box): number {
    return ratio(this.expected(box.start, box.end), box.length);
  }

  shareOf(box: Box): number {
    return ratio(this.expected(box.start, box.end), this.total);
  }

  peersOf({ peers }: Block): number {
    return this.#byPeers.get(peers) ?? 0;
  }

  /** The F1 expected of keeping just this box. */
  fitOf(box: Box): number {
    return ratio(2 * this.expected(box.start, box.end), box.length + this.total);
  }

  #between(sums: Float64Array, start: number, end: number): number {
    return (sums[Math.min(end, sums.length - 1)] ?? 0) - (sums[Math.max(start, 0)] ?? 0);
  }
}

const CONTEXT: Features<Opinion> = {
  chance: ({ index }, opinion) => opinion.at(index),
  previous: ({ index }, opinion) => opinion.at(index - 1),
  next: ({ index }, opinion) => opinion.at(index + 1),
  threeBefore: ({ index }, opinion) => opinion.mean(index - 3, index),
  threeAfter: ({ index }, opinion) => opinion.mean(index + 1, index + 4),
  tenBefore: ({ index }, opinion) => opinion.mean(index - 10, index),
  tenAfter: ({ index }, opinion) => opinion.mean(index + 1, index + 11),
  around: ({ index }, opinion) => opinion.mean(index - 5, index + 6),
  contentBefore: ({ index }, opinion) => ratio(opinion.expected(0, index), opinion.total),
  contentAfter: ({ index }, opinion) => 1 - ratio(opinion.expected(0, index + 1), opinion.total),
  parent: ({ box }, opinion) => opinion.meanOf(box.wider),
  parentContent: ({ box }, opinion) => opinion.shareOf(box.wider),
  grandparent: ({ box }, opinion) => opinion.meanOf(box.wider.wider),
  grandparentContent: ({ box }, opinion) => opinion.shareOf(box.wider.wider),
  outer: ({ box }, opinion) => opinion.meanOf(box.wider.wider.wider),
  region: ({ box }, opinion) => opinion.meanOf(box.region),
  regionContent: ({ box }, opinion) => opinion.shareOf(box.region),
  record: ({ box }, opinion) => (box.record ? opinion.meanOf(box.record) : -1),
  allRecords: ({ box }, opinion) => (box.record ? opinion.meanOf(box.record.wider) : -1),
  peerChance: (block, opinion) => opinion.peersOf(block) / block.peers.length,
  peerContent: (block, opinion) => ratio(opinion.peersOf(block), opinion.total),
  headingChance: ({ heading }, opinion) => (heading ? opinion.at(heading.index) : -1),
  sinceHeadingChance: ({ heading, index }, opinion) => opinion.mean(heading?.index ?? 0, index + 1),
  firstCopyChance: ({ copies, index }, opinion) => {
    const first = copies[0]?.index ?? index;
    return first < index ? opinion.at(first) : -1;
  },
  fromCore: ({ index }, { core }) => Math.min(index - core.start, 0) + Math.max(index - core.end + 1, 0),
  belowCore: ({ box }, { core }) => box.depth - core.depth,
  namesAgainstCore: ({ box }, { core }) => box.nameSum - core.nameSum,
  sharedWithCore: (block, opinion) => opinion.meanOf(sharedBox(block, opinion.aroundCore) ?? block.box),
  coreFit: (_, opinion) => opinion.fitOf(opinion.core),
  coreLinks: (_, { core }) => ratio(core.linkLength, core.length),
  coreLength: (_, { core }) => ratio(core.length, core.count),
  coreIsArticle: (_, { core }) => Number((core.roles & ROLE.article) !== 0),
  pageContent: (_, { total }) => total,
  pageContentShare: (_, { total, survey }) => total / survey.page.length,
};

/** The columns of a whole table: those of `describeBlocks`, then those of `describeContext`. */
export const ALL_FEATURES = [...BLOCK_FEATURES, ...Object.keys(CONTEXT)];

export function emptyTable({ blocks }: Survey): Table {
  return { values: new Float32Array(blocks.length * ALL_FEATURES.length), width: ALL_FEATURES.length };
}

/** Fills the last columns of `table` with the first opinion of each block's neighbours and containers. */
export function describeContext(opinion: Opinion, blocks: Block[], table: Table): void {
  fillColumns(table, BLOCK_FEATURES.length, CONTEXT, blocks, opinion);
}
