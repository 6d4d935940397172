import { classPattern, hasClass, isElement } from '../dom/nodes.js';
import type { Block, Box } from './box.js';
import type { Opinion } from './context.js';
import { HINT, ROLE } from './signs.js';
import type { Survey } from './survey.js';

const NOTICE_BLOCKS = 10;
const ACTION_LENGTH = 20;
/** Skip links are among this many first blocks, and a copyright line among as many last ones. */
const EDGE_BLOCKS = 3;

/** Most languages borrow the English word. */
const COOKIES = /cookie|куки|çerez|クッキー|쿠키/i;
const COPYRIGHT = /©|^\s*copyright\s+(?:\(c\)|\d{4})/i;

const HIDDEN = classPattern('hidden');

/** Names that a section of real text seldom has, unlike `related-work` or `share-price`. */
const TELLING_HINTS =
  HINT.footer |
  HINT.sidebar |
  HINT.comments |
  HINT.advert |
  HINT.overlay |
  HINT.offscreen |
  HINT.promotion |
  HINT.consent;

/** The blocks that are never content: those in navigation, footers, dialogs and consent notices. */
export function certainFurniture(survey: Survey): Set<Block> {
  const { blocks, page } = survey;
  const inLandmarks = blocks.filter(({ box }) => box.landmark && !isRunaway(box.landmark, page));
  const skipLinks = blocks.slice(0, EDGE_BLOCKS).filter((block) => isSkipLink(block, survey));
  return new Set([...inLandmarks, ...skipLinks, ...consentNotices(survey)]);
}

/** An end tag that was left out makes the navigation swallow the rest of the page. */
function isRunaway({ end, headings, prose, ownRoles }: Box, page: Box): boolean {
  return (ownRoles & ROLE.navigation) !== 0 && end === page.end && headings > 0 && prose > page.prose / 2;
}

function isSkipLink({ index, roles, leaves }: Block, { title }: Survey): boolean {
  if (!title || index >= title.index || !(roles & ROLE.link)) return false;
  return leaves.every(({ box }) => box.href?.startsWith('#'));
}

function consentNotices({ blocks, page, title }: Survey): Block[] {
  const buttons = blocks.filter(({ roles }) => roles & (ROLE.control | ROLE.link));
  return [...new Set(buttons.flatMap(noticesAround))]
    .filter((box) => box.count <= NOTICE_BLOCKS && box.count < page.count && !(title && box.holds(title)))
    .map((box) => blocks.slice(box.start, box.end))
    .filter((notice) => notice.some((block) => says(block, COOKIES)))
    .flat();
}

/** The boxes that would be a consent notice if this block were its button. */
function noticesAround({ box, roles }: Block): Box[] {
  if (roles & (ROLE.main | ROLE.article) || (box.suspect?.tag === 'section' && !(roles & ROLE.control)))
    return [];
  if (box.hints & HINT.consent) return box.suspect ? [box.suspect] : [];
  return roles & ROLE.control ? [box.wider.prose > 0 ? box.wider : box.wider.wider] : [];
}

/** A short button or label, or a link that every item of a series repeats: "Add to basket", "Reply". */
export function isAction({ roles, text, box, copies }: Block): boolean {
  if (text.length > ACTION_LENGTH || roles & (ROLE.heading | ROLE.table) || box.hints & HINT.panel)
    return false;
  const isOnEveryItem =
    copies.length === box.record?.twins &&
    copies.at(-1)?.box.record?.parent === copies[0]?.box.record?.parent;
  return (roles & ROLE.control) !== 0 || ((roles & ROLE.link) !== 0 && isOnEveryItem);
}

