import type { Box, Layout } from './box.js';

/** What each stem adds to the log odds of content, in hundredths, as an element's name and as a word of text. */
export type Vocabulary = { names: ReadonlyMap<number, number>; words: ReadonlyMap<number, number> };

export function applyVocabulary({ boxes, blocks, namings }: Layout, { names, words }: Vocabulary): void {
  namings.forEach((naming) => {
    naming.score = scoreOf(naming.stems, names);
  });
  boxes.forEach(addNameScore);
  blocks.forEach(({ peers }) => {
    peers.wordScore = 0;
  });
  blocks.forEach((block) => {
    block.wordScore = scoreOf(block.words, words);
    block.peers.wordScore += block.wordScore;
  });
}

function addNameScore(box: Box): void {
  const { parent } = box;
  if (!parent || box.count === 0 || box.tag === 'body' || box.tag === 'html') return;
  box.nameScore = box.naming.score;
  box.nameSum = parent.nameSum + box.nameScore;
  box.nameLeast = Math.min(parent.nameLeast, box.nameScore);
  box.nameMost = Math.max(parent.nameMost, box.nameScore);
}

/** What each of so many stems counts for, so that a long list does not outweigh a telling word. */
export function shareOf(stems: readonly number[]): number {
  return 1 / Math.sqrt(stems.length || 1);
}

function scoreOf(stems: readonly number[], weights: ReadonlyMap<number, number>): number {
  let sum = 0;
  for (let at = 0; at < stems.length; at++) sum += weights.get(stems[at] ?? 0) ?? 0;
  // A negative zero would make V8 store every score as a float, and compile all that reads them again.
  return Math.round(sum * shareOf(stems)) | 0;
}
