import { type Box, lineageOf, type Occurrence, type PageText, type Scalar } from '../../finder/index.js';
import { MAX_ITEMS_LEARNED } from '../../limits.js';
import { type Item, itemsOf } from '../items.js';
import type { Items } from '../schema.js';
import { labelsFor } from './locators.js';
import { cheapest, type Sample, scalarsOf } from './sample.js';
import { selectorsFor } from './selectors.js';
import { stableClasses, stepsOf, tagOf } from './steps.js';

export type ListSample = Sample<unknown[]>;

/** A way to find a list's items, with the item of each example record and how many matches came before the first. */
export type ItemsTrial = { items: Items; cost: number; aligned: Item[][]; leading: number[] };

const SEEDS_TRIED = 5;
const MAX_CLIMB = 9;
const MAX_GAP = 3;

const signatures = new WeakMap<Box, string>();

/** Ways to find the items that hold the examples' records, cheapest first. */
export function searchItems(samples: ListSample[], key: string): ItemsTrial[] {
  const [lead] = samples.toSorted((a, b) => b.value.length - a.value.length);
  if (!lead) return [];
  const proposals = new Map<string, { items: Items; cost: number }>();
  for (const seed of seedsOf(lead)) {
    for (const proposal of proposeItems(lead, seed, key, samples.length)) {
      for (const extend of [undefined, true]) {
        const items = { ...proposal.items, extend };
        proposals.set(JSON.stringify(items), {
          items,
          cost: proposal.cost + (extend ? (/\bt[dh]\b[^ ]*$/.test(items.selector) ? 8 : 2.5) : 0),
        });
      }
    }
  }
  const wants = samples.map(wantsOf);
  return cheapest(
    [...proposals.values()].flatMap(({ items, cost }) => tryItems(items, cost, samples, wants) ?? []),
  );
}

/** The elements that hold the most telling value of the first record. */
function seedsOf({ finder, scope, value: [record] }: ListSample): Box[] {
  const weight = (value: Scalar): number => (/^https?:/.test(String(value)) ? 5 : String(value).length);
  const found = scalarsOf(record)
    .sort((a, b) => weight(b) - weight(a))
    .map((value) => finder.find(value, scope));
  return [...new Set(found.find((some) => some.length > 0)?.map(({ box }) => box))].slice(0, SEEDS_TRIED);
}

function proposeItems(
  { finder: { page }, scope }: ListSample,
  seed: Box,
  key: string,
  pages: number,
): { items: Items; cost: number }[] {
  const lineage = lineageOf(seed).filter(({ index, element }) =>
    scope === page.scope ? !/^(?:html|body)$/.test(element.name) : index > scope.index,
  );
  return lineage.slice(0, MAX_CLIMB).flatMap((box, depth) => {
    const selectors = selectorsFor(page, box, scope, key).filter(
      ({ selector }) => !/\)$| \+ \S+$/.test(selector),
    );
    const marks = depth > 0 ? stepsOf(seed, '').slice(0, 2) : [];
    const marked = marks.flatMap((mark) =>
      cheapest(selectors, 12).map(({ selector, cost }) => ({
        selector: `${selector}:has(${mark.selector})`,
        cost: cost + 0.8,
      })),
    );
    const labelled = labelsFor(page, box, scope, key).flatMap(({ label, cost }) =>
      cheapest(selectors, 6).map(({ selector, cost: own }) => ({
        items: { label, selector },
        cost: cost + 0.5 + own * 0.2 + (pages > 1 || cost < 0.5 ? 0 : 4),
      })),
    );
    return [
      ...[...selectors, ...marked].map(({ selector, cost }) => ({ items: { selector }, cost })),
      ...labelled,
    ];
  });
}

/** For each leading record, the occurrences of each of its values that is on the page at all. */
function wantsOf({ finder, scope, value }: ListSample): Occurrence[][][] {
  return value.slice(0, MAX_ITEMS_LEARNED).map((record) =>
    scalarsOf(record)
      .map((one) => finder.find(one, scope))
      .filter((found) => found.length > 0),
  );
}

