import { z } from 'zod';
import { selectorFault } from '../language/selector-fault.js';
import { MAX_ATTEMPTS, MAX_DURATION_MS, MAX_SELECTOR_LENGTH } from '../limits.js';

// biome-ignore lint/suspicious/noTemplateCurlyInString: this is how the file format spells it.
export const VALUE_PLACEHOLDER = '${value}';

// Optional keys are nullish throughout, since programs that write these files give unset keys as null.

export const selectorSchema = z
  .string()
  .trim()
  .min(1, 'is empty. Give a selector.')
  .max(MAX_SELECTOR_LENGTH)
  .superRefine((selector, context) => {
    const fault = selectorFault(selector);
    if (fault) context.addIssue({ code: 'custom', message: `"${selector}" ${fault}` });
  });

export const durationSchema = z.int().min(0).max(MAX_DURATION_MS);

export const timeoutSchema = z.int().min(1).max(MAX_DURATION_MS);

export const frameSchema = selectorSchema.nullish().describe('The iframe that holds the element.');

export const retrySchema = z
  .strictObject({
    max_attempts: z.int().min(1).max(MAX_ATTEMPTS).describe('Attempts in all; 1 means no retry.'),
    base_delay_ms: durationSchema.nullish().describe('The wait before the first retry.'),
    backoff_multiplier: z
      .number()
      .min(1)
      .max(10)
      .nullish()
      .describe('Each wait over the last; 1.5 by default.'),
  })
  .nullish();

export type RetryConfig = z.output<typeof retrySchema>;
