import { fold, type PageText, type Scope } from '../finder/index.js';
import { applyRule, isAtHome, type Outcome, type Reading } from './rule.js';
import type { Rule, ValueField } from './schema.js';
import { FIT } from './shape.js';

/** What a field's rules settle on. */
export type Choice = {
  readings: Reading[];
  /** The rule that gave them. */
  rule?: Rule;
  /** What was read where the value should be, if there is no value. */
  misfit?: Reading;
  /** Another value that the same rule read, with nothing to tell the two apart. */
  rival?: Reading;
  /** Whether a later rule read something else, and none agreed. */
  isDisputed?: boolean;
};

/** The first rule that reads a value wins. The others break its ties, and two of them can outvote a selector. */
export function choose(page: PageText, field: ValueField, scope: Scope): Choice {
  const outcomes: (Outcome & { rule: Rule })[] = [];
  for (const rule of field.rules) {
    const outcome = applyRule(page, rule, field, scope);
    if (outcome.readings.length > 0 && field.multiple) return { readings: outcome.readings, rule };
    outcomes.push({ ...outcome, rule });
  }
  const [first, ...others] = outcomes.filter(({ readings }) => readings.length > 0);
  if (!first) return { readings: [], misfit: outcomes[0]?.misfit };

  const votesFor = (reading: Reading): number =>
    others.filter(({ readings }) => readings.some((other) => agree(reading, other))).length;
  const [best, ...tied] = narrowDown(first.readings, [
    (reading) => votesFor(reading) > 0,
    (reading) => isAtHome(reading, field),
    ({ fit }) => fit === FIT.close,
  ]);
  if (!best) return { readings: [] };

  const isDisputed = others.length > 0 && votesFor(best) === 0;
  const [challenger] = others[0]?.readings ?? [];
  if (isDisputed && !first.rule.label && challenger && votesFor(challenger) > 1)
    return { readings: [challenger], rule: others[0]?.rule };
  const rival = tied.find(({ value }) => value !== best.value);
  return { readings: [best], rule: first.rule, rival, isDisputed };
}

/** A title or a breadcrumb often holds more or less of the same text. */
function agree(a: Reading, b: Reading): boolean {
  if (a.value === b.value) return true;
  if (typeof a.value !== 'string' || typeof b.value !== 'string') return false;
  const [one = '', other = ''] = [a.value, b.value].map((text) => fold(text).replace(/\.{3}$/, ''));
  return one.includes(other) || other.includes(one);
}

/** Applies each preference that leaves something. */
function narrowDown<T>(all: T[], preferences: ((item: T) => boolean)[]): T[] {
  let kept = all;
  for (const prefers of preferences) {
    if (kept.length < 2) break;
    const preferred = kept.filter(prefers);
    if (preferred.length > 0) kept = preferred;
  }
  return kept;
}
