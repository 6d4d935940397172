import type { AnyNode, Element } from 'domhandler';
import { classPattern, findElement, hasClass, isBlank, isElement, isText } from '../dom/nodes.js';
import { setOf } from '../dom/tags.js';
import { isHidden } from '../dom/visibility.js';
import type { Block, List, ListItem, Reader } from './model.js';

/** Generators that wrap every item in a paragraph mark the lists that are meant to be tight. */
const TIGHT = classPattern('simple compact tight');

const NEVER_WRAPPERS = setOf('li ul ol menu a');

/** Markdown reads numbers of up to nine digits as list markers. */
const MAX_NUMBER = 999_999_999;

export function readList(element: Element, reader: Reader): Block[] {
  const list: List = { type: 'list', start: startOf(element), isLoose: false, items: [] };
  const lead: Block[] = [];
  let strays: AnyNode[] = [];
  // Pages put sublists and text straight into a list; a browser shows them under the item before.
  const placeStrays = (): void => {
    if (strays.length === 0) return;
    for (const block of reader.blocksOf(strays)) (list.items.at(-1)?.blocks ?? lead).push(block);
    strays = [];
  };
  entriesOf(element, reader).forEach((node) => {
    if (!isElement(node) || node.name !== 'li') {
      strays.push(node);
      return;
    }
    placeStrays();
    const item = readItem(node, reader);
    if (item) list.items.push(item);
    list.isLoose ||=
      item !== undefined && node.children.some((child) => isElement(child) && child.name === 'p');
  });
  placeStrays();
  if (hasClass(element, TIGHT)) list.isLoose = false;
  return list.items.length > 0 ? [...lead, list] : lead;
}

/** A list's children, with any wrappers around its items opened. */
function entriesOf(parent: Element, reader: Reader): AnyNode[] {
  const isOpened = (node: AnyNode): node is Element => wrapsItems(node) && reader.view.shows(node);
  if (!parent.children.some(isOpened)) return parent.children;
  return parent.children.flatMap((node) => (isOpened(node) ? entriesOf(node, reader) : node));
}

function wrapsItems(node: AnyNode): node is Element {
  if (!isElement(node) || NEVER_WRAPPERS.has(node.name)) return false;
  return node.children.some((child) => isElement(child) && child.name === 'li');
}

function readItem(item: Element, reader: Reader): ListItem | undefined {
  const blocks = reader.blocksOf([item]);
  if (blocks.length === 0 && (!isBlank(item) || !reader.view.shows(item))) return undefined;
  const box = leadingCheckbox(item);
  return { blocks, checked: box && blocks[0]?.type === 'paragraph' ? 'checked' in box.attribs : undefined };
}

function leadingCheckbox(parent: Element): Element | undefined {
  const first = parent.children.find((node) => isElement(node) || (isText(node) && node.data.trim() !== ''));
  if (!first || !isElement(first) || first.name === 'ul' || first.name === 'ol') return undefined;
  if (first.name !== 'input') return leadingCheckbox(first);
  return first.attribs.type?.toLowerCase() === 'checkbox' && !isHidden(first) ? first : undefined;
}

function startOf(list: Element): number | undefined {
  if (list.name !== 'ol') return undefined;
  const written = findElement(list, ({ name }) => name === 'li')?.attribs.value ?? list.attribs.start;
  const start = Number.parseInt(written ?? '', 10);
  return start >= 0 && start + list.children.length <= MAX_NUMBER ? start : 1;
}
