import { z } from 'zod';
import { MAX_ATTEMPTS, MAX_DURATION_MS } from './limits.js';

// Optional keys are nullish throughout, since programs that write these files give unset keys as null.

export const selectorSchema = z.string().trim().min(1, 'is empty. Give a selector.');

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
