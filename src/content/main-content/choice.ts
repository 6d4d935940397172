import type { Block } from './box.js';
import type { Opinion } from './context.js';
import { ratio } from './features.js';
import { isDeclaredFurniture, seemsFurniture } from './furniture.js';
import { repeatedFurniture } from './repetition.js';
import { keepStructuresWhole } from './structure.js';

/** A page with no more blocks than this outside its furniture is too small to have anything to spare. */
const SMALL_PAGE_BLOCKS = 25;
/** Less text than this is too little to be all that a page has to say. */
const LITTLE_TEXT = 200;
/** A block in a box named as furniture is kept by the rules for small pages only if the model is this sure. */
const SURE = 0.8;

export type Choice = { kept: Set<Block>; isWidened: boolean };

export function chooseBlocks(opinion: Opinion, siteFurniture?: ReadonlySet<number>): Choice {
  const { survey } = opinion;
  const repeated = siteFurniture ? repeatedFurniture(opinion, siteFurniture) : new Set();
  const allowed = survey.blocks.filter(
    (block) => !isDeclaredFurniture(block, survey) && !repeated.has(block),
  );
  const plausible = allowed.filter(
    (block) => !seemsFurniture(block, survey) || (block.prose > 0 && opinion.at(block.index) >= SURE),
  );
  const kept = new Set(likeliest(allowed, opinion));
  if (plausible.length <= SMALL_PAGE_BLOCKS) for (const block of plausible) kept.add(block);
  keepStructuresWhole(kept, new Set(plausible), opinion);

  const length = lengthOf([...kept]);
  const wider = [plausible, allowed, survey.blocks].find((blocks) => blocks.length > 0) ?? [];
  const isWidened = length < LITTLE_TEXT && lengthOf(wider) > 2 * length;
  return { kept: isWidened ? new Set([...kept, ...wider]) : kept, isWidened };
}

/** The blocks whose keeping gives the highest expected F1: those with a chance above half of that F1. */
function likeliest(blocks: Block[], opinion: Opinion): Block[] {
  let chosen = blocks;
  for (let round = 0; round < 4; round++) {
    const expected = chosen.reduce((sum, { index }) => sum + opinion.expected(index, index + 1), 0);
    const threshold = ratio(expected, lengthOf(chosen) + opinion.total);
    chosen = blocks.filter(({ index }) => opinion.at(index) >= threshold);
  }
  return chosen;
}

function lengthOf(blocks: Block[]): number {
  return blocks.reduce((sum, block) => sum + block.text.length, 0);
}
