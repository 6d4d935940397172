import { BLOCK_TAGS, isText, textOf } from '../../../content/index.js';
import type { Box, PageView } from '../page-view.js';
import { groupBy, sum } from '../ranking.js';
import { type Item, kindOf } from './groups.js';

/** One piece of an item's text. `label` is what the page calls it, as in "Size: 3". */
export type Part = { box: Box; text: string; label?: string };

/** The parts that stand in the same place, item by item. */
export type Slot = (Part | undefined)[];

const LEAST_SHARE = 0.25;
const PROSE_TAG = /^(?:p|ul|ol|blockquote|pre|br|h[1-6])$/;
const CONTROL_TAG = /^(?:button|label|form|select)$/;
const UNSEEN_NAME = /\b(?:sr only|visually ?hidden|screen reader)\b/;
const LABELLED = /^([^\d:：]{2,25})[:：]\s*(.{0,60})$/;
const SENTENCE_LENGTH = 40;

/** Lines up the items' parts. Places that few items fill, or that say the same in all, are left out. */
export function slotsOf(page: PageView, items: Item[], isTaken: (box: Box) => boolean): Slot[] {
  const slots = new Map<string, Slot>();
  for (const [index, item] of items.entries()) {
    const parts = withLabels(item.flatMap((box) => partsOf(page, box, isTaken)));
    for (const [place, same] of groupBy(parts, (part) => part.label ?? placeOf(part.box, item))) {
      for (const [order, part] of same.entries()) {
        const key = `${place} ${order}`;
        const slot = slots.get(key) ?? [];
        slot[index] = part;
        slots.set(key, slot);
      }
    }
  }
  return [...slots.values()].filter((slot) => {
    const parts = filled(slot);
    const isConstant =
      parts.length >= 3 && !parts[0]?.label && parts.every(({ text }) => text === parts[0]?.text);
    const isData =
      !isConstant ||
      /author|user|\bdate|stock|availab|brand|vendor/.test(parts[0]?.box.names ?? '') ||
      parts[0]?.box.tag === 'time';
    return parts.length >= items.length * LEAST_SHARE && isData;
  });
}

export function filled(slot: Slot): Part[] {
  return slot.filter((part) => part !== undefined);
}

function partsOf(page: PageView, box: Box, isTaken: (box: Box) => boolean): Part[] {
  const isControl = CONTROL_TAG.test(box.tag) && box.length < SENTENCE_LENGTH;
  if (box.length === 0 || box.isHidden || isControl || UNSEEN_NAME.test(box.names) || isTaken(box)) return [];
  if (isOneText(box)) return worded({ box, text: textOf(box.element) });
  return box.element.children.flatMap((node) => {
    if (isText(node)) return worded({ box, text: textOf(node) });
    const child = 'children' in node ? page.boxOf(node) : undefined;
    return child ? partsOf(page, child, isTaken) : [];
  });
}

function worded(part: Part): Part[] {
  return /[\p{L}\d]/u.test(part.text) ? [part] : [];
}

/** A heading, a sentence with links in it, or several paragraphs. */
function isOneText(box: Box): boolean {
  const children = box.children.filter(({ length }) => length > 0);
  const ownLength = box.length - sum(children, ({ length }) => length);
  if (children.length === 0) return true;
  if (/^h[1-6]$/.test(box.tag)) return children.length === 1 || ownLength > 0;
  if (ownLength >= SENTENCE_LENGTH)
    return (
      children.every(({ tag }) => !BLOCK_TAGS.has(tag) || !/^h\d$|^div$/.test(tag)) ||
      ownLength > box.length / 3
    );
  const plain = children.filter(({ tag, element }) => PROSE_TAG.test(tag) && !element.attribs.class);
  const isHeaded = /^h\d$/.test(children[0]?.tag ?? '');
  const isBody =
    /\b(?:body|content|text|message|post|cooked|description|excerpt|summary|comment)\b|wrapper/.test(
      box.names,
    );
  return (
    isBody &&
    !isHeaded &&
    plain.some(({ tag }) => tag === 'p') &&
    sum(plain, ({ length }) => length) + ownLength > box.length / 2
  );
}

/** Joins "Size:" or a `dt` to the part after it, and divides "Size: 3". */
function withLabels(parts: Part[]): Part[] {
  const joined: Part[] = [];
  let label: string | undefined;
  for (const part of parts) {
    const [, name, rest] = (!isHeading(part.box) && LABELLED.exec(part.text)) || [];
    const isTerm = part.box.tag === 'dt' && parts.length > 2 && part !== parts[0];
    if (isTerm || (name && !rest)) label = name ?? part.text;
    else {
      joined.push(
        name && rest && !label && !rest.startsWith('//')
          ? { ...part, label: name, text: rest }
          : { ...part, label },
      );
      label = undefined;
    }
  }
  return joined;
}

export function isHeading(box: Box): boolean {
  return box
    .lineage(3)
    .some(
      ({ tag, names, length }) =>
        /^h[1-6]$/.test(tag) ||
        (length === box.length && /\b(?:title|name|headline|heading)\b/.test(names)) ||
        (tag === 'a' && length === box.length),
    );
}

/** A part's own kind and the nearest named one around it. The wrappers between them may come and go. */
function placeOf(box: Box, item: Item): string {
  const lineage = box.lineage();
  const inner = lineage.slice(
    0,
    lineage.findIndex((around) => item.includes(around)),
  );
  const outermost = inner.findLast(({ length }) => length === box.length) ?? box;
  const holder = inner.find((around) => around.length > box.length && kindOf(around) !== around.tag);
  const cell = inner.findLast(({ tag }) => tag === 'td');
  const column = cell?.parent?.children.indexOf(cell) ?? '';
  return `${column} ${holder ? kindOf(holder) : ''} ${inner.length > 0 ? kindOf(outermost) : box.tag}`;
}
