import type { ParentNode } from 'domhandler';
import type { Block } from './box.js';
import type { Opinion } from './context.js';
import { ROLE } from './signs.js';
import { readLayout } from './survey.js';

/** Repeated text in these is a manual's own: a "Parameters" heading, a table's header, a line of code. */
const STRUCTURAL = ROLE.heading | ROLE.table | ROLE.definitions | ROLE.code;

/** A number for each distinct block of text. Those that most pages of a site share are its `siteFurniture`. */
export function blockFingerprints(root: ParentNode): number[] {
  return [...new Set(readLayout(root).blocks.map((block) => block.text.hash))];
}

/**
 * The repeated blocks that are furniture. Repetition is only evidence: a block is spared when it lies between
 * parts of the page's own content, or is a heading or the like that leads some.
 */
export function repeatedFurniture(opinion: Opinion, siteFurniture: ReadonlySet<number>): Set<Block> {
  const { blocks, title } = opinion.survey;
  const isRepeated = (block: Block): boolean => siteFurniture.has(block.text.hash);
  const own = blocks.filter(
    (block) => !isRepeated(block) && (block === title || opinion.at(block.index) >= 0.5),
  );
  const [first, last] = [own[0], own.at(-1)];
  // With nothing of its own, the page is a copy of the others, or the very page that they repeat.
  if (!first || !last) return new Set();

  const belongs = (block: Block): boolean => {
    if (block.index > first.index && block.index < last.index) return true;
    const nearest = block.index < first.index ? first : last;
    if (!(block.roles & STRUCTURAL) || block.linkLength > 0) return false;
    if (block.roles & ROLE.heading) return nearest.heading === block;
    return (
      (block.roles & ROLE.code) !== 0 ||
      (block.box.wider.wider.holds(nearest) && (nearest.roles & STRUCTURAL) !== 0)
    );
  };
  return new Set(blocks.filter((block) => isRepeated(block) && !belongs(block)));
}
