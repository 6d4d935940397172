import { sum } from '../../core/index.js';
import type { Block } from './box.js';
import type { Opinion } from './context.js';
import { ratio } from './features.js';
import { certainFurniture, isAction, seemsFurniture } from './furniture.js';
import { genreOf } from './genre.js';
import { repeatedFurniture } from './repetition.js';
import { ROLE } from './signs.js';
import { isTrimming } from './story.js';
import { keepStructuresWhole } from './structure.js';
import type { Survey } from './survey.js';

/** Less text than this is too little to be all that a page has to say. */
const LITTLE_TEXT = 150;
/** In a document, prose that looks like furniture is kept only if the model is this sure of it. */
const SURE = 0.9;

export type Choice = { kept: Set<Block>; isWidened: boolean };

export function chooseBlocks(opinion: Opinion, siteFurniture?: ReadonlySet<number>): Choice {
  const { survey } = opinion;
  const furniture = certainFurniture(survey);
  for (const block of siteFurniture ? repeatedFurniture(opinion, siteFurniture) : []) furniture.add(block);
  const allowed = survey.blocks.filter((block) => !furniture.has(block));
  const plausible = new Set(allowed.filter((block) => !seemsFurniture(block, opinion)));

  const kept = new Set(wantedBlocks(allowed, plausible, opinion));
  const length = lengthOf([...kept]);
  if (length >= LITTLE_TEXT) return { kept, isWidened: false };
  const wider = [[...plausible], allowed, survey.blocks].find((blocks) => blocks.length > 0) ?? [];
  const isWidened = lengthOf(wider) > 2 * length;
  return { kept: isWidened ? new Set([...kept, ...wider]) : kept, isWidened };
}

function wantedBlocks(allowed: Block[], plausible: Set<Block>, opinion: Opinion): Block[] {
  const genre = genreOf(opinion);
  const kept = new Set(likeliest(allowed, opinion));
  if (genre.name === 'document') {
    allowed.forEach((block) => {
      if (plausible.has(block) && genre.frame.holds(block)) kept.add(block);
      else if (!plausible.has(block) && (!block.prose || opinion.at(block.index) < SURE)) kept.delete(block);
    });
  }
  kept.forEach((block) => {
    if (isAction(block)) kept.delete(block);
  });
  keepStructuresWhole(kept, plausible, opinion.survey);
  const wanted = allowed.filter(
    (block) => kept.has(block) && !(genre.name === 'story' && isTrimming(block, opinion)),
  );
  return isStranded(wanted.at(-1), opinion.survey) ? wanted.slice(0, -1) : wanted;
}

/** Whether the last kept block is the heading of something that was dropped. */
function isStranded(last: Block | undefined, { blocks, title }: Survey): boolean {
  if (!last || last === title || !(last.roles & ROLE.heading) || last.linkLength > 0) return false;
  const next = blocks[last.index + 1];
  return next !== undefined && last.box.wider.holds(next) && !(title && last.box.wider.holds(title));
}

/** The blocks whose keeping gives the highest expected F1: those with a chance above half of that F1. */
function likeliest(blocks: Block[], opinion: Opinion): Block[] {
  let chosen = blocks;
  for (let round = 0; round < 4; round++) {
    const expected = sum(chosen, ({ index }) => opinion.expected(index, index + 1));
    const threshold = ratio(expected, lengthOf(chosen) + opinion.total);
    chosen = blocks.filter(({ index }) => opinion.at(index) >= threshold);
  }
  return chosen;
}

function lengthOf(blocks: Block[]): number {
  return sum(blocks, (block) => block.text.length);
}
