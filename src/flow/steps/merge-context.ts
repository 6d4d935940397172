import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { isRecord } from '../../core/index.js';
import { defineStep } from '../language/definition.js';
import { stepFailed } from '../runtime/failure.js';
import { keysOf, put, valueAt } from '../runtime/memory.js';

const STRATEGIES = ['overwrite', 'ignore', 'append', 'union'] as const;
/** How far past a list's end a target may lie. */
const MAX_GAP = 10_000;

type Strategy = (typeof STRATEGIES)[number];

export const mergeContext = defineStep({
  types: ['mergeContext'],
  summary: 'Merges one value of the data into another, key by key.',
  readOnly: true,
  fields: () => ({
    source: z.string().min(1).describe('A path such as `panel` or `rows[0]`.'),
    target: z.string().min(1).describe('A path such as `rows[{{index}}]`; `rows[]` adds to the list.'),
    mergeStrategy: z.record(z.string(), z.enum(STRATEGIES)).optional().describe('By key.'),
    defaultMergeStrategy: z.enum(STRATEGIES).optional().describe('Default "overwrite".'),
  }),
  check: ({ target }) => (keysOf(target).length > 0 ? undefined : 'give "target" a name, as in "rows[]".'),
  writes: ({ target }) => keysOf(target).slice(0, 1),
  async run({ source, target, mergeStrategy = {}, defaultMergeStrategy = 'overwrite' }, context) {
    const { memory } = context.run;
    const value = structuredClone(memory.read(source, context.scope.locals));
    if (value === undefined) return context.warn('step_skipped', `Nothing is named "${source}" to merge.`);

    const strategyOf = (key: string): Strategy =>
      (valueAt(mergeStrategy, [key]) as Strategy | undefined) ?? defaultMergeStrategy;
    const [name = '', ...keys] = keysOf(target);
    const merge = (old: unknown): unknown =>
      target.endsWith('[]') ? [...asList(old), value] : merged(old, value, strategyOf, defaultMergeStrategy);
    memory.write(name, updated(memory.read(name), keys, merge));
  },
});

/** A copy of `root` with the value at `keys` changed. What is missing on the way is made. */
function updated(root: unknown, [key, ...rest]: string[], change: (old: unknown) => unknown): unknown {
  if (key === undefined) return change(root);
  const isIndex = /^\d+$/.test(key);
  const container = root ?? (isIndex ? [] : {});
  const value = updated(valueAt(container, [key]), rest, change);
  if (isRecord(container)) return { ...container, [key]: value };
  if (!Array.isArray(container) || !isIndex || Number(key) > container.length + MAX_GAP)
    throw stepFailed(`The target cannot hold "${key}". Check its path against the data.`);
  const length = Math.max(container.length, Number(key) + 1);
  return Array.from({ length }, (_, index) => (index === Number(key) ? value : (container[index] ?? null)));
}

function merged(
  old: unknown,
  value: unknown,
  strategyOf: (key: string) => Strategy,
  whole: Strategy,
): unknown {
  const joinsLists = whole === 'append' || whole === 'union';
  const byPosition = Array.isArray(value) && Array.isArray(old ?? []) && !joinsLists;
  if (!byPosition && !(isRecord(value) && isRecord(old ?? {}))) return combined(old, value, whole);
  const result = structuredClone(old ?? (byPosition ? [] : {})) as object;
  for (const [key, item] of Object.entries(value)) {
    const outcome = combined(valueAt(result, [key]), item, strategyOf(key));
    if (outcome !== undefined) put(result, key, outcome);
  }
  return result;
}

function combined(old: unknown, value: unknown, strategy: Strategy): unknown {
  if (strategy === 'ignore') return old;
  if (strategy === 'append') return [...asList(old), ...asList(value)];
  if (strategy === 'overwrite' || !Array.isArray(old)) return value;
  if (!Array.isArray(value)) return old;
  return [...old, ...value].filter(
    (item, index, all) => all.findIndex((other) => isDeepStrictEqual(other, item)) === index,
  );
}

function asList(value: unknown): unknown[] {
  return value === undefined || value === null ? [] : [value].flat();
}
