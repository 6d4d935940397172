import { z } from 'zod';
import type { StepContext } from '../runtime/context.js';
import { type CommonFields, commonFields, type NestedSteps, type Step } from './step.js';

type Shape<Type extends string, Fields> = Omit<CommonFields, keyof Fields> &
  Fields & { type: z.ZodLiteral<Type> };

type Schema<Type extends string, Fields extends z.ZodRawShape> = z.ZodObject<
  Shape<Type, Fields>,
  z.core.$strict
>;

/** What the interpreter needs to know of a kind of step. */
export type StepRunner<Checked = Step> = {
  /** The step's name, then its other spellings. */
  types: readonly string[];
  /** The step cannot submit anything, so a run that did nothing else may be repeated. */
  readOnly?: boolean;
  defaultTimeoutMs?: number;
  /** The names in the run's data that the step writes. */
  writes?(step: Checked): string[];
  /** The names that only its nested steps can read. */
  provides?: readonly string[];
  /** `step` comes with its `{{placeholders}}` filled in, except in nested steps. */
  run(step: Checked, context: StepContext): Promise<void>;
};

type Specification<Type extends string, Fields extends z.ZodRawShape, Checked> = StepRunner<Checked> & {
  types: readonly [Type, ...Type[]];
  summary: string;
  /** A function, so that importing a step builds no schema. Keys of nested steps end in "steps". */
  fields(steps: NestedSteps): Fields;
  /** Says what is wrong with a combination of keys, and how to mend it. */
  check?(step: Checked): string | undefined;
};

export type StepDefinition<Type extends string, Fields extends z.ZodRawShape> = StepRunner & {
  schema(steps: NestedSteps): Schema<Type, Fields>;
};

/** Defines a step of the language. `steps/index.ts` lists them. */
export function defineStep<const Type extends string, Fields extends z.ZodRawShape>(
  specification: Specification<Type, Fields, z.output<Schema<Type, Fields>>>,
): StepDefinition<Type, Fields> {
  const { types, summary, fields, check } = specification;
  const shape = (steps: NestedSteps): z.ZodRawShape => ({
    type: z.literal(types),
    ...commonFields(),
    ...fields(steps),
  });
  const schema = (steps: NestedSteps): Schema<Type, Fields> =>
    (z.strictObject(shape(steps), { error: explainOptions }) as Schema<Type, Fields>)
      .superRefine((step, context) => {
        const message = check?.(step);
        if (message) context.addIssue({ code: 'custom', message });
      })
      .describe(summary);
  return { ...(specification as unknown as StepRunner), schema };
}

/** The nearest name, "optional", would mislead. */
function explainOptions(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code !== 'unrecognized_keys' || issue.keys.join() !== 'options') return undefined;
  return 'a step has no "options". Remove it, and wait with "waitFor" or a wait step where that is needed.';
}
