import { isRecord } from '../../core/index.js';
import { describedKind } from '../language/targets.js';
import { fillScript } from './script.js';
import { fillSelector } from './selector.js';
import { fillText, fillUrl, type Lookup, PLACEHOLDER } from './text.js';

type Path = (string | number)[];
type Rewrite = (text: string, key: string, path: Path) => string;

const SELECTOR_KEY = /^(.*selector|waitFor|waitForNavigation|condition)$/i;
const UNFILLED_KEYS = new Set(['type', 'description', 'pattern', 'regex']);

export const holdsSteps = (key: string): boolean => /^(steps|.*Steps)$/.test(key);

/** A copy of a step with its own placeholders filled in, each in the way that keeps it data. */
export function fillStep<T extends { type: string }>(step: T, lookup: Lookup): T {
  return rewriteStep(step, (text, key) => {
    if (!text.includes('{{')) return text;
    if (key === 'script') return fillScript(text, lookup);
    if (key === 'url' || (step.type === 'goto' && key === 'value')) return fillUrl(text, lookup);
    const isSelector = holdsSelector(step, key) && !describedKind(step, key, text);
    return isSelector ? fillSelector(text, lookup) : fillText(text, lookup);
  });
}

/** Each name in a step's own placeholders, with the path of the key that holds it. */
export function placeholdersOf(step: object): { name: string; path: Path }[] {
  const found: { name: string; path: Path }[] = [];
  rewriteStep(step, (text, _key, path) => {
    for (const [, name = ''] of text.matchAll(PLACEHOLDER)) found.push({ name: name.trim(), path });
    return text;
  });
  return found;
}

/** A step's own selectors, less those of an extraction's fields. */
export function selectorsOf(step: { type: string }): { selector: string; path: Path }[] {
  const found: { selector: string; path: Path }[] = [];
  rewriteStep(step, (selector, key, path) => {
    if (SELECTOR_KEY.test(key) && path[0] !== 'fields' && !describedKind(step, key, selector))
      found.push({ selector, path });
    return selector;
  });
  return found;
}

function holdsSelector({ type }: { type: string }, key: string): boolean {
  return (
    SELECTOR_KEY.test(key) ||
    (/^(value|observe)$/.test(key) && /^(wait|click|check|uncheck|forEach)/.test(type))
  );
}

function rewriteStep<T extends object>(step: T, rewrite: Rewrite): T {
  return mapValues(step, (value, key) => {
    if (holdsSteps(key) || UNFILLED_KEYS.has(key)) return value;
    // An extraction's fields are selectors, under whatever names the user gave them.
    return rewriteValue(value, [key], key === 'fields' ? fieldRewrite(rewrite) : rewrite);
  }) as T;
}

function fieldRewrite(rewrite: Rewrite): Rewrite {
  return (text, key, path) => {
    if (key === 'pattern' || key === 'regex') return text;
    return rewrite(text, key === 'defaultValue' || key === 'attribute' ? key : 'selector', path);
  };
}

function rewriteValue(value: unknown, path: Path, rewrite: Rewrite): unknown {
  if (typeof value === 'string')
    return rewrite(value, String(path.findLast((key) => typeof key === 'string')), path);
  if (Array.isArray(value)) return value.map((item, index) => rewriteValue(item, [...path, index], rewrite));
  if (!isRecord(value)) return value;
  return mapValues(value, (child, key) => rewriteValue(child, [...path, key], rewrite));
}

function mapValues(record: object, map: (value: unknown, key: string) => unknown): object {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]));
}
