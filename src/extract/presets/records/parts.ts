import { isText, textOf } from '../../../content/index.js';
import { groupBy, sum } from '../../../core/index.js';
import type { Box, PageView } from '../page-view.js';
import { best } from '../ranking.js';
import { type Item, kindOf } from './groups.js';

/** One piece of an item's text. `label` is what the page calls it, as in "Size: 3". */
export type Part = {
  box: Box;
  text: string;
  label?: string;
  /** Where the items differ in how many of this part they have, as with tags: all of this item's. */
  all?: Part[];
};

/** The parts that stand in the same place, item by item. */
export type Slot = (Part | undefined)[];

const LEAST_SHARE = 0.25;
const REGULAR_SHARE = 0.8;
const MOST_IN_ONE_PLACE = 4;
const DATA_NAME = /author|user|\bdate|stock|availab|brand|vendor/;
const BODY_NAME =
  /\b(?:body|content|text|message|post|description|excerpt|summary|comment|prose)\b|wrapper|msg/;
const PROSE_TAG = /^(?:p|ul|ol|blockquote|pre|br|h[1-6])$/;
const QUOTE_NAME = /quote|code/;
const CONTROL_TAG = /^(?:button|label|form|select)$/;
const UNSEEN_NAME = /\b(?:sr only|visually ?hidden|screen reader)\b/;
const LABELLED = /^([^\d:：]{2,25})[:：]\s*(.{0,60})$/;
const SENTENCE_LENGTH = 40;
const LONGEST_LABELLED = 25;

/** Lines up the items' parts. Places that few items fill, or that say the same in all, are left out. */
export function slotsOf(page: PageView, items: Item[], isTaken: (box: Box) => boolean): Slot[] {
  const places = new Map<string, Part[][]>();
  for (const [index, item] of items.entries()) {
    const parts = withLabels(item.flatMap((box) => partsOf(page, box, isTaken)));
    for (const [place, same] of groupBy(parts, (part) => part.label ?? placeOf(part.box, item))) {
      const byItem = places.get(place) ?? [];
      byItem[index] = same;
      places.set(place, byItem);
    }
  }
  return [...places.values()]
    .filter((byItem) => Object.keys(byItem).length >= Math.max(2, items.length * LEAST_SHARE))
    .flatMap(slotsAt)
    .filter(isData);
}

/** A place that holds as many parts in every item gives a slot for each. Any other holds a list. */
function slotsAt(byItem: Part[][]): Slot[] {
  const counts = Object.values(byItem).map(({ length }) => length);
  const usual = best(groupBy(counts, (count) => count).values(), ({ length }) => length) ?? [];
  const [count = 1] = usual;
  if (usual.length < counts.length * REGULAR_SHARE || count > MOST_IN_ONE_PLACE)
    return [byItem.map((all) => all[0] && { ...all[0], all })];
  return Array.from({ length: count }, (_, order) => byItem.map((all) => all[order]));
}

/** What all items say alike is a button or a label, unless its name says otherwise. */
function isData(slot: Slot): boolean {
  const [first, ...others] = filled(slot);
  if (!first) return false;
  const isConstant =
    others.length >= 2 && others.every(({ text, all = [] }) => text === first.text && all.length < 2);
  const isNamed = first.box.tag === 'time' || (first.text.length > 3 && DATA_NAME.test(first.box.names));
  return !isConstant || isNamed || first.label !== undefined;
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
    return ownLength > box.length / 3 || children.every(({ tag }) => !/^(?:h\d|div)$/.test(tag));
  const plain = children.filter(({ tag, element }) => PROSE_TAG.test(tag) && !element.attribs.class);
  if (/^h\d$/.test(children[0]?.tag ?? '') || !BODY_NAME.test(box.names)) return false;
  const proseLength = sum(
    children.filter((child) => plain.includes(child) || QUOTE_NAME.test(`${child.tag} ${child.names}`)),
    ({ length }) => length,
  );
  const hasProse = plain.some(({ tag }) => tag === 'p') || (ownLength > 0 && proseLength > 0);
  return hasProse && proseLength + ownLength > box.length / 2;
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
          : { ...part, label: part.text.length > LONGEST_LABELLED ? undefined : label },
      );
      label = undefined;
    }
  }
  return joined;
}

function isHeading(box: Box): boolean {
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
