import type { Element } from 'domhandler';
import { setOf } from './tags.js';

const NEVER_SHOWN = setOf(`
  area base datalist head iframe link meta noembed noframes param rp script style template title`);

const HIDING_STYLE = /(?:^|[;\s])(?:display\s*:\s*none|visibility\s*:\s*(?:hidden|collapse))/i;

/** Whether the markup alone keeps an element off the screen. Style sheets are not read. */
export function isHidden({ name, attribs }: Element): boolean {
  if (NEVER_SHOWN.has(name)) return true;
  if (attribs.hidden !== undefined && attribs.hidden !== 'until-found') return true;
  if (name === 'dialog' && attribs.open === undefined) return true;
  return attribs.style !== undefined && HIDING_STYLE.test(attribs.style);
}
