import type { Block, Box } from './box.js';
import { HINT, ROLE } from './signs.js';
import { headingLevelOf, type Survey, sharedBox } from './survey.js';

/** Numbers that describe a block, by name. None depends on a language, except through the vocabulary. */
export type Features<Page> = Record<string, (block: Block, page: Page) => number>;

/** Stands for a distance to something that the page does not have. */
const ABSENT = -1e6;

export const ratio = (part: number, whole: number): number => (whole > 0 ? part / whole : 0);

const TEXT: Features<Survey> = {
  length: ({ text }) => text.length,
  linkDensity: ({ text, linkLength }) => linkLength / text.length,
  capitals: ({ text }) => text.capitals / text.length,
  digits: ({ text }) => text.digits / text.length,
  symbols: ({ text }) => text.symbols / text.length,
  stops: ({ text }) => text.stops,
  pauses: ({ text }) => text.pauses,
  currencies: ({ text }) => text.currencies,
  endsSentence: ({ text }) => Number(text.endsSentence),
  trailsOff: ({ text }) => Number(text.lastCode === 0x2026 || text.lastCode === 0x5d),
  endsInColon: ({ text }) => Number(text.lastCode === 0x3a || text.lastCode === 0xff1a),
  endsInLink: ({ endsInLink }) => Number(endsInLink),
  followsImage: ({ followsImage }) => Number(followsImage),
  leaves: ({ leaves }) => leaves.length,
  headingLevel: headingLevelOf,
  linksWithinPage: ({ box }) => Number(box.href?.startsWith('#') === true),
  copies: ({ copies }) => copies.length,
  sinceFirstCopy: ({ copies, index }) => index - (copies[0]?.index ?? index),
  words: ({ wordScore }) => wordScore,
};

const PLACE: Features<Survey> = {
  position: ({ index }, { blocks }) => index / blocks.length,
  proseBefore: ({ proseOffset }, { page }) => ratio(proseOffset, page.prose),
  depth: ({ box }, { densest }) => box.depth - densest.depth,
  blocksFromTitle: ({ index }, { title }) => (title ? index - title.index : ABSENT),
  proseFromTitle: ({ proseOffset }, { title }) => (title ? proseOffset - title.proseOffset : ABSENT),
  sharedWithTitle: (block, { aroundTitle, page }) =>
    (sharedBox(block, aroundTitle)?.length ?? -1) / page.length,
  blocksFromLead: ({ index }, { lead }) => (lead ? index - lead.index : ABSENT),
  fromDensest: ({ index }, { densest }) =>
    Math.min(index - densest.start, 0) + Math.max(index - densest.end + 1, 0),
  articleShare: ({ box }, { page }) => (box.article?.length ?? 0) / page.length,
  articleHasTitle: ({ box }, { title }) => Number(title !== undefined && box.article?.holds(title) === true),
  outsideMain: ({ roles }, page) => Number((page.roles & ~roles & ROLE.main) !== 0),
  outsideBody: ({ roles }, page) => Number((page.roles & ~roles & ROLE.body) !== 0),
  sinceHeading: ({ index, heading }) => index - (heading?.index ?? -1),
  headingAbove: ({ heading }) => (heading ? headingLevelOf(heading) : 0),
  headingWords: ({ heading }) => heading?.wordScore ?? 0,
  headingIsLink: ({ heading }) => Number((heading?.linkLength ?? 0) > 0),
  previousLength: ({ index }, { blocks }) => (index > 0 ? (blocks[index - 1]?.text.length ?? 0) : 0),
  nextLength: ({ index }, { blocks }) => blocks[index + 1]?.text.length ?? 0,
};

const NAMES: Features<Survey> = {
  name: ({ box }) => box.nameScore,
  nearNames: ({ box }) => box.nameSum - box.wider.wider.nameSum,
  regionNames: ({ box }) => box.nameSum - box.region.wider.nameSum,
  allNames: ({ box }) => box.nameSum,
  leastName: ({ box }) => box.nameLeast,
  mostName: ({ box }) => box.nameMost,
  namesAgainstDensest: ({ box }, { densest }) => box.nameSum - densest.nameSum,
};

const PEERS: Features<Survey> = {
  peers: ({ peers }) => peers.count,
  peerShare: ({ peers }, { page }) => peers.length / page.length,
  peerLength: ({ peers }) => peers.length / peers.count,
  peerLinks: ({ peers }) => peers.linkLength / peers.length,
  peerRepeats: ({ peers }) => peers.repeats / peers.count,
  peerWords: ({ peers }) => peers.wordScore / peers.count,
  records: ({ box }) => box.record?.twins ?? 0,
  recordBlocks: ({ box }) => box.record?.count ?? 0,
  recordImages: ({ box }) => box.record?.images ?? 0,
  recordPrices: ({ box }) => box.record?.prices ?? 0,
  recordLinks: ({ box: { record } }) => (record ? record.linkLength / record.length : -1),
  recordsShare: ({ box }, { page }) => (box.record?.wider.length ?? 0) / page.length,
  placeInRecord: ({ box, index }) => index - (box.record?.start ?? index + 1),
  placeInRecords: ({ box, index }) => index - (box.record?.wider.start ?? index + 1),
};

