import { z } from 'zod';
import { lazy } from '../../core/index.js';
import { MAX_ATTEMPTS, MAX_DURATION_MS, MAX_SELECTOR_LENGTH } from '../limits.js';

export const milliseconds = (): z.ZodNumber => z.number().min(0).max(MAX_DURATION_MS);

export const selector = (): z.ZodString =>
  z.string().min(1, 'is empty. Give a selector.').max(MAX_SELECTOR_LENGTH);

/** What people type into a page: they write numbers and booleans without quotes. */
export const scalar = (): z.ZodUnion<[z.ZodString, z.ZodNumber, z.ZodBoolean]> =>
  z.union([z.string(), z.number(), z.boolean()]);

/** The keys that every step takes. */
export const commonFields = lazy(() => ({
  name: z.string().min(1).optional().describe('Names the step in reports, and its result in the data.'),
  description: z.string().optional().describe('A note, shown in reports.'),
  iframeSelector: selector().optional().describe('The frame that this one step works in.'),
  optional: z.boolean().optional().describe('Warn and carry on if the step fails.'),
  continueOnError: z.boolean().optional().describe('The same as `optional`.'),
  timeout: milliseconds()
    .optional()
    .describe('Milliseconds for one attempt, not counting nested steps and pauses that were asked for.'),
  retry: z
    .strictObject({
      maxAttempts: z.int().min(1).max(MAX_ATTEMPTS).describe('Attempts in all, the first included.'),
      baseDelayMs: milliseconds().optional().describe('The pause before the first retry. Default 500.'),
      backoffMultiplier: z.number().min(1).max(10).optional().describe('How the pause grows. Default 1.5.'),
    })
    .optional()
    .describe('Try the step again when it fails.'),
}));

export type CommonFields = ReturnType<typeof commonFields>;

/** Any step that has passed its schema. */
export type Step = z.output<z.ZodObject<CommonFields>> & {
  type: string;
  /** Where a compiled step stands in the user's file, such as `steps[1].fields[0]`. Only a `literal` flow's. */
  path?: string;
};

/** The schema of a list of steps inside another step. */
export type NestedSteps = z.ZodType<Step[], (Step & Record<string, unknown>)[]>;
