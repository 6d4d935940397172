import { type Box, lineageOf, type PageText, type Scope } from '../../finder/index.js';
import { isCell } from '../labels.js';
import { COST, type Priced, stableClasses, stepsOf, tagOf } from './steps.js';

const MAX_CHAIN = 7;
const MAX_ANCHORS = 6;
const PATH_STEPS = 4;
/** A column stays where it is far more surely than a row or a block does. */
const POSITION_COST = { cell: 1.5, other: 3.5 };

/** Selectors that match an element, from the names on it and around it down to its bare position. */
export function selectorsFor(page: PageText, box: Box, scope: Scope, key: string): Priced[] {
  const lineage = lineageOf(box).filter(
    ({ index, element }) => index >= scope.index && element.name !== 'html',
  );
  const own = stepsOf(box, key);
  if (box.element.name === 'title' && box.parent?.element.name === 'head') return own;
  const tags = lineage.map((one) => ({ selector: tagOf(one), cost: COST.tag }));
  const found = [...own];

  for (let length = 2; length <= Math.min(lineage.length, MAX_CHAIN); length++) {
    const between = tags.slice(1, length - 1).reverse();
    const tops = stepsOf(lineage[length - 1] as Box, key).filter(
      (top, rank) => rank < 2 || top.cost === COST.tag,
    );
    for (const top of tops) for (const last of own) found.push(joined([top, ...between, last], ' > '));
  }

  const anchors = lineage
    .slice(1)
    .flatMap((ancestor) => [...stepsOf(ancestor, key).slice(0, 2), ...afterHeading(page, ancestor)])
    .filter(({ cost }) => cost < COST.tag);
  const tails = [
    ...own,
    ...(lineage[1] ? stepsOf(lineage[1], key).slice(0, 2) : []).map((parent) =>
      joined([parent, own[0] as Priced], ' > '),
    ),
  ];
  for (const anchor of anchors.filter((_, rank) => rank < MAX_ANCHORS || rank >= anchors.length - 2)) {
    for (const tail of tails) found.push(joined([anchor, tail], ' '));
  }
  return [
    ...found,
    ...afterHeading(page, box),
    ...afterSibling(page, box, scope, key),
    ...byPosition(page, lineage, key, (one) => one.index !== scope.index && isCell(one)),
    ...byPosition(page, lineage, key, (one) => one.index !== scope.index),
  ];
}

/** A selector for what several elements share: their last few ancestors' tags and classes. */
export function sharedPath(boxes: Box[]): string | undefined {
  const lineages = boxes.map(lineageOf);
  const steps: string[] = [];
  for (let depth = 0; depth < PATH_STEPS; depth++) {
    const level = lineages.map((lineage) => lineage[depth]);
    const [first] = level;
    if (!first || level.some((box) => box?.element.name !== first.element.name)) break;
    const shared = stableClasses(first).find((name) =>
      level.every((box) => box && stableClasses(box).includes(name)),
    );
    steps.unshift(tagOf(first) + (shared ? `.${shared}` : ''));
  }
  return steps.join(' > ') || undefined;
}

export function usesNames(selector = ''): boolean {
  return /[.#]|\[(?:class|id)\b/.test(selector.replace(/"[^"]*"/g, ''));
}

/** A chain is as telling as its best step, and as fragile as its worst. Among bare tags, more of them is safer. */
function joined(steps: Priced[], combinator: string): Priced {
  const best = Math.min(...steps.map(({ cost }, index) => cost + (index === steps.length - 1 ? 0 : 1)));
  const fragility = Math.max(0, ...steps.map(({ cost }) => cost - COST.tag));
  const extra = steps.length - 1;
  const length =
    best >= COST.styling ? -0.15 * Math.min(extra, 3) + 0.05 * Math.max(0, extra - 3) : 0.2 * extra;
  return {
    selector: steps.map(({ selector }) => selector).join(combinator),
    cost: Math.min(best, COST.tag) + fragility + length + (combinator === ' ' ? 0 : 0.05),
  };
}

/** What stands beside the main heading belongs to the page's own subject. */
function afterHeading(page: PageText, box: Box): Priced[] {
  const follows = page.select('h1').some(({ parent, index }) => parent === box.parent && index < box.index);
  return follows ? [{ selector: `h1 ~ ${tagOf(box)}`, cost: COST.styling + 0.5 }] : [];
}

function afterSibling(page: PageText, box: Box, scope: Scope, key: string): Priced[] {
  const previous = box.parent && page.childrenOf(box.parent).findLast(({ index }) => index < box.index);
  if (!previous || previous.index < scope.index) return [];
  return stepsOf(previous, key).map(({ selector, cost }) => ({
    selector: `${selector} + ${tagOf(box)}`,
    cost: Math.max(cost, COST.class) + POSITION_COST.other,
  }));
}

/** Paths of growing length that count a box among its namesakes, where `counts` says so. */
function byPosition(page: PageText, lineage: Box[], key: string, counts: (box: Box) => boolean): Priced[] {
  const found: Priced[] = [];
  let [path, cost] = ['', 0];
  for (const box of lineage) {
    const [top] = cost > 0 ? stepsOf(box, key) : [];
    if (top) {
      const topCost = Math.min(top.cost + 1, COST.styling) + Math.max(0, top.cost - COST.tag);
      found.push({ selector: `${top.selector} > ${path}`, cost: cost + topCost });
    }
    const position = counts(box) ? positionOf(page, box) : '';
    path = tagOf(box) + position + (path && ` > ${path}`);
    if (!position) continue;
    cost += isCell(box) ? POSITION_COST.cell : POSITION_COST.other;
    found.push({ selector: path, cost: cost + COST.styling });
  }
  return found;
}

function positionOf(page: PageText, box: Box): string {
  const namesakes = box.parent
    ? page.childrenOf(box.parent).filter(({ element }) => element.name === box.element.name)
    : [];
  return namesakes.length > 1 ? `:nth-of-type(${namesakes.indexOf(box) + 1})` : '';
}
