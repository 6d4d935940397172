import type { Element } from 'domhandler';
import { anyOf, mayHave } from './scanned.js';
import { setOf } from './tags.js';

const NEVER_SHOWN = setOf(`
  area base datalist head iframe link meta noembed noframes param rp script style template title`);

const HIDING_ATTRIBUTES = anyOf('hidden', 'style');
const HIDING_STYLE = /(?:^|[;\s])(?:display\s*:\s*none|visibility\s*:\s*(?:hidden|collapse))/i;

/** Whether the markup alone keeps an element off the screen. Style sheets are not read. */
export function isHidden(element: Element): boolean {
  const { name, attribs } = element;
  if (NEVER_SHOWN.has(name) || (name === 'dialog' && attribs.open === undefined)) return true;
  if (!mayHave(element, HIDING_ATTRIBUTES)) return false;
  const isMarked =
    attribs.hidden !== undefined || (attribs.style !== undefined && HIDING_STYLE.test(attribs.style));
  return isMarked && !isShownLater(element);
}

/** Pages hide these only for now: until they have loaded, a tab is chosen, or React moves a streamed part in. */
function isShownLater({ name, attribs }: Element): boolean {
  if (name === 'html' || name === 'body') return true;
  return (
    attribs.hidden === 'until-found' || attribs.role === 'tabpanel' || /^S:[\da-f]+$/.test(attribs.id ?? '')
  );
}
