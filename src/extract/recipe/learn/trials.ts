import { contains, type Occurrence, type PageText, sameValue } from '../../finder/index.js';
import { type Cut, cut, hasWording, isWording } from '../cut.js';
import { type Piece, piecesOf } from '../pieces.js';
import { judge, type Reading } from '../rule.js';
import type { Rule, ValueField } from '../schema.js';
import { type Context, cutsFor, type PricedCut, splitsFor } from './cuts.js';
import type { Proposal } from './locators.js';
import { sharedPath } from './selectors.js';
import type { Target } from './typing.js';

export type Verdict = 'right' | 'silent' | 'wrong';

/** A rule, and how it did on each target. Silence is right where an example has no value. */
type Result = { rule: Rule; verdicts: Verdict[]; readings: Reading[][] };

/** `place` is the occurrence that the rule reads in the first example where it finds one. */
export type Trial = Result & { cost: number; place: Occurrence };

/** Where in a locator's pieces a target's value stands. */
type Spot = Context & { found: Occurrence; index: number; count: number };

/** Breadcrumbs repeat a name, but cut it short when it is long. */
const BREADCRUMB = /[>»›] ?$/;
const MAX_UNCUT_SLACK = 25;
const MAX_PIECES = 400;
const MAX_PIECES_BY_SHAPE = 60;

/** Tries a locator with each cut and each way of choosing among its matches, and keeps those that get something right. */
export function trialsOf(proposal: Proposal, field: ValueField, targets: Target[]): Trial[] {
  const { locator } = proposal;
  const groups = targets.map(({ finder, scope }) => piecesOf(finder.page, locator, scope));
  if (!field.multiple && groups.some((lists) => lists.flat().length > MAX_PIECES)) return [];
  const spots = targets.flatMap((target, index) => spotOf(target, groups[index] ?? []) ?? []);
  const [first] = spots;
  if (!first) return [];

  const cuts = [...cutsFor(spots, field.type !== 'text'), ...(field.multiple ? splitsFor(first) : [])];
  const isLabelled = Boolean(locator.label ?? locator.column);
  const picks = picksFor(spots, field, isLabelled);
  return cuts.flatMap((trim) => {
    if (!spots.some((spot) => isCutOut(spot, trim.cut, field))) return [];
    const total = costWithCut(proposal, trim, spots, targets.length);
    const trials: Trial[] = [];
    for (const { pick, cost } of picks) {
      const result = runRule({ ...locator, ...trim.cut, ...pick }, field, targets, groups);
      const isUseful = result.verdicts.some(
        (verdict, index) => verdict === 'right' && targets[index]?.value.length,
      );
      if (!isUseful || (cost === 0 && !isLabelled && !field.multiple && !isUnrivalled(result, groups)))
        continue;
      trials.push({
        ...result,
        place: first.found,
        cost: total + cost + (field.multiple ? surplusCost(result, targets) : 0),
      });
      if (cost === 0 && isSound(result)) break;
    }
    return trials;
  });
}

export function isSound({ verdicts }: Result): boolean {
  return verdicts.every((verdict) => verdict === 'right');
}

/** A quick test of a cut on the one piece that matters, before it is run on all of them. */
function isCutOut({ left, value, right }: Spot, trim: Cut, { type }: ValueField): boolean {
  const [first = ''] = cut(left + value + right, trim);
  // A struck-out price beside the value is dropped before the cut, so the bare text always gets its turn.
  return Object.keys(trim).length === 0 || (type === 'text' ? first === value : first.includes(value));
}

function costWithCut(
  { locator, cost }: Proposal,
  { cut: trim, cost: cutCost }: PricedCut,
  spots: Spot[],
  targets: number,
): number {
  if (locator.attribute || locator.json) return cost + cutCost * 3;
  if (BREADCRUMB.test(spots[0]?.left ?? '')) return cost + cutCost + 3;
  const isWorded = hasWording(trim);
  // A title ends with a fixed number of the site's own parts, while the name before them may hold the separator.
  if (locator.selector === 'title' && trim.before && !isWording(trim.before)) return cost + cutCost + 1;
  // A figure that was the only one in a long text may not be so on the next page.
  if (Object.keys(trim).length === 0 && spots.some((spot) => slackOf(spot) > MAX_UNCUT_SLACK))
    return cost + 2;
  if (!isWorded || locator.label || locator.column || locator.selector === 'title') return cost + cutCost;
  // Words beside a value identify it as a label does, if more than one example has them.
  if (spots.length > 1) return Math.min(cost, 1.5 + cost * 0.25) + cutCost;
  return cost + cutCost + (targets > 1 ? 3 : 0);
}

