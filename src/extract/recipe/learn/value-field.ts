import type { Scalar } from '../../finder/index.js';
import { MAX_NAMES } from '../../limits.js';
import { hasWording } from '../cut.js';
import { lookalikesOf, loosen } from '../mend.js';
import { isPositional } from '../rule.js';
import type { Rule, ValueField } from '../schema.js';
import { type Proposal, proposalsFor } from './locators.js';
import { cheapest, type Sample } from './sample.js';
import { sharedPath, usesNames } from './selectors.js';
import { affinity } from './steps.js';
import { isSound, runRule, type Trial, trialsOf } from './trials.js';
import { type Target, typeField } from './typing.js';

/** A field, and why the examples left its meaning open, if they did. */
export type LearnedValue = { field: ValueField; doubt?: string };

const MAX_RULES = 3;
const PROPOSALS_TRIED = 60;
const MAX_PROPOSALS = 600;
const NAMELESS_PROPOSALS_TRIED = 30;
/** A rule dearer than this could read a neighbour where the value is absent, so it is no fallback. */
const MAX_FALLBACK_COST = 2.9;
const WRONG_COST = 20;

/** Learns to read one value, or a list of plain values. */
export function learnValue(samples: Sample<Scalar[]>[], key: string, multiple: boolean): LearnedValue {
  const typed = typeField(samples);
  const field = { ...typed.field, ...(multiple && { multiple }) };
  // A value that is not on its page can teach nothing.
  const targets = typed.targets.filter(
    ({ value, occurrences }) => value.length === 0 || occurrences.length > 0,
  );
  const trials = search(proposalsOf(targets, key), field, targets);
  const needed = cover(trials, targets);
  const [main] = needed;
  if (!main) return { field: { type: field.type, multiple: field.multiple, rules: [] } };

  const sound = cheapest(trials.filter(isSound));
  const chosen = withFallbacks(needed, sound, key);
  field.rules = chosen.map(({ rule }) => rule);
  field.spares = sparesFor(chosen, sound, field, targets);
  field.path = sharedPath(main.readings.flatMap(([first]) => first?.piece.box ?? []));
  const names = targets.flatMap(({ finder }) =>
    lookalikesOf(finder.page, key, field).map(({ name }) => name),
  );
  field.knownNames = [...new Set(names)].filter((name) => name.length <= 100).slice(0, MAX_NAMES);
  return { field, doubt: doubtOf(main, sound) };
}

/** Each target's proposals, dearer the fewer targets made them. */
function proposalsOf(targets: Target[], key: string): (Proposal & { bound: number })[] {
  const all = new Map<string, Proposal & { from: Set<Target> }>();
  for (const target of targets) {
    for (const found of target.occurrences) {
      for (const { locator, cost } of proposalsFor(target.finder.page, found, target.scope, key)) {
        const id = JSON.stringify(locator);
        const known = all.get(id) ?? { locator, cost, from: new Set() };
        known.cost = Math.min(known.cost, cost);
        all.set(id, known);
        known.from.add(target);
      }
    }
  }
  const wanting = targets.filter(({ value }) => value.length > 0).length;
  return [...all.values()]
    .map(({ locator, cost, from }) => {
      // Text that one example alone has before its value is a neighbour's value, unless it is written as a label.
      const text = locator.label ?? locator.column;
      const isLoneText =
        text !== undefined && from.size === 1 && !/[:：]$/.test(text) && affinity(text, key) >= 0;
      const total = cost + (isLoneText && (wanting > 1 || cost > 4) ? 5 * wanting : 0);
      return { locator, cost: total, bound: total + silenceCost(wanting - from.size, wanting) };
    })
    .sort((a, b) => a.bound - b.bound);
}

/** Tries proposals until no later one could beat the best so far. */
function search(proposals: (Proposal & { bound: number })[], field: ValueField, targets: Target[]): Trial[] {
  const trials: Trial[] = [];
  let [best, nameless] = [Infinity, 0];
  for (const [rank, proposal] of proposals.entries()) {
    const isNameless = !proposal.locator.label && !usesNames(proposal.locator.selector);
    const isPromising = rank < PROPOSALS_TRIED || (rank < MAX_PROPOSALS && proposal.bound < best + 1.5);
    if (!isPromising && !(isNameless && nameless < NAMELESS_PROPOSALS_TRIED)) continue;
    if (isNameless) nameless++;
    for (const trial of trialsOf(proposal, field, targets)) {
      trials.push(trial);
      if (isSound(trial)) best = Math.min(best, trial.cost);
    }
  }
  return trials;
}

