import { z } from 'zod';
import { patternSchema } from '../../core/index.js';
import { frameSchema, retrySchema, selectorSchema } from './common-schema.js';

const readingSchema = z.strictObject({
  selector: selectorSchema,
  attribute: z.string().min(1).nullish().describe('The attribute to read; by default, the text.'),
  regex: patternSchema.nullish().describe('Keeps its first group, or else its whole match.'),
  multiple: z.boolean().nullish().describe('Give a list of every match.'),
  iframe_selector: frameSchema,
  retry_config: retrySchema,
});

const nestedFieldSchema = z.discriminatedUnion('type', [
  z.strictObject({
    type: z.literal('paired_dict'),
    key_field: z.string().describe('The list that gives the keys.'),
    value_field: z.string().describe('The list that gives the values.'),
  }),
  z.strictObject({
    type: z.literal('object_list'),
    fields: z.record(z.string(), z.string()).describe('For each property, the list that gives it.'),
  }),
]);

export const extractionSchema = z.strictObject({
  fields: z.record(z.string(), readingSchema),
  nested_fields: z.record(z.string(), nestedFieldSchema).nullish().describe('Joins lists by position.'),
  retry_config: retrySchema,
});

/** On a step, extraction is a list of named readings; the final page's shape is taken too. */
export const pageExtractionSchema = z.union([
  z.array(readingSchema.extend({ name: z.string().min(1).describe('The key in the result.') })),
  extractionSchema,
]);

export type Reading = z.output<typeof readingSchema>;
export type NestedField = z.output<typeof nestedFieldSchema>;
export type Extraction = z.output<typeof extractionSchema>;
export type PageExtraction = z.output<typeof pageExtractionSchema>;
