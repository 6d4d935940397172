// Which fields of a result differ between two runs.

import { isDeepStrictEqual } from 'node:util';
import { FORMATS } from '../../content/index.js';
import { isRecord, pointerStep } from '../../core/index.js';
import type { FieldChange } from '../../store/index.js';
import { MAX_DEPTH_COMPARED, MAX_FIELDS_LISTED, MAX_VALUE_SHOWN } from './limits.js';

type Path = readonly (string | number)[];
type Entry = { index: number; value: unknown };

/** These tell how a result was got, and differ from run to run. */
const CIRCUMSTANCES = [
  'url',
  'status',
  'warnings',
  'usage',
  'durationMs',
  'scraper',
  'artifacts',
  'screenshot',
  'evidence',
];

/** Fields by which an item of a list is known again, best first. */
const IDENTITIES = ['id', 'sku', 'gtin', 'url', 'link', 'href', 'name', 'title'];

/** What is compared of a result: its data if it has any, and else its content. */
export function contentOf(result: Record<string, unknown>): Record<string, unknown> {
  if (result.data !== undefined) return { data: result.data };
  const entries = Object.entries(result);
  if (!isRecord(result.metadata))
    return Object.fromEntries(entries.filter(([name]) => !CIRCUMSTANCES.includes(name)));
  const { title, description } = result.metadata;
  return {
    metadata: { title, description },
    ...Object.fromEntries(entries.filter(([name]) => Object.hasOwn(FORMATS, name))),
  };
}

/** `ignore` holds JSON Pointers, in which `*` is any one step. An item that has only moved in its list has not changed. */
export function differences(before: unknown, after: unknown, ignore: readonly string[] = []): FieldChange[] {
  const patterns = ignore.map((pointer) => pointer.split('/').slice(1));
  const found: FieldChange[] = [];
  for (const change of compare(without(before, patterns), without(after, patterns), []))
    if (found.push(change) === MAX_FIELDS_LISTED) break;
  return found;
}

function without(value: unknown, patterns: string[][]): unknown {
  if (patterns.length === 0 || typeof value !== 'object' || value === null) return value;
  const entries = Object.entries(value).map(([name, inner]) => {
    const rests = patterns
      .filter(([step]) => step === '*' || step === pointerStep(name))
      .map((steps) => steps.slice(1));
    return [name, rests.some((rest) => rest.length === 0) ? undefined : without(inner, rests)] as const;
  });
  const kept = entries.filter(([, inner]) => inner !== undefined);
  return Array.isArray(value) ? kept.map(([, inner]) => inner) : Object.fromEntries(kept);
}

function* compare(before: unknown, after: unknown, path: Path): Generator<FieldChange> {
  const mayDescend = path.length < MAX_DEPTH_COMPARED;
  if (mayDescend && Array.isArray(before) && Array.isArray(after)) yield* compareLists(before, after, path);
  else if (mayDescend && isRecord(before) && isRecord(after)) {
    const [earlier, later] = [new Map(Object.entries(before)), new Map(Object.entries(after))];
    for (const name of new Set([...earlier.keys(), ...later.keys()]))
      yield* compare(earlier.get(name), later.get(name), [...path, name]);
  } else if (!isDeepStrictEqual(before ?? null, after ?? null)) yield changeOf(before, after, path);
}

/** A path leads into the new list, except for an item that is gone. */
function* compareLists(before: unknown[], after: unknown[], path: Path): Generator<FieldChange> {
  const entriesOf = (list: unknown[]): Entry[] => list.map((value, index) => ({ index, value }));
  const equal = pair(entriesOf(before), entriesOf(after), ({ value }) => JSON.stringify(value));
  const identity = IDENTITIES.find((name) =>
    [...before, ...after].every((item) => isRecord(item) && item[name] != null),
  );
  const { pairs, gone, added } = pair(equal.gone, equal.added, ({ index, value }) =>
    identity ? JSON.stringify(Object(value)[identity]) : String(index),
  );
  for (const [earlier, later] of pairs) yield* compare(earlier.value, later.value, [...path, later.index]);
  for (const { index, value } of added)
    yield { path: pointerOf([...path, index]), kind: 'new', after: shown(value) };
  for (const { index, value } of gone)
    yield { path: pointerOf([...path, index]), kind: 'gone', before: shown(value) };
}

/** Matches the entries that have the same key, each once. */
function pair<T>(
  before: T[],
  after: T[],
  keyOf: (entry: T) => string,
): { pairs: [T, T][]; gone: T[]; added: T[] } {
  const waiting = new Map<string, number[]>();
  for (const [index, entry] of [...before.entries()].reverse()) {
    const key = keyOf(entry);
    if (!waiting.get(key)?.push(index)) waiting.set(key, [index]);
  }
  const matched = new Set<number>();
  const pairs: [T, T][] = [];
  const added: T[] = [];
  for (const entry of after) {
    const index = waiting.get(keyOf(entry))?.pop() ?? -1;
    const earlier = before[index];
    matched.add(index);
    if (earlier === undefined) added.push(entry);
    else pairs.push([earlier, entry]);
  }
  return { pairs, added, gone: before.filter((_, index) => !matched.has(index)) };
}

function changeOf(before: unknown, after: unknown, steps: Path): FieldChange {
  const path = pointerOf(steps);
  if (before == null) return { path, kind: 'new', after: shown(after) };
  if (after == null) return { path, kind: 'gone', before: shown(before) };
  if (typeof before !== 'string' || typeof after !== 'string')
    return { path, kind: 'changed', before: shown(before), after: shown(after) };
  const { gone, added } = pair(before.split('\n'), after.split('\n'), (line) => line);
  const [from, to] =
    gone.length + added.length > 0 ? [gone.join('\n').trim(), added.join('\n').trim()] : [before, after];
  const start = Math.max(from.length, to.length) > MAX_VALUE_SHOWN ? nearFirstDifference(from, to) : 0;
  const excerpt = (text: string): unknown => shown(start > 0 ? `…${text.slice(start)}` : text);
  return { path, kind: 'changed', before: excerpt(from), after: excerpt(to) };
}

function nearFirstDifference(a: string, b: string): number {
  let index = 0;
  while (index < a.length && a[index] === b[index]) index++;
  return Math.max(0, index - MAX_VALUE_SHOWN / 10);
}

function shown(value: unknown): unknown {
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return text.length > MAX_VALUE_SHOWN ? `${text.slice(0, MAX_VALUE_SHOWN)}…` : value;
}

const pointerOf = (path: Path): string => path.map((step) => `/${pointerStep(step)}`).join('');
