import type { Block, Box, Medium } from './box.js';
import { FURNITURE_HINTS, HINT, ROLE } from './signs.js';
import type { Survey } from './survey.js';

/** An image declared to be no wider than this is an icon, an avatar or a tracker. */
const ICON_WIDTH = 64;
/** Up to this many dropped blocks beside an image are its caption; more make it part of something else. */
const CAPTION_BLOCKS = 3;

/** The images, rules and the like that go with the kept blocks. `needed` has the boxes around those blocks. */
export function keptMedia(survey: Survey, kept: ReadonlySet<Block>, needed: ReadonlySet<Box>): Set<Medium> {
  const branches = new Map<Box, Box>();
  for (const box of survey.boxes) {
    if (box.parent && !needed.has(box)) branches.set(box, branches.get(box.parent) ?? box);
  }
  const belongs = (medium: Medium): boolean => {
    if (medium.block) return kept.has(medium.block);
    const branch = branches.get(medium.box);
    const holder = branch?.parent ?? medium.box;
    if (isInFurniture(medium.box, holder, survey)) return false;
    if (kept.size === 0 || (holder.count === 1 && holder.length < survey.page.length)) return true;
    if (holder.roles & ROLE.table && !branch?.count) return true;
    if (Number(medium.node.attribs.width) <= ICON_WIDTH || (branch && !isFigure(branch))) return false;

    const { start, end } = branch?.count ? branch : { start: medium.next, end: medium.next };
    const sides = [survey.blocks[start - 1], survey.blocks[end]].filter((side) => side && holder.holds(side));
    const keptSides = sides.filter((side) => side && kept.has(side)).length;
    return keptSides === 2 || (keptSides === 1 && medium.node.name !== 'hr');
  };
  return new Set(survey.media.filter(belongs));
}

/** Whether something between a box and the kept box that holds it is furniture. */
function isInFurniture(box: Box, holder: Box, { page }: Survey): boolean {
  const hints = box.hints & ~holder.hints;
  const roles = box.roles & ~holder.roles;
  const isMasthead = holder.count === page.count && (roles & ROLE.header || hints & HINT.header);
  return Boolean(
    box.landmark !== holder.landmark ||
      hints & (FURNITURE_HINTS | HINT.byline) ||
      roles & (ROLE.aside | ROLE.form) ||
      (isMasthead && !(box.roles & (ROLE.main | ROLE.article))),
  );
}

function isFigure({ count, linkLength, length, headings }: Box): boolean {
  return count <= CAPTION_BLOCKS && headings === 0 && 2 * linkLength <= length;
}
