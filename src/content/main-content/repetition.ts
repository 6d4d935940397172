import type { ParentNode } from 'domhandler';
import { sum } from '../../core/index.js';
import type { Block } from './box.js';
import type { Opinion } from './context.js';
import { ROLE } from './signs.js';
import { readLayout } from './survey.js';

const STRUCTURAL = ROLE.table | ROLE.definitions | ROLE.list;
/** When most of a page's content is repeated, only the blocks with a lower chance than this go. */
const DOUBTED = 0.2;

/** A number for each distinct block of text. Those that most pages of a site share are its `siteFurniture`. */
export function blockFingerprints(root: ParentNode): number[] {
  return [...new Set(readLayout(root).blocks.map((block) => block.text.hash))];
}

/**
 * The repeated blocks that are furniture. Repetition is only evidence: variants of a product share a
 * description, and every page of a manual has a "Parameters" heading.
 */
export function repeatedFurniture(opinion: Opinion, siteFurniture: ReadonlySet<number>): Block[] {
  const { blocks, title } = opinion.survey;
  const isRepeated = (block: Block): boolean => block !== title && siteFurniture.has(block.text.hash);
  const own = blocks.filter(
    (block) => !isRepeated(block) && (block === title || opinion.at(block.index) >= 0.5),
  );
  const [first, last] = [own[0], own.at(-1)];
  if (!first || !last) return [];

  const belongs = (block: Block): boolean => {
    if (block.index > first.index && block.index < last.index) return true;
    if (block.prose > 0 && title && block.box.article?.holds(title)) return true;
    if (block.roles & ROLE.code || first.heading === block) return true;
    const nearest = block.index < first.index ? first : last;
    const sharesStructure = (block.roles & nearest.roles & STRUCTURAL) !== 0 && block.linkLength === 0;
    return sharesStructure && block.box.wider.wider.holds(nearest);
  };
  const furniture = blocks.filter((block) => isRepeated(block) && !belongs(block));
  const lost = sum(furniture, ({ index }) => opinion.expected(index, index + 1));
  return lost < opinion.total / 2 ? furniture : furniture.filter(({ index }) => opinion.at(index) < DOUBTED);
}
