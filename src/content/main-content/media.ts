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
  survey.boxes.forEach((box) => {
    if (box.media > 0 && box.parent && !needed.has(box)) branches.set(box, branches.get(box.parent) ?? box);
  });
  return new Set(survey.media.filter((medium) => belongs(medium, branches.get(medium.box), kept, survey)));
}

/** `branch` is the widest box around the medium that has no kept text. */
function belongs(medium: Medium, branch: Box | undefined, kept: ReadonlySet<Block>, survey: Survey): boolean {
  if (medium.block) return kept.has(medium.block);
  const holder = branch?.parent ?? medium.box;
  const caption = branch && branch.count > 0 ? branch : undefined;
  if (isInFurniture(medium.box, holder, survey)) return false;
  if (kept.size === 0 || (holder.count === 1 && holder.length < survey.page.length)) return true;
  if (holder.roles & ROLE.table && !caption) return true;
  if (Number(medium.node.attribs.width) <= ICON_WIDTH || (caption && !isFigure(caption))) return false;

  const isKept = (index: number): boolean => {
    const block = index >= holder.start && index < holder.end ? survey.blocks[index] : undefined;
    return block !== undefined && kept.has(block);
  };
  const before = isKept((caption?.start ?? medium.next) - 1);
  const after = isKept(caption?.end ?? medium.next);
  return medium.node.name === 'hr' ? before && after : before || after;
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
