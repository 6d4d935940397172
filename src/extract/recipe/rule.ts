import { matches, type PageText, type Scalar, type Scope } from '../finder/index.js';
import { saysNothing } from '../values/index.js';
import { convert } from './convert.js';
import { cut } from './cut.js';
import { hasColon } from './labels.js';
import { isStruck, type Piece, piecesOf } from './pieces.js';
import type { Rule, ValueField } from './schema.js';
import { FIT, type Fit, fitOf, strayOf } from './shape.js';

/** A text that a rule read. It has no value if it cannot be converted. */
export type Reading = { piece: Piece; text: string; value: Scalar | undefined; fit: Fit };

/** What one rule gives: the readings that suit the field, or else one that does not. */
export type Outcome = { readings: Reading[]; misfit?: Reading };

const NO_VALUE = /^(?:[-–—?.…]*|n\/a|tb[ad]|not (?:available|applicable|specified))$/i;
const NO_FIGURE =
  /\b(?:call|contact|ask|request|e-?mail|log ?in|sign in|see (?:price|cart|below)|in cart|too low|sold|stock|unavailable|discontinued|free|varies|not|no|none|unrated|soon|negotiable|competitive|poa)\b/i;

/** Whether a rule counts its way to the value, so that an added or moved element can mislead it. */
export function isPositional({ label, column, nth, selector = '' }: Rule): boolean {
  return label || column ? Boolean(nth) : nth !== undefined || /:nth-| \+ /.test(selector);
}

export function applyRule(page: PageText, rule: Rule, field: ValueField, scope: Scope): Outcome {
  return judge(page, piecesOf(page, rule, scope), rule, field);
}

/** The half of `applyRule` that follows finding, so that the learner can try many cuts on one locator. */
export function judge(page: PageText, groups: Piece[][], rule: Rule, field: ValueField): Outcome {
  const read = (piece: Piece): Reading[] => readPiece(page, piece, rule, field);
  const all = groups.flatMap((pieces) => take(pieces, rule, field, read));
  const needed = rule.byShape ? FIT.close : FIT.loose;
  const readings = all.filter(({ fit }) => fit >= needed);
  if (readings.length > 0 || rule.byShape) return { readings };
  return { readings, misfit: all.find(({ text }) => !saysNothing(text) && !NO_FIGURE.test(text)) };
}

export function isAtHome({ piece }: Reading, { path }: ValueField): boolean {
  return path === undefined || matches(piece.box, path);
}

/** At home but for the class of its own element. */
export function isNearHome({ piece }: Reading, { path }: ValueField): boolean {
  return path === undefined || matches(piece.box, path.replace(/\.[\w-]+$/, ''));
}

function take(pieces: Piece[], rule: Rule, field: ValueField, read: (piece: Piece) => Reading[]): Reading[] {
  const { label, column, of, byShape } = rule;
  if (field.multiple && !rule.split) return pieces.slice(rule.nth).flatMap(read);
  const isFirstOnly = (label || column) && !byShape;
  const nth = rule.nth ?? (isFirstOnly ? 0 : undefined);
  if (nth === undefined) return pieces.flatMap(read);

  const at = nth < 0 ? pieces.length + nth : nth;
  const own = pieces.slice(Math.max(at, 0), at + 1).flatMap(read);
  if (of === undefined || of === pieces.length) return own;
  if ((nth === 0 || nth === -1) && own[0]?.fit === FIT.close) return own;

  // Something was added or left out, on one side or the other: the value lies between its two counts.
  const other = nth < 0 ? of + nth : pieces.length - of + nth;
  const between = pieces.slice(Math.max(0, Math.min(at, other)), Math.max(at, other) + 1).flatMap(read);
  const close = between.filter(({ fit, text }) => fit === FIT.close && !/^[^:]{1,30}: /.test(text));
  const strayOfReading = ({ text }: Reading): number =>
    field.shape && field.type === 'text' ? strayOf(text, field.shape) : 1;
  return (nth < 0 ? close.reverse() : close).sort(
    (a, b) => Math.round(strayOfReading(a)) - Math.round(strayOfReading(b)),
  );
}

function readPiece(page: PageText, piece: Piece, rule: Rule, field: ValueField): Reading[] {
  const readings = cut(piece.text, rule).map((text) => readText(page, piece, text, rule, field));
  const [only] = readings;
  const isWords = field.type === 'text' && field.shape?.kinds.includes('words') !== false;
  if (
    !only ||
    only.fit === FIT.close ||
    isWords ||
    field.multiple ||
    piece.markup ||
    only.text !== piece.text
  )
    return readings;

  // A figure with a badge or a note in a tag beside it.
  const runs = page.runsIn(piece).filter(({ box }) => !isStruck(box));
  const inner = runs.length > 1 && runs.length <= 4 ? runs : [];
  const close = inner
    .map((run) => page.read({ start: Math.max(run.start, piece.start), end: Math.min(run.end, piece.end) }))
    .map((text) => readText(page, piece, text, rule, field))
    .filter(({ fit }) => fit === FIT.close);
  return close.length === 1 ? close : readings;
}

function readText(page: PageText, piece: Piece, text: string, rule: Rule, field: ValueField): Reading {
  const isBlank = NO_VALUE.test(text) && field.type !== 'boolean' && (field.shape?.length[0] ?? 2) > 1;
  const converted = isBlank
    ? undefined
    : convert(text, field, text === piece.text ? {} : rule, page.document);
  if (!converted) return { piece, text, value: undefined, fit: FIT.none };
  const { value, written } = converted;
  if (hasColon(written) && written.length <= 30) return { piece, text, value, fit: FIT.none };
  // Markup gives a price as a bare number.
  const isBare = piece.markup && field.type === 'number';
  if (!field.shape || isBare) return { piece, text, value, fit: FIT.close };
  const isVouchedFor = field.type === 'text' && Boolean(rule.label ?? rule.column) && !rule.nth;
  return { piece, text, value, fit: fitOf(written, field.shape, isVouchedFor) };
}