/** The rules that the examples need: the best one, then the best for the examples on which it is silent. */
function cover(trials: Trial[], targets: Target[]): Trial[] {
  const chosen: Trial[] = [];
  const absent = [...targets.keys()].filter((index) => targets[index]?.value.length === 0);
  let open = [...targets.keys()].filter((index) => !absent.includes(index));
  while (open.length > 0 && chosen.length < MAX_RULES) {
    const priced = trials.flatMap((trial) => {
      const count = (indexes: number[], verdict: string): number =>
        indexes.filter((index) => trial.verdicts[index] === verdict).length;
      const wrong = count([...open, ...absent], 'wrong');
      if (count(open, 'right') <= wrong) return [];
      return [
        { trial, cost: trial.cost + silenceCost(count(open, 'silent'), open.length) + wrong * WRONG_COST },
      ];
    });
    const [best] = cheapest(priced, 1);
    if (!best) break;
    chosen.push(best.trial);
    open = open.filter((index) => best.trial.verdicts[index] === 'silent');
  }
  return chosen;
}

function silenceCost(silent: number, all: number): number {
  return silent === 0 ? 0 : 3 + (6 * silent) / all;
}

/** Adds rules that reach the value by other means, so that one change does not break them all. */
function withFallbacks(needed: Trial[], sound: Trial[], key: string): Trial[] {
  const chosen = [...needed];
  const [main] = needed as [Trial];
  for (const trial of sound) {
    const { rule, cost } = trial;
    const isTitle = rule.selector === 'title';
    if (chosen.length >= MAX_RULES || chosen.some((other) => meansOf(other) === meansOf(trial))) continue;
    if (isPositional(rule) || rule.byShape || rule.slice || cost > MAX_FALLBACK_COST + (isTitle ? 1.5 : 0))
      continue;
    if (hasWording(rule) && !isTitle && !rule.attribute) continue;
    const isNamesake = affinity(rule.label ?? rule.column ?? rule.json ?? rule.selector ?? '', key) < 0;
    if (trial.place === main.place || isNamesake || isTitle || rule.selector === 'h1') chosen.push(trial);
  }
  return chosen;
}

/** Rules for after a redesign, kept only if the examples show that they read nothing else. */
function sparesFor(chosen: Trial[], sound: Trial[], field: ValueField, targets: Target[]): Rule[] {
  const rules = chosen.map(({ rule }) => rule).filter((rule) => !isPositional(rule));
  const loosest = (rule: Rule): Rule[] =>
    loosen(rule.selector ?? '')
      .reverse()
      .map((selector) => ({ ...rule, selector }));
  const isSafe = (rule: Rule): boolean => !runRule(rule, field, targets).verdicts.includes('wrong');
  const nameless = sound
    .filter((trial) => trial.place === chosen[0]?.place)
    .map(({ rule }) => rule)
    .filter((rule) => rule.selector && !usesNames(rule.selector) && !isPositional(rule));
  const unwrapped = nameless
    .slice(0, 10)
    .flatMap((rule) => (rule.selector?.includes(' > ') ? loosest(rule) : rule));
  const spares = [
    rules
      .filter(({ inline }) => inline)
      .map((rule) => ({ ...rule, inline: undefined }))
      .find(isSafe),
    rules
      .filter(({ selector }) => selector?.includes(' '))
      .flatMap(loosest)
      .find(isSafe),
    rules.every(({ selector }) => selector) ? (unwrapped.find(isSafe) ?? nameless[0]) : undefined,
  ].filter((rule) => rule !== undefined);
  const known = new Set(rules.map((rule) => JSON.stringify(rule)));
  return spares.filter((rule) => !known.has(JSON.stringify(rule)) && known.add(JSON.stringify(rule)));
}

function doubtOf(main: Trial, sound: Trial[]): string | undefined {
  const nameOf = ({ label, column, selector }: Rule): string => `"${label ?? column ?? selector}"`;
  const isShown = ({ rule, readings }: Trial): boolean =>
    !rule.json && !rule.attribute && readings.flat().every(({ piece }) => piece.box.element.name !== 'title');
  const isConstant = new Set(main.readings.flat().map(({ value }) => value)).size === 1;
  const rival = sound.find(
    (trial) =>
      trial.place !== main.place &&
      isShown(trial) &&
      isShown(main) &&
      !isPositional(trial.rule) &&
      (trial.rule.label && main.rule.label
        ? trial.cost < MAX_FALLBACK_COST
        : isConstant && trial.cost < main.cost + 1),
  );
  if (rival)
    return `both ${nameOf(main.rule)} and ${nameOf(rival.rule)} give the examples' values, and the first was taken. Add an example in which they differ.`;
  const isCounted = main.rule.nth !== undefined && main.rule.nth !== 0;
  return isCounted
    ? 'nothing but its position marks it out. Add an example with more or fewer rows around it.'
    : undefined;
}

function meansOf({ rule, place }: Trial): unknown {
  if (rule.column) return `column ${rule.selector === 'a'}`;
  return rule.label ? 'label' : place;
}
