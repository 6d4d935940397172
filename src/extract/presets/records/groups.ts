import { groupBy, sum } from '../../../core/index.js';
import { MAX_RECORD_SPAN } from '../limits.js';
import type { Box, PageView } from '../page-view.js';
import { best, share } from '../ranking.js';

/** The siblings that make up one record. Most often there is just one. */
export type Item = [Box, ...Box[]];

/** The kinds of parts within an item. Items of one template have much the same. */
type Shape = Set<string>;

export type Group = { items: Item[]; shape: Shape };

const MAX_SHAPE_DEPTH = 12;
const MAX_SHAPE_BOXES = 150;
const SAMPLE_SIZE = 12;
const LEAST_LIKENESS = 0.4;
/** Lists in different places must be more alike than siblings to count as one. */
const LEAST_LIKENESS_APART = 0.6;
/** Two sections of any article may happen to be alike. */
const LEAST_SPANS = 3;

const FURNITURE_TAG = /^(?:nav|footer|select|button|pre|p|h[1-6])$/;
const FURNITURE_ROLE = /^(?:navigation|menu|menubar|contentinfo|banner|tablist|dialog|listbox)$/;

/** Every set of alike items on a page, outside its menus and footers. */
export function groupsOf(page: PageView): Group[] {
  const groups: Group[] = [];
  const visit = (box: Box): void => {
    if (
      box.length === 0 ||
      box.isHidden ||
      FURNITURE_TAG.test(box.tag) ||
      FURNITURE_ROLE.test(box.element.attribs.role ?? '')
    )
      return;
    groups.push(...groupsAmong(box.children.filter(({ isHidden }) => !isHidden)));
    box.children.forEach(visit);
  };
  page.boxes.slice(0, 1).forEach(visit);
  return joinAlike(groups);
}

/** A tag with its first class. Digits are dropped, as they number the items. */
export function kindOf({ tag, element }: Box): string {
  const name = element.attribs.class?.match(/\S+/)?.[0].replace(/\d+/g, '');
  return name && !/^(?:odd|even|first|last|active|alt)$/.test(name) ? `${tag}.${name}` : tag;
}

function groupsAmong(siblings: Box[]): Group[] {
  if (siblings.length < 2) return [];
  const filled = siblings.filter(({ length, tag }) => length > 0 && !/^(?:td|th|p)$/.test(tag));
  const singles = [...groupBy(filled, ({ tag }) => tag).values()].map((same) =>
    same.map((box): Item => [box]),
  );
  return [
    ...singles.flatMap((items) => alikeAmong(items, 2) ?? []),
    ...spansAmong(siblings).flatMap((items) => alikeAmong(items, LEAST_SPANS) ?? []),
  ];
}

/** Items that span siblings: a heading and what follows it, a term and its definitions, a row and its details. */
function spansAmong(siblings: Box[]): Item[][] {
  const filled = siblings.filter(({ length }) => length > 0);
  const keyOf = (box: Box): string => `${kindOf(box)} ${box.tag === 'tr' ? box.children.length : ''}`;
  const repeated = [...groupBy(filled, keyOf).values()].filter((same) => same.length >= LEAST_SPANS);
  if (repeated.length < 2) return [];
  return repeated.slice(0, 2).flatMap((leaders) => {
    const isLeader = new Set(leaders);
    const items: Item[] = [];
    for (const box of filled) {
      if (isLeader.has(box)) items.push([box]);
      else items.at(-1)?.push(box);
    }
    // The last item would otherwise run on into whatever follows the list.
    const known = new Set(items.slice(0, -1).flat().map(keyOf));
    const last = items.at(-1) ?? [];
    const end = last.findIndex((box) => !known.has(keyOf(box)));
    last.length = Math.min(
      end < 0 ? last.length : end,
      Math.max(
        ...items
          .slice(0, -1)
          .slice(-SAMPLE_SIZE)
          .map(({ length }) => length),
      ),
    );
    return share(items, ({ length }) => length > 1 && length <= MAX_RECORD_SPAN) >= 0.8 ? [items] : [];
  });
}

/** Those of the items that are like the most typical of them. */
function alikeAmong(candidates: Item[], least: number): Group | undefined {
  if (candidates.length < least) return undefined;
  const shapes = candidates.map(shapeOf);
  const step = Math.ceil(shapes.length / SAMPLE_SIZE);
  const sample = shapes.filter((_, index) => index % step === 0);
  const shape = best(sample, (one) => sum(sample, (other) => likeness(one, other)) + one.size / 100);
  if (!shape) return undefined;
  const items = candidates.filter((_, index) => likeness(shape, shapes[index] ?? shape) >= LEAST_LIKENESS);
  return items.length >= least ? { items, shape } : undefined;
}

function shapeOf(item: Item): Shape {
  const shape: Shape = new Set();
  let budget = MAX_SHAPE_BOXES;
  const visit = (box: Box, depth: number): void => {
    if (budget-- <= 0 || box.isHidden || (box.length === 0 && box.tag === 'svg')) return;
    shape.add(depth === 0 ? box.tag : kindOf(box));
    if (depth < MAX_SHAPE_DEPTH && box.tag !== 'p') for (const child of box.children) visit(child, depth + 1);
  };
  for (const box of item) visit(box, 0);
  return shape;
}

function likeness(a: Shape, b: Shape): number {
  let shared = 0;
  for (const kind of a) if (b.has(kind)) shared++;
  return shared / (a.size + b.size - shared);
}

/** A grid's cards are often divided among rows, and a list's items among sections. */
function joinAlike(groups: Group[]): Group[] {
  const placeOf = (box: Box | undefined): string => box?.parent?.lineage(3).map(kindOf).join(' ') ?? '';
  const joined: Group[] = [];
  for (const same of groupBy(
    groups,
    ({ items }) => `${items[0]?.[0].tag} ${items[0]?.length === 1} ${placeOf(items[0]?.[0])}`,
  ).values()) {
    const kept: Group[] = [];
    for (const group of same) {
      const [first] = group.items;
      const earlier = kept.slice(-SAMPLE_SIZE).find(({ shape, items }) => {
        const isAfter = (first?.[0].start ?? 0) >= (items.at(-1)?.at(-1)?.end ?? 0);
        return isAfter && likeness(shape, group.shape) >= LEAST_LIKENESS_APART;
      });
      if (earlier) earlier.items = earlier.items.concat(group.items);
      else kept.push(group);
    }
    joined.push(...kept.map(withStragglers));
  }
  return joined;
}

/** An item that is alone in its row, as the last often is, has no group of its own. */
function withStragglers(group: Group): Group {
  const { items, shape } = group;
  const [first] = items;
  const row = first?.[0].parent;
  if (first?.length !== 1 || !row?.parent || row.parent.children.length > MAX_SHAPE_BOXES * 10) return group;
  const rows = new Set(items.map(([box]) => box.parent));
  const stragglers = row.parent.children
    .filter((other) => !rows.has(other) && !other.isHidden && kindOf(other) === kindOf(row))
    .flatMap(({ children }) => children.filter((box) => box.length > 0 && kindOf(box) === kindOf(first[0])))
    .map((box): Item => [box])
    .filter((item) => shape.size > 2 && likeness(shape, shapeOf(item)) >= LEAST_LIKENESS_APART);
  return { shape, items: [...items, ...stragglers].sort(([a], [b]) => a.start - b.start) };
}
