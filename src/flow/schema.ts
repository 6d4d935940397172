import { z } from 'zod';
import { lazy } from '../core/index.js';
import { MAX_DURATION_MS, MAX_STEPS, MAX_STEPS_IN_LIST } from './limits.js';
import type { NestedSteps, Step } from './step.js';
import { STEPS } from './steps/index.js';

/** A step as a file or a caller writes it. */
export type StepInput = z.input<ReturnType<(typeof STEPS)[number]['schema']>>;

export const DEBUG_MODES = ['none', 'start', 'end', 'all'] as const;

/** Built on first use, since most commands never see a step. */
export const stepSchema: z.ZodType<Step, StepInput> = z.lazy(() => anyStep()).meta({ id: 'step' });

export const stepsSchema = z.array(stepSchema).max(MAX_STEPS_IN_LIST);

export const actionsSchema = stepsSchema.describe('Steps to run in the browser before the page is read.');

const anyStep = lazy((): z.ZodType<Step, StepInput> => {
  const [first, ...others] = STEPS;
  const nested = stepsSchema as unknown as NestedSteps;
  return z.discriminatedUnion('type', [first.schema(nested), ...others.map((step) => step.schema(nested))]);
});

/** The options of a run that are plain data and name no path, so that any caller may set them. */
export const runOptionsSchema = z.strictObject({
  timeoutMs: z
    .int()
    .min(1)
    .max(MAX_DURATION_MS)
    .optional()
    .describe("For the whole run, in place of the file's."),
  maxSteps: z
    .int()
    .min(1)
    .max(MAX_STEPS)
    .optional()
    .describe('Steps that the run may carry out, loops included.'),
  humanPaced: z.boolean().optional().describe("Type and move the pointer at a person's pace."),
  strict: z.boolean().optional().describe('If false, a page of a form that fails is only a warning.'),
  debug: z.enum(DEBUG_MODES).optional().describe('When to take screenshots. Any but "none" keeps logs too.'),
});

/** With the options that only someone on the same machine may set. */
export const localRunOptionsSchema = runOptionsSchema.extend({
  outputDir: z
    .string()
    .min(1)
    .optional()
    .describe('Write artifacts here, in place of keeping them in memory.'),
  fallbackDir: z
    .string()
    .min(1)
    .optional()
    .describe('Write here the artifacts that no other folder is named for.'),
  flowDir: z.string().min(1).optional().describe('Look for uploads here too.'),
  debugFolders: z.array(z.string().min(1)).optional().describe('Folders that a debug mode keeps a copy of.'),
  trace: z
    .string()
    .min(1)
    .optional()
    .describe('Write a Playwright trace to this file. It records passwords.'),
});

export type RunOptions = z.output<typeof runOptionsSchema>;
export type LocalRunOptions = z.output<typeof localRunOptionsSchema>;
