import { type Box, lineageOf, type PageText, type Scope } from '../finder/index.js';
import { labelsIn, looksLikeLabel } from './labels.js';
import { isQualified, likeness, mentionOf, wordsOf } from './names.js';
import { applyRule, isNearHome, type Reading } from './rule.js';
import type { Rule, ValueField } from './schema.js';
import { FIT } from './shape.js';

/** A label, class or id whose words resemble a field's, and the rule that reads what it names. */
export type Lookalike = { name: string; rule: Rule; score: number };

const MIN_LIKENESS = 0.5;
const ASIDES = new Set(['aside', 'nav', 'footer', 'li']);
const LAST_NAME = /[.#]([\w-]+)$/;
const NAMING_ATTRIBUTES = ['class', 'id', 'itemprop', 'data-testid'];

const namesByPage = new WeakMap<PageText, Map<string, Rule>>();

/** Finds a value again by a label or class that resembles the one it had, and that the examples did not have. */
export function findByName(
  page: PageText,
  key: string,
  field: ValueField,
  scope: Scope,
  minLikeness = MIN_LIKENESS,
): Reading[] {
  const known = new Set(field.knownNames);
  const own = namesOf(key, field);
  const others = [...known].map(wordsOf).filter((words) => own.every((one) => likeness(words, one) < 1));
  const [best, ...rest] = lookalikesOf(page, key, field)
    .filter(({ name, score }) => {
      const words = wordsOf(name);
      const isOther =
        others.some((other) => likeness(words, other) > score) || isQualified(words, own.flat());
      return score >= minLikeness && !known.has(name) && !isOther;
    })
    .map(({ rule, score }) => ({ score, readings: surely(page, rule, field, scope) }))
    .filter(({ readings }) => readings.length > 0)
    .sort((a, b) => b.score - a.score);
  const isTied = rest.some(
    ({ score, readings }) => score === best?.score && readings[0]?.value !== best.readings[0]?.value,
  );
  return best && !isTied ? best.readings : [];
}

/** Finds a value again with the rules that do without class names, or that see through new wrappers. */
export function findBySpares(page: PageText, field: ValueField, scope: Scope): Reading[] {
  for (const rule of field.spares ?? []) {
    const readings = surely(page, rule, field, scope);
    if (readings.length > 0) return readings;
  }
  return [];
}

/** Whether a value that every example had under a class or id stands in its place, under one that is new. */
export function isRenamed(reading: Reading, field: ValueField): boolean {
  if (field.optional || !LAST_NAME.test(field.rules[0]?.selector ?? '') || !isNearHome(reading, field))
    return false;
  const names = namesOfBox(reading.piece.box).map(([name]) => name);
  return names.length > 0 && !names.some((name) => field.knownNames?.includes(name));
}

/** A selector that allows wrappers, then one that also allows additions to its class names and ids. */
export function loosen(selector: string): string[] {
  const renamed = unwrap(selector).replace(/"[^"]*"|([.#])([\w-]+)/g, (whole, sign, name) =>
    sign ? `[${sign === '.' ? 'class' : 'id'}*="${name}"]` : whole,
  );
  return [...new Set([unwrap(selector), renamed])].filter((loose) => loose !== selector);
}

export function lookalikesOf(page: PageText, key: string, field: ValueField): Lookalike[] {
  const own = namesOf(key, field);
  const names = namesByPage.get(page) ?? namesOn(page);
  namesByPage.set(page, names);
  const [model] = field.rules;
  const manner = {
    attribute: field.type === 'url' ? model?.attribute : undefined,
    split: field.multiple ? model?.split : undefined,
  };
  const mention = mentionOf(own.flat());
  return [...names]
    .filter(([name]) => mention.test(name))
    .map(([name, rule]) => ({
      name,
      rule: { ...rule, ...manner },
      score: Math.max(...own.map((one) => likeness(wordsOf(name), one))),
    }))
    .filter(({ score }) => score >= MIN_LIKENESS);
}

function unwrap(selector: string): string {
  return selector.replace(/"[^"]*"|\([^)]*\)| > /g, (part) => (part === ' > ' ? ' ' : part));
}

/** A rule's readings, if they look like the examples and leave no choice. */
function surely(page: PageText, rule: Rule, field: ValueField, scope: Scope): Reading[] {
  const { readings } = applyRule(page, rule, field, scope);
  const close = readings.filter((reading) => reading.fit === FIT.close && !isAside(reading, field, scope));
  if (field.multiple) return close.length * 2 > readings.length ? readings : [];
  return new Set(close.map(({ value }) => value)).size === 1 ? close.slice(0, 1) : [];
}

/** Related items have the same labels and classes as the page's own, and stand in sidebars and lists. */
function isAside({ piece }: Reading, { path = '' }: ValueField, scope: Scope): boolean {
  const usual = path.split(' > ').map((step) => step.replace(/\..*/, ''));
  return lineageOf(piece.box).some(
    ({ index, element: { name } }) => index > scope.index && ASIDES.has(name) && !usual.includes(name),
  );
}

/** The words by which a field is known: its key, its labels, and the last class or id of each selector. */
function namesOf(key: string, { rules }: ValueField): string[][] {
  const names = rules.flatMap(({ label, column, selector }) => [
    label ?? column,
    LAST_NAME.exec(selector ?? '')?.[1],
  ]);
  return [key, ...names.filter((name) => name !== undefined)].map(wordsOf);
}

function namesOn(page: PageText): Map<string, Rule> {
  const names = new Map<string, Rule>();
  for (const run of page.runs) {
    for (const span of labelsIn(page, run)) {
      if (looksLikeLabel(page, span)) names.set(page.read(span), { label: page.read(span) });
    }
  }
  for (const box of page.boxes) for (const [name, selector] of namesOfBox(box)) names.set(name, { selector });
  return names;
}

function namesOfBox({ element: { attribs } }: Box): [string, string][] {
  return NAMING_ATTRIBUTES.flatMap((attribute) =>
    (attribs[attribute]?.match(/[\w-]+/g) ?? []).map((name): [string, string] => [
      name,
      `[${attribute}~="${name}"]`,
    ]),
  );
}
