import type { AnyNode, Element } from 'domhandler';
import { classesOf, isElement, isText } from '../dom/nodes.js';
import { anyOf, mayHave } from '../dom/scanned.js';
import { setOf } from '../dom/tags.js';
import type { Style } from './model.js';

export const STYLES = new Map<string, Style>([
  ['b', 'strong'],
  ['strong', 'strong'],
  ['em', 'emphasis'],
  ['i', 'emphasis'],
  ['var', 'emphasis'],
  ['del', 'strike'],
  ['s', 'strike'],
  ['strike', 'strike'],
  ['sub', 'sub'],
  ['sup', 'sup'],
]);

export const CODE_TAGS = setOf('code kbd samp tt');

/** Elements whose text a reader never sees as text: choices, fallbacks and drawings. */
export const SILENT_TAGS = setOf('audio canvas select svg video');

const STYLE = anyOf('style');
const ROLE = anyOf('role');
const BLOCK_STYLE = /(?:^|[;\s])display\s*:\s*(?:block|flex|grid)/;

export function isStyledAsBlock(element: Element): boolean {
  return mayHave(element, STYLE) && BLOCK_STYLE.test(element.attribs.style ?? '');
}

export function actsAsTable(element: Element): boolean {
  return mayHave(element, ROLE) && (element.attribs.role === 'table' || element.attribs.role === 'grid');
}

/** Whether a style sheet, which is not read, most likely sets an element apart from the one that it touches. */
export function standsApart(element: Element): boolean {
  const { name, prev } = element;
  if (name === 'button' || name === 'label') return true;
  if (!prev || !isElement(prev) || (classesOf(element) ?? classesOf(prev)) === undefined) return false;
  if (name === 'a' && prev.name === 'a') return true;
  return /^(?:[\p{Ll}\d:!?)%]\p{Lu}|[\p{Ll}:][\d$€£])/u.test(edgeOf(prev, -1) + edgeOf(element, 0));
}

/** The first or last character of a node. */
function edgeOf(node: AnyNode | undefined, at: 0 | -1): string {
  if (node && isText(node)) return node.data.at(at) ?? ' ';
  return node && isElement(node) ? edgeOf(node.children.at(at), at) : ' ';
}
