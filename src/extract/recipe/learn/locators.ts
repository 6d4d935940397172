import { BLOCK_TAGS } from '../../../content/index.js';
import { type Box, lineageOf, type Occurrence, type PageText, type Scope } from '../../finder/index.js';
import type { Span } from '../../values/index.js';
import { columnsOf, hasColon, isCell, labelsBefore, looksLikeLabel, regionAfter } from '../labels.js';
import type { Locator } from '../pieces.js';
import { cheapest } from './sample.js';
import { selectorsFor } from './selectors.js';
import { affinity, type Priced } from './steps.js';

/** A place to look, and how far it is to be trusted before it has been tried. */
export type Proposal = { locator: Locator; cost: number };

/** A label before a value, and whether the value comes straight after it. */
export type PricedLabel = { label: string; cost: number; region: Span; isInline: boolean };

const LABEL_COST = { colon: 0.8, marked: 1.3, plain: 4.5, distant: 2.5 };
/** One italic word on another page ends a text node early. */
const TEXT_NODE_COST = 1.2;
const LABELS_TRIED = 6;
const SELECTORS_PER_LABEL = 30;
/** A value that is a small part of an element's text is sought in its lines instead. */
const MAX_SURPLUS = 200;

/** Every way to reach one occurrence of a value. */
export function proposalsFor(page: PageText, found: Occurrence, scope: Scope, key: string): Proposal[] {
  const { box, markup } = found;
  if (markup?.json)
    return [
      {
        locator: { json: markup.json },
        cost:
          1.5 +
          affinity(
            markup.json
              .split('.')
              .slice(-2)
              .join(' ')
              .replace(/^[A-Z]\w+|offers/, ''),
            key,
          ),
      },
    ];

  const own = selectorsFor(page, box, scope, key);
  if (markup?.attribute) {
    const { attribute } = markup;
    const extra = found.form === 'url' ? 0 : 1.8 + Math.min(0, affinity(attribute, key));
    const labelled = labelsFor(page, box, scope, key).flatMap(({ label, cost }) =>
      cheapest(own, 5).map(({ selector }) => ({
        locator: { label, selector, attribute },
        cost: cost + 1 + extra,
      })),
    );
    return [
      ...own.map(({ selector, cost }) => ({ locator: { selector, attribute }, cost: cost + extra })),
      ...labelled,
    ];
  }
  const inItem: Proposal[] = scope === page.scope ? [] : [{ locator: { part: 'line' }, cost: 4.3 }];
  return [
    ...inItem,
    ...bySelector(page, found, scope, key, own),
    ...byLabel(page, found, scope, key, own),
    ...byColumn(page, found, scope, key),
  ];
}

/** The labels whose region holds a span. */
export function labelsFor(page: PageText, span: Span, scope: Scope, key: string): PricedLabel[] {
  return labelsBefore(page, span, scope, LABELS_TRIED).flatMap((place) => {
    const region = regionAfter(page, place, scope);
    if (!region || region.end < span.start || region.start > Math.max(span.start, span.end + 1)) return [];
    const label = page.read(place);
    const kind = hasColon(label) ? 'colon' : looksLikeLabel(page, place) ? 'marked' : 'plain';
    const isDistant = page.text.slice(region.start, span.start).includes('\n');
    const cost = LABEL_COST[kind] + affinity(label, key) + (isDistant ? LABEL_COST.distant : 0);
    return [{ label, cost, region, isInline: !page.text.slice(place.end, region.start).includes('\n') }];
  });
}

function bySelector(page: PageText, found: Occurrence, scope: Scope, key: string, own: Priced[]): Proposal[] {
  const lineage = lineageOf(found.box).filter(({ index }) => index >= scope.index);
  const blockAt = lineage.findIndex(({ element }) => BLOCK_TAGS.has(element.name));
  const holders = lineage.slice(0, blockAt < 0 ? undefined : blockAt + 2);
  return holders.flatMap((box, depth) => {
    const isWhole = box.start === found.start && box.end === found.end;
    const parts: [Locator['part'], number][] = [];
    if (box.end - box.start <= found.end - found.start + MAX_SURPLUS) parts.push([undefined, 0]);
    if (!isWhole) parts.push(['line', 0.3]);
    if (!isWhole && depth === 0) parts.push(['text', TEXT_NODE_COST]);
    const selectors = depth === 0 ? own : selectorsFor(page, box, scope, key);
    return selectors.flatMap(({ selector, cost }) =>
      parts.map(([part, extra]) => ({ locator: { selector, part }, cost: cost + extra + depth * 0.05 })),
    );
  });
}

function byLabel(page: PageText, found: Occurrence, scope: Scope, key: string, own: Priced[]): Proposal[] {
  const isLong = found.end - found.start > 150;
  return labelsFor(page, found, scope, key).flatMap(({ label, cost, isInline }) => {
    const base = { label, inline: isInline || undefined };
    const selectors = [
      ...cheapest(own, SELECTORS_PER_LABEL),
      ...own.filter(({ selector }) => /^\w+$/.test(selector)),
    ];
    return [
      { locator: base, cost },
      { locator: { label }, cost: cost + 0.1 },
      { locator: { ...base, part: 'all' as const }, cost: cost + (isLong ? 0.1 : 0.5) },
      { locator: { ...base, part: 'text' as const }, cost: cost + TEXT_NODE_COST },
      ...selectors.flatMap(({ selector, cost: selectorCost }) => {
        const total =
          cost +
          0.3 +
          0.15 * Math.max(0, selectorCost) +
          Math.max(0, selectorCost - 4) +
          selector.length / 200;
        return [
          { locator: { ...base, selector }, cost: total },
          { locator: { ...base, selector, part: 'all' as const }, cost: total + 0.2 },
        ];
      }),
    ];
  });
}

function byColumn(page: PageText, found: Occurrence, scope: Scope, key: string): Proposal[] {
  const cell = lineageOf(found.box).find(isCell);
  const row = cell?.parent;
  const table = row?.parent?.parent;
  if (!cell || !row || !table) return [];
  const earlier = page
    .select('tr', table)
    .filter((other) => other.parent?.parent === table && other.index < row.index);
  const rows = scope.index > table.index ? earlier.slice(0, 2) : earlier.slice(-1);
  return rows.flatMap((headings): Proposal[] => {
    const heading: Box | undefined = columnsOf(page, headings)[columnsOf(page, row).indexOf(cell)];
    const column = heading && page.read(heading);
    if (!column || column.length > 40 || !/\p{L}/u.test(column) || page.childrenOf(headings).length < 2)
      return [];
    const cost = (heading.element.name === 'th' ? 1.2 : 2.8) + affinity(column, key);
    return [
      { locator: { column }, cost },
      {
        locator: { column, selector: found.box.element.name },
        cost: cost + (found.box.element.name === 'a' ? -0.1 : 0.4),
      },
    ];
  });
}
