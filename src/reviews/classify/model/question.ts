import { z } from 'zod';
import type { Taxonomy } from '../../taxonomy/index.js';
import {
  actionabilitySchema,
  comparativeSchema,
  evidenceSchema,
  intensitySchema,
  specificitySchema,
  temporalSchema,
  valenceSchema,
} from '../../taxonomy/schema.js';

const pointSchema = z.object({
  quote: z.string().describe('The words that make the point, copied exactly.'),
  primary_code: z.string(),
  secondary_codes: z.array(z.string()).nullish().describe('At most two.'),
  valence: valenceSchema,
  intensity: intensitySchema,
  specificity: specificitySchema.nullish(),
  actionability: actionabilitySchema.nullish(),
  temporal: temporalSchema.nullish(),
  evidence: evidenceSchema.nullish(),
  comparative: comparativeSchema.nullish(),
  entity: z.string().nullish().describe('A member of staff by name, or one product, as the review words it.'),
  location: z.string().nullish().describe('A part of the premises, as the review words it.'),
  causal_codes: z.array(z.string()).nullish(),
  confidence: z
    .number()
    .min(0)
    .max(1)
    .describe('The chance that the primary code and the valence are right.'),
});

export const answerSchema = z.object({ spans: z.array(pointSchema) });

export type Point = z.output<typeof pointSchema>;

const TASK = `Classify one customer review, in whatever language it is written.
Split it into spans: the shortest quotes that each make one point. Give them in order, without overlaps, and never translate or correct a quote. Leave out narrative that makes no point; if the review makes none, give it as one V0 span.
Judge what is meant: sarcasm, a wish and a long wait are complaints. Give an entity or a location only where the point is about that one in particular, never for "the food" or "the staff".`;

export function instructionsOf(taxonomy: Taxonomy, withCauses: boolean): string {
  const subcodes = taxonomy.subcodes.map(
    ({ subcode, name, definition, dont_confuse_reason: caution }) =>
      `${subcode} ${name}: ${definition}${caution ? ` (${caution})` : ''}`,
  );
  const causes = taxonomy.causalCodes.map(
    ({ causal_code, name, definition }) => `${causal_code} ${name}: ${definition}`,
  );
  return [
    TASK,
    `Use only these codes:\n${subcodes.join('\n')}`,
    withCauses
      ? `Where the review itself says why something went wrong, give causal_codes, at most one of each prefix:\n${causes.join('\n')}`
      : 'Give no causal_codes.',
  ].join('\n\n');
}
