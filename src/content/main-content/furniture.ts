import type { Block } from './box.js';
import { HINT, ROLE } from './signs.js';
import type { Survey } from './survey.js';

/** Named so, a box is furniture if the model leans the same way. */
export const FURNITURE_HINTS =
  HINT.menu |
  HINT.footer |
  HINT.sidebar |
  HINT.comments |
  HINT.related |
  HINT.sharing |
  HINT.promotion |
  HINT.advert |
  HINT.consent |
  HINT.overlay |
  HINT.trail |
  HINT.offscreen;

const COPYRIGHT = /©|^\s*copyright\s+(?:\(c\)|\d{4})/i;

/** Whether the markup declares a block to be no part of the page's content. */
export function isDeclaredFurniture(block: Block, { title, page }: Survey): boolean {
  if (block === title) return false;
  const { landmark } = block.box;
  if (!landmark) return false;
  // An end tag that was left out makes a landmark swallow the rest of the page.
  const isRunaway =
    landmark.end === page.end &&
    landmark.prose > 0.9 * page.prose &&
    !(landmark.ownRoles & (ROLE.dialog | ROLE.footer));
  return !isRunaway;
}

/** Whether a block looks like furniture, by its markup, its names or its shape. */
export function seemsFurniture(block: Block, survey: Survey): boolean {
  const { roles, box } = block;
  if (block === survey.title) return false;
  if (isDeclaredFurniture(block, survey) || box.hints & FURNITURE_HINTS || roles & ROLE.control) return true;
  if (roles & (ROLE.main | ROLE.article)) return false;
  return (
    (survey.roles & ROLE.main) !== 0 ||
    isMasthead(block, survey) ||
    (roles & ROLE.aside) !== 0 ||
    isColophon(block, survey)
  );
}

/** Links above the title, and a `header` that is not the title's own. */
function isMasthead(block: Block, { title, page }: Survey): boolean {
  const isAbove =
    title !== undefined && block.index < title.index && 2 * title.offset < page.length + title.text.length;
  const isInHeader = (block.roles & ROLE.header) !== 0 || (block.box.hints & HINT.header) !== 0;
  const isLinks = 2 * block.linkLength > block.text.length;
  return isAbove ? isLinks || isInHeader : isInHeader && isLinks;
}

function isColophon(block: Block, { blocks }: Survey): boolean {
  return block.index >= blocks.length - 3 && block.leaves.some(({ node }) => COPYRIGHT.test(node.data));
}