/** Whether a block looks like furniture by its place, or by its name together with its shape. */
export function seemsFurniture(block: Block, opinion: Opinion): boolean {
  const { survey } = opinion;
  const { roles, box } = block;
  if (block === survey.title) return false;
  if (isListing(block)) return false;
  if (roles & ROLE.control || (box.suspect && livesUpToName(box.suspect, opinion))) return true;
  if (roles & ROLE.aside && !isNote(box, opinion)) return true;
  if (roles & (ROLE.main | ROLE.article)) return false;
  return (survey.roles & ROLE.main) !== 0 || isMasthead(block, survey) || isColophon(block, survey);
}

/** Manuals set code beside the text or fold it away, in boxes that are named accordingly. */
function isListing({ roles, box: { hints, suspect } }: Block): boolean {
  if (!(roles & ROLE.code) || !(roles & (ROLE.main | ROLE.article)) || hints & HINT.comments) return false;
  return !(suspect && isElement(suspect.node) && hasClass(suspect.node, HIDDEN));
}

function livesUpToName(suspect: Box, opinion: Opinion): boolean {
  const isText = 2 * suspect.linkLength < suspect.length && suspect.controls === 0;
  const { title } = opinion.survey;
  if (isChapter(suspect, opinion.survey) || (title && suspect.holds(title) && suspect.prose > 0))
    return false;
  if (!isText) return true;
  if (suspect.hints & (HINT.advert | HINT.offscreen | HINT.overlay) && suspect.headings === 0) return true;
  if (suspect.prose === 0 && (suspect.items === 0 || suspect.linkLength > 0)) return true;
  if (suspect.hints & HINT.menu && suspect.linkLength > 0 && suspect.headings === 0) return true;
  return (suspect.hints & TELLING_HINTS) !== 0 && !isAmidContent(suspect, opinion);
}

/** Whether the `aside` around a box is a footnote or a call-out, and not a sidebar. */
function isNote(inner: Box, opinion: Opinion): boolean {
  let box = inner;
  while (box.parent && box.parent.roles & ROLE.aside && !hasNoteRole(box)) box = box.parent;
  return hasNoteRole(box) || isAmidContent(box, opinion);
}

function hasNoteRole({ node }: Box): boolean {
  return isElement(node) && node.attribs.role?.endsWith('note') === true;
}

/** Manuals make a section's id from its heading, which may well be "Comments", "Cookies" or "Navigation". */
function isChapter({ node, tag, start, controls, article }: Box, { blocks, title }: Survey): boolean {
  if (!title || !isElement(node) || start < title.index || article !== title.box.article) return false;
  const isNamedById = (node.attribs.class ?? tag) === 'section';
  return isNamedById && controls === 0 && ((blocks[start]?.roles ?? 0) & ROLE.heading) !== 0;
}

/** Whether a box is a part of the page's own text: its parent holds the title, and more text follows it there. */
function isAmidContent(box: Box, opinion: Opinion): boolean {
  const { title, blocks } = opinion.survey;
  if (!title || box.start < title.index || 2 * box.linkLength > box.length) return false;
  const next = blocks[box.end];
  const continues =
    next !== undefined &&
    box.wider.holds(next) &&
    !next.box.suspect &&
    opinion.mean(box.end, box.end + 3) > 0.5;
  return continues || (box.article?.holds(title) === true && opinion.meanOf(box) > 0.5);
}

/** Links above the title, and a `header` that is not the title's own. */
function isMasthead(block: Block, { title }: Survey): boolean {
  const isAbove = title !== undefined && block.index < title.index && block.proseOffset === 0;
  const isInHeader = (block.roles & ROLE.header) !== 0 || (block.box.hints & HINT.header) !== 0;
  const isLinks = 2 * block.linkLength > block.text.length;
  return isAbove ? isLinks || isInHeader : isInHeader && isLinks;
}

function isColophon(block: Block, { blocks }: Survey): boolean {
  return block.index >= blocks.length - EDGE_BLOCKS && says(block, COPYRIGHT);
}

function says({ leaves }: Block, pattern: RegExp): boolean {
  return leaves.some(({ node }) => pattern.test(node.data));
}
