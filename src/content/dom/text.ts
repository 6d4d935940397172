import type { AnyNode, ParentNode } from 'domhandler';
import { isElement, isText } from './nodes.js';
import { BLOCK_TAGS } from './tags.js';
import { isHidden } from './visibility.js';

/** The visible text of a node on one line. The node itself counts as visible, since the caller chose it. */
export function textOf(node: AnyNode): string {
  if (isText(node)) return collapseSpaces(node.data);
  return 'children' in node ? collapseSpaces(visibleText(node)) : '';
}

export function collapseSpaces(text: string): string {
  return text.replace(/\s{2,}|[^\S ]/g, ' ').trim();
}

function visibleText(parent: ParentNode): string {
  let text = '';
  for (let child = parent.firstChild; child; child = child.next) {
    if (isText(child)) text += child.data;
    else if (isElement(child) && child.name !== 'noscript' && !isHidden(child)) {
      const standsApart = BLOCK_TAGS.has(child.name) || child.name === 'br' || child.name === 'option';
      text += standsApart ? ` ${visibleText(child)} ` : visibleText(child);
    }
  }
  return text;
}
