import { z } from 'zod';
import { accessShape } from '../net/schema.js';
import type { StepInput } from './language/step-schema.js';
import { MAX_DURATION_MS, MAX_STEPS, MAX_STEPS_IN_LIST } from './limits.js';

export type { StepInput };

export const DEBUG_MODES = ['none', 'start', 'end', 'all'] as const;

/** Where a JSON Schema has a definition of this name, that of `stepSchema` may take its place. */
export const ACTION_ID = 'action';

/** Only the outline. The rules of each step come with its code, which `checkActions` loads if there are actions. */
const actionSchema = z.looseObject({ type: z.string() }).meta({ id: ACTION_ID }) as z.ZodType<
  object,
  StepInput
>;

export const actionsSchema = z
  .array(actionSchema)
  .max(MAX_STEPS_IN_LIST)
  .describe('Steps to run in the browser before the page is read.');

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
  ...accessShape,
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
