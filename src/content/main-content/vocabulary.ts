import type { Layout } from './box.js';

/** What each stem adds to the log odds of content, in hundredths, as an element's name and as a word of text. */
export type Vocabulary = { names: ReadonlyMap<number, number>; words: ReadonlyMap<number, number> };

export function applyVocabulary({ boxes, blocks }: Layout, { names, words }: Vocabulary): void {
  for (const box of boxes) {
    const { parent } = box;
    if (!parent || box.count === 0 || box.tag === 'body' || box.tag === 'html') continue;
    box.nameScore = scoreOf(box.names, names);
    box.nameSum = parent.nameSum + box.nameScore;
    box.nameLeast = Math.min(parent.nameLeast, box.nameScore);
    box.nameMost = Math.max(parent.nameMost, box.nameScore);
  }
  for (const block of blocks) block.peers.wordScore = 0;
  for (const block of blocks) {
    block.wordScore = scoreOf(block.words, words);
    block.peers.wordScore += block.wordScore;
  }
}

/** What each of so many stems counts for, so that a long list does not outweigh a telling word. */
export function shareOf(stems: readonly number[]): number {
  return 1 / Math.sqrt(stems.length || 1);
}

function scoreOf(stems: readonly number[], weights: ReadonlyMap<number, number>): number {
  let sum = 0;
  for (const stem of stems) sum += weights.get(stem) ?? 0;
  // A negative zero would make V8 store every score as a float, and compile all that reads them again.
  return Math.round(sum * shareOf(stems)) | 0;
}