function tryItems(
  items: Items,
  base: number,
  samples: ListSample[],
  wants: Occurrence[][][][],
): ItemsTrial | undefined {
  const trial: ItemsTrial = { items, cost: base, aligned: [], leading: [] };
  for (const [
    index,
    {
      finder: { page },
      scope,
      value,
    },
  ] of samples.entries()) {
    const all = itemsOf(page, items, scope);
    const match = align(all, wants[index] ?? []);
    if (!match) return undefined;
    const aligned = match.indexes.map((at) => all[at] as Item);
    const [first = 0] = match.indexes;
    const gaps = (match.indexes.at(-1) ?? -1) + 1 - first - aligned.length;
    const strays =
      aligned.length > 0 ? strayShare(page, all, aligned, items, scope) : Math.min(all.length, 1);
    const isLone = value.length === 1 && all.length === 1;
    trial.cost +=
      (match.missing * 30 + Math.min(first, 3) + Math.min(gaps, 2) + strays * 8 + (isLone ? 4 : 0)) /
      samples.length;
    trial.aligned.push(aligned);
    trial.leading.push(first);
  }
  return trial;
}

/** Pairs records with items in order. `missing` is the share of their values that lie outside their items. */
function align(items: Item[], records: Occurrence[][][]): { indexes: number[]; missing: number } | undefined {
  const indexes: number[] = [];
  let missing = 0;
  for (const values of records) {
    const from = (indexes.at(-1) ?? -1) + 1;
    const shares = items
      .slice(from, from + (from === 0 ? 40 : MAX_GAP + 1))
      .map((item) => shareIn(item, values));
    const best = Math.max(0, ...shares);
    if (best < 0.5) return undefined;
    indexes.push(from + shares.indexOf(best));
    missing += (1 - best) / records.length;
  }
  return { indexes, missing };
}

function shareIn(item: Item, values: Occurrence[][]): number {
  const isInside = ({ markup, box, start, end }: Occurrence): boolean =>
    markup ? item.index <= box.index && box.index <= item.last : item.start <= start && end <= item.end;
  return values.length === 0 ? 1 : values.filter((found) => found.some(isInside)).length / values.length;
}

/** How badly matches and the examples' kin differ: matches from elsewhere, and kin that were left out. */
function strayShare(
  page: PageText,
  all: Item[],
  aligned: Item[],
  items: Items,
  scope: Sample['scope'],
): number {
  const [first] = aligned as [Item];
  const classes = stableClasses(first.box)
    .filter((name) => aligned.every(({ box }) => stableClasses(box).includes(name)))
    .slice(0, 1);
  const homes = new Set(aligned.map(({ box }) => signatureOf(box.parent)));
  const widths = new Set(aligned.map(({ box }) => page.childrenOf(box).length));
  const isKin = (box: Box): boolean =>
    homes.has(signatureOf(box.parent)) &&
    classes.every((name) => stableClasses(box).includes(name)) &&
    (box.element.name !== 'tr' || widths.has(page.childrenOf(box).length));
  const strangers = all.filter(({ box }) => !isKin(box)).length;
  const matched = new Set(all.map(({ index }) => index));
  const leftOut = items.label
    ? 0
    : page
        .select(tagOf(first.box), scope)
        .filter(
          (box) =>
            box.index > first.index &&
            box.end > box.start &&
            !matched.has(box.index) &&
            isKin(box) &&
            !all.some((item) => item.index < box.index && box.index <= item.last),
        ).length;
  const strays = strangers + leftOut;
  return strays === 0 ? 0 : 0.25 + (0.75 * strays) / (all.length + leftOut);
}

/** An element's line of descent, with whatever tells one table or block from another. */
function signatureOf(box: Box | undefined): string {
  if (!box) return '';
  let signature = signatures.get(box);
  if (signature === undefined) {
    const { name, attribs } = box.element;
    const id = /\d/.test(attribs.id ?? '') ? '' : attribs.id;
    const layout =
      name === 'table' || name === 'td' ? [attribs.width, attribs.border, attribs.cellpadding] : [];
    signature = `${signatureOf(box.parent)}>${[name, id, stableClasses(box)[0], ...layout].join()}`;
    signatures.set(box, signature);
  }
  return signature;
}