export function runRule(rule: Rule, field: ValueField, targets: Target[], groups?: Piece[][][]): Result {
  const readings = targets.map(
    ({ finder: { page }, scope }, index) =>
      judge(page, groups?.[index] ?? piecesOf(page, rule, scope), rule, field).readings,
  );
  const verdicts = targets.map(({ value: wanted }, index): Verdict => {
    const read = (readings[index] ?? []).map(({ value }) => value);
    if (read.length === 0) return wanted.length === 0 ? 'right' : 'silent';
    const [only] = wanted;
    if (only === undefined) return 'wrong';
    const isRight = field.multiple
      ? wanted.every((one, at) => sameValue(read[at], one))
      : read.every((one) => sameValue(one, only));
    return isRight ? 'right' : 'wrong';
  });
  return { rule, verdicts, readings };
}

/** Taking every match costs nothing. Telling them apart by shape costs less than counting, if the shape is telling. */
function picksFor(spots: Spot[], field: ValueField, isLabelled: boolean): { pick: Rule; cost: number }[] {
  const { index, count } = spots[0] as Spot;
  const most = Math.max(...spots.map((spot) => spot.count));
  const crowd = 0.3 * Math.log2(most);
  const isSteady = spots.every((spot) => spot.count === count);
  const counted = (nth: number): { pick: Rule; cost: number } => ({
    pick: { nth, of: isSteady && !field.multiple ? count : undefined },
    cost: (nth === 0 ? 2.5 : 3 + Math.min(2, 0.5 * Math.abs(nth))) + crowd,
  });
  const all = { pick: {}, cost: 0 };
  if (field.multiple) return index > 0 && index <= 2 ? [all, counted(index)] : [all];

  const { shape, type } = field;
  const isTelling =
    type === 'date' || Boolean(shape?.format) || shape?.kinds.every((kind) => kind !== 'words');
  const byShape =
    most <= MAX_PIECES_BY_SHAPE ? [{ pick: { byShape: true }, cost: (isTelling ? 1.5 : 5) + crowd }] : [];
  return [all, ...byShape, ...(isLabelled && index === 0 ? [] : [counted(index)]), counted(index - count)];
}

/** Whether nothing but the value was there to be read, so that the field's shape played no part. */
function isUnrivalled({ rule, readings }: Result, groups: Piece[][][]): boolean {
  return groups.every((lists, index) => {
    const read = readings[index]?.length ?? 0;
    return read === 0 || lists.flat().filter(({ text }) => cut(text, rule).length > 0).length === read;
  });
}

/** A list may go on past the examples, but only with more of the same. */
function surplusCost({ readings }: Result, targets: Target[]): number {
  const costs = targets.map(({ value }, index) => {
    const paths = (readings[index] ?? []).map(({ piece }) => sharedPath([piece.box]));
    const known = new Set(paths.slice(0, value.length));
    return (paths.length > value.length ? 1 : 0) + (paths.every((path) => known.has(path)) ? 0 : 4);
  });
  return Math.max(...costs);
}

/** The piece that holds the value with the least else. */
function spotOf({ finder: { page }, occurrences }: Target, groups: Piece[][]): Spot | undefined {
  let best: Spot | undefined;
  for (const pieces of groups) {
    for (const [index, piece] of pieces.entries()) {
      const context = contextIn(page, piece, occurrences);
      if (context && (!best || slackOf(context) < slackOf(best)))
        best = { ...context, index, count: pieces.length };
    }
  }
  return best;
}

function contextIn(
  page: PageText,
  piece: Piece,
  occurrences: Target['occurrences'],
): (Context & { found: Occurrence }) | undefined {
  const { markup } = piece;
  const found = occurrences.find((one) =>
    markup
      ? one.box === piece.box &&
        one.markup?.attribute === markup.attribute &&
        one.markup?.json === markup.json
      : !one.markup && contains(piece, one),
  );
  if (!found) return undefined;
  const text = found.markup?.text ?? page.read(piece);
  const [start, end] = markup
    ? [found.start, found.end]
    : [found.start - piece.start, found.end - piece.start];
  return { found, left: text.slice(0, start), value: text.slice(start, end), right: text.slice(end) };
}

function slackOf({ left, right }: Context): number {
  return left.length + right.length;
}