const PAGE: Features<Survey> = {
  pageProse: (_, { page }) => page.prose,
  pageLinks: (_, { page }) => page.linkLength / page.length,
  pagePrices: (_, { page }) => page.prices / page.count,
  pageCode: (_, { codeShare }) => codeShare,
  densestShare: (_, { page, densest }) => ratio(densest.ownProse, page.prose),
  declaresArticle: (_, { declares }) => Number(declares.article),
  declaresProduct: (_, { declares }) => Number(declares.product),
  declaresList: (_, { declares }) => Number(declares.list),
  declaresDiscussion: (_, { declares }) => Number(declares.discussion),
};

const SURROUNDINGS: Features<Survey> = {
  parentBlocks: ({ box }) => box.wider.count,
  parentLinks: ({ box }) => linkDensityOf(box.wider),
  parentLength: ({ box }) => meanLengthOf(box.wider),
  parentProse: ({ box }, { page }) => ratio(box.wider.prose, page.prose),
  parentOwnProse: ({ box }, { densest }) =>
    ratio((box.count > 1 ? box : box.wider).ownProse, densest.ownProse),
  parentImages: ({ box }) => box.wider.images / box.wider.count,
  parentControls: ({ box }) => box.wider.controls / box.wider.count,
  placeInParent: ({ box, index }) => (index - box.wider.start) / box.wider.count,
  leftInParent: ({ box, index }) => box.wider.end - index,
  wrappers: ({ box }) => box.depth - box.wider.depth,
  ownImages: ({ box }) => (box.parent?.count === 1 ? box.parent : box).images,
  grandparentBlocks: ({ box }) => box.wider.wider.count,
  grandparentLinks: ({ box }) => linkDensityOf(box.wider.wider),
  grandparentLength: ({ box }) => meanLengthOf(box.wider.wider),
  grandparentProse: ({ box }, { page }) => ratio(box.wider.wider.prose, page.prose),
  grandparentControls: ({ box }) => box.wider.wider.controls / box.wider.wider.count,
  outerLinks: ({ box }) => linkDensityOf(box.wider.wider.wider),
  outerProse: ({ box }, { page }) => ratio(box.wider.wider.wider.prose, page.prose),
  regionShare: ({ box }, { page }) => box.region.length / page.length,
  regionLinks: ({ box }) => linkDensityOf(box.region),
  regionLength: ({ box }) => meanLengthOf(box.region),
  regionImages: ({ box }) => box.region.images / box.region.count,
  regionHeadings: ({ box }) => box.region.headings / box.region.count,
  regionPrices: ({ box }) => box.region.prices / box.region.count,
  regionWords: ({ box }, { blocks }) => blocks[box.region.start]?.wordScore ?? 0,
};

const MEASURES = { ...TEXT, ...PLACE, ...NAMES, ...PEERS, ...PAGE, ...SURROUNDINGS };

/** The columns of `describeBlocks`. */
export const BLOCK_FEATURES = [
  ...Object.keys(MEASURES),
  ...Object.keys(ROLE).map((role) => `role:${role}`),
  ...Object.keys(HINT).map((hint) => `hint:${hint}`),
];

/** A table of numbers with a row for each block. */
export type Table = { values: Float32Array; width: number };

/** Fills the first columns of `table` with what can be told of each block without the model. */
export function describeBlocks(survey: Survey, table: Table): void {
  const { blocks } = survey;
  const { values, width } = table;
  const first = fillColumns(table, 0, MEASURES, blocks, survey);
  const firstHint = first + Object.keys(ROLE).length;
  blocks.forEach(({ index, roles, box }) => {
    setBits(values, roles, index * width + first);
    setBits(values, box.hints, index * width + firstHint);
  });
}

function setBits(values: Float32Array, bits: number, at: number): void {
  for (let rest = bits; rest !== 0; rest &= rest - 1) values[at + 31 - Math.clz32(rest & -rest)] = 1;
}

/** Returns the column after the last one filled. */
export function fillColumns<Page>(
  { values, width }: Table,
  first: number,
  features: Features<Page>,
  blocks: Block[],
  page: Page,
): number {
  const columns = Object.values(features);
  blocks.forEach((block) => {
    const row = block.index * width + first;
    for (let at = 0; at < columns.length; at++) values[row + at] = columns[at]?.(block, page) ?? 0;
  });
  return first + columns.length;
}

function linkDensityOf(box: Box): number {
  return box.linkLength / box.length;
}

function meanLengthOf(box: Box): number {
  return box.length / box.count;
}
