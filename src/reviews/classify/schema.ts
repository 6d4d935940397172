import { z } from 'zod';
import type { Warning } from '../../core/index.js';
import type { Usage } from '../../model/schema.js';
import { type ClassifiedSpan, profileSchema } from '../taxonomy/schema.js';

export const DEFAULT_CONFIDENCE_THRESHOLD = 0.7;

export const classifyOptionsSchema = z.strictObject({
  profile: profileSchema.default('standard'),
  language: z.string().max(35).optional().describe('The language that the review is said to be in.'),
  splitSpans: z.boolean().default(true).describe('If false, the whole review is one span.'),
  includeCausal: z
    .boolean()
    .default(false)
    .describe('Adds the causes that a complaint names. Full profile only.'),
  confidenceThreshold: z
    .number()
    .min(0)
    .max(1)
    .default(DEFAULT_CONFIDENCE_THRESHOLD)
    .describe('A span with less confidence waits for a person.'),
});

export type ClassifyOptions = z.input<typeof classifyOptionsSchema>;
export type ClassifySettings = z.output<typeof classifyOptionsSchema>;

/**
 * `completed`: every span reaches the threshold. `partial`: some do, or a part of the review was not read.
 * `pending_review`: none does.
 */
export type ClassificationStatus = 'completed' | 'partial' | 'pending_review';

export type Classification = {
  status: ClassificationStatus;
  /** Those under the threshold too. They should raise no issue. */
  spans: ClassifiedSpan[];
  warnings: Warning[];
  /** Only where a model was asked. */
  usage?: Usage;
};
