import { z } from 'zod';
import { lazy } from '../../core/index.js';
import { MAX_STEPS_IN_LIST } from '../limits.js';
import { STEPS } from '../steps/index.js';
import type { NestedSteps, Step } from './step.js';

/** A step as a file or a caller writes it. */
export type StepInput = z.input<ReturnType<(typeof STEPS)[number]['schema']>>;

/** Built on first use, since a discovery or a form never sees a step. */
export const stepSchema: z.ZodType<Step, StepInput> = z.lazy(() => anyStep()).meta({ id: 'step' });

export const stepsSchema = z.array(stepSchema).max(MAX_STEPS_IN_LIST);

const anyStep = lazy((): z.ZodType<Step, StepInput> => {
  const [first, ...others] = STEPS;
  const nested = stepsSchema as unknown as NestedSteps;
  return z.discriminatedUnion('type', [first.schema(nested), ...others.map((step) => step.schema(nested))]);
});
