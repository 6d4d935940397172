import type { Element } from 'domhandler';
import { sum } from '../../core/index.js';
import { isElement, isText } from '../dom/nodes.js';
import { BLOCK_TAGS } from '../dom/tags.js';
import { isHidden } from '../dom/visibility.js';
import { isOutOfSight } from '../view.js';
import { Box, type Layout } from './box.js';
import { Naming } from './naming.js';
import { HINT, ROLE } from './signs.js';

/** Hidden text stands in for the page when it is this long, and this many times the prose on show. */
const STAND_IN_LENGTH = 300;
const STAND_IN_RATIO = 3;

export function isConcealed(element: Element): boolean {
  return element.name === 'noscript' || isOutOfSight(element);
}

/** Whether a hidden element is one that a click shows: a tab, the answer under a question. */
export function isPanel(element: Element, parent: Box): boolean {
  if (!BLOCK_TAGS.has(element.name)) return false;
  const box = boxOf(element, parent);
  if (isOverlay(box)) return false;
  const isDeclared = (box.ownRoles & ROLE.panel) !== 0 || element.attribs.role === 'region';
  return isDeclared || ((box.ownHints | parent.ownHints) & HINT.panel) !== 0;
}

/** Hidden elements that hold what the page has to say: a forum's `noscript` copy, a wrapper that fades in. */
export function standInsOf({ concealed, blocks }: Layout): Element[] {
  const prose = sum(blocks, (block) => block.prose);
  const isBare = prose === 0 && !blocks.some((block) => block.roles & ROLE.heading);
  const least = Math.max(STAND_IN_LENGTH, STAND_IN_RATIO * prose);
  return concealed.filter(
    (element) =>
      (element.name === 'noscript' || (isBare && isHidden(element))) &&
      // Hidden text with no markup in it is data for a script.
      element.children.some(isElement) &&
      plainLengthOf(element) > least &&
      !isOverlay(boxOf(element, undefined)),
  );
}

function boxOf(element: Element, parent: Box | undefined): Box {
  const { class: classes = '', id = '' } = element.attribs;
  return new Box(element, parent, new Naming(classes, id));
}

function isOverlay({ ownRoles, ownHints }: Box): boolean {
  return (ownRoles & ROLE.dialog) !== 0 || (ownHints & (HINT.overlay | HINT.consent | HINT.menu)) !== 0;
}

function plainLengthOf(element: Element): number {
  let length = 0;
  for (let child = element.firstChild; child; child = child.next) {
    if (isText(child)) length += child.data.trim().length;
    else if (isElement(child) && child.name !== 'a' && !isHidden(child)) length += plainLengthOf(child);
  }
  return length;
}
