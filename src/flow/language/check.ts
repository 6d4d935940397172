import { formatPath, type Problem, suggest } from '../../core/index.js';
import type { Advisor } from '../advisor.js';
import { faultsOf } from '../extraction/dialect.js';
import type { FlowFields } from '../extraction/field-schema.js';
import { keysOf, type Values, valueNamed } from '../runtime/memory.js';
import { runnerOf } from '../steps/index.js';
import { holdsSteps, placeholdersOf, selectorsOf } from '../templates/placeholders.js';
import { selectorFault } from './selector-fault.js';
import type { Step } from './step.js';

type Placed = { step: Step & Values; path: string; provided: readonly string[] };

const EXPRESSION = /[()+*|?=]/;

/** Every step of a list, nested ones included, with its path and the names that loops around it give. */
export function* walkSteps(
  steps: readonly Step[],
  path: string,
  provided: readonly string[] = [],
): Generator<Placed> {
  for (const [index, step] of steps.entries()) {
    const own = `${path}[${index}]`;
    yield { step: step as Step & Values, path: own, provided };
    const inner = [...provided, ...(runnerOf(step.type).provides ?? [])];
    for (const [key, nested] of Object.entries(step))
      if (holdsSteps(key) && Array.isArray(nested)) yield* walkSteps(nested, `${own}.${key}`, inner);
  }
}

/** What a schema cannot see: names without a value, jumps to nowhere, and selectors that cannot be read. */
export function checkSteps(steps: readonly Step[], path: string, variables: Values): Problem[] {
  const all = [...walkSteps(steps, path)];
  const written = all.flatMap(({ step }) => runnerOf(step.type).writes?.(step) ?? []);
  return all.flatMap((placed) => [
    ...missingNames(placed.step, placed.path, variables, [...written, ...placed.provided]),
    ...brokenSelectors(placed),
    ...brokenFields(placed),
    ...brokenJump(placed, steps.length),
  ]);
}

/** Rejects with `model_unavailable` before the first step, if a later one cannot do without a model. */
export async function checkModel(steps: readonly Step[], advisor: Advisor | undefined): Promise<void> {
  const isNeeded = [...walkSteps(steps, '')].some(
    ({ step }) => step.itemPrompt !== undefined && !step.optional && !step.continueOnError,
  );
  if (isNeeded) await advisor?.open();
}

/** `others` are the names that get their values during the run. */
export function missingNames(
  holder: object,
  base: string,
  variables: Values,
  others: string[] = [],
): Problem[] {
  const isMadeUpLater = others.some((name) => name.includes('{{'));
  return placeholdersOf(holder).flatMap(({ name, path }) => {
    const [root = ''] = keysOf(name);
    if (valueNamed(variables, name) !== undefined || others.includes(root) || others.includes(name))
      return [];
    const problem = (message: string): Problem[] => [
      { path: formatPath(base ? [base, ...path] : path), message },
    ];
    if (EXPRESSION.test(name))
      return problem(
        `{{${name}}} is an expression, and only names are filled in. Pass the value as a variable, or work it out in an executeScript step with a "name".`,
      );
    if (isMadeUpLater) return [];
    const known = [...namesIn(variables), ...others];
    const hint = known.length > 0 ? ` ${suggest(name, known)}` : '';
    return problem(`{{${name}}} has no value. Add it to the variables.${hint}`);
  });
}

function namesIn(values: object, prefix = ''): string[] {
  return Object.entries(values).flatMap(([key, value]) =>
    typeof value === 'object' && value !== null && !Array.isArray(value) && prefix === ''
      ? namesIn(value, `${key}.`)
      : [prefix + key],
  );
}

function brokenSelectors({ step, path }: Placed): Problem[] {
  return selectorsOf(step).flatMap(({ selector, path: keys }) => {
    const fault = selectorFault(selector);
    return fault ? [{ path: formatPath([path, ...keys]), message: `"${selector}" ${fault}` }] : [];
  });
}

function brokenFields({ step, path }: Placed): Problem[] {
  if (step.type !== 'extract' || !step.fields) return [];
  return faultsOf(step.fields as FlowFields).map((fault) => ({
    path: formatPath([path, 'fields', ...fault.path]),
    message: fault.message,
  }));
}

function brokenJump({ step, path }: Placed, count: number): Problem[] {
  if (step.type !== 'gotoStep' || Number(step.step) <= count) return [];
  return [
    { path: `${path}.step`, message: `there is no step ${step.step}. Give a number from 1 to ${count}.` },
  ];
}
