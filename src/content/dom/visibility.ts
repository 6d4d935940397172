import type { Element } from 'domhandler';
import { anyOf, mayHave } from './scanned.js';
import { setOf } from './tags.js';

const NEVER_SHOWN = setOf(`
  area base datalist head iframe link meta noembed noframes param rp script style template title`);

const HIDING_ATTRIBUTES = anyOf('hidden', 'style');
const HIDING_STYLE = /(?:^|[;\s])(?:display\s*:\s*none|visibility\s*:\s*(?:hidden|collapse))/i;

/** Whether the markup alone keeps an element off the screen. Style sheets are not read. */
export function isHidden(element: Element): boolean {
  const { name } = element;
  if (NEVER_SHOWN.has(name)) return true;
  return (name === 'dialog' || mayHave(element, HIDING_ATTRIBUTES)) && isHiddenByAttributes(element);
}

function isHiddenByAttributes(element: Element): boolean {
  const { open, hidden, style = '' } = element.attribs;
  if (open === undefined && element.name === 'dialog') return true;
  return (hidden !== undefined || HIDING_STYLE.test(style)) && !isShownLater(element);
}

/** Pages hide these only for now: until they have loaded, a tab is chosen, or React moves a streamed part in. */
function isShownLater({ name, attribs }: Element): boolean {
  const { hidden, role, id = '' } = attribs;
  return (
    name === 'html' ||
    name === 'body' ||
    hidden === 'until-found' ||
    role === 'tabpanel' ||
    /^S:[\da-f]+$/.test(id)
  );
}
