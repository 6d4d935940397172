import { z } from 'zod';
import { patternSchema } from '../../core/index.js';
import { durationSchema, frameSchema, retrySchema, selectorSchema } from './common-schema.js';

const readingSchema = z.strictObject({
  selector: selectorSchema,
  attribute: z.string().min(1).nullish().describe('The attribute to read; by default, the text.'),
  regex: patternSchema.nullish().describe('Keeps its first group, or else its whole match.'),
  multiple: z.boolean().nullish().describe('Give a list of every match.'),
  iframe_selector: frameSchema,
  retry_config: retrySchema,
});

const nestedFieldSchema = z.discriminatedUnion('output_format', [
  z.strictObject({
    output_format: z.literal('paired_dict'),
    key_field: z.string().describe('The list that gives the keys.'),
    value_field: z.string().describe('The list that gives the values.'),
  }),
  z.strictObject({
    output_format: z.literal('object_list'),
    fields: z.record(z.string(), z.string()).describe('For each property, the list that gives it.'),
  }),
]);

export const extractionSchema = z.strictObject({
  fields: z.record(z.string(), readingSchema),
  nested_fields: z.record(z.string(), nestedFieldSchema).nullish().describe('Joins lists by position.'),
  retry_config: retrySchema,
});

const namedReadingSchema = readingSchema.extend({
  name: z.string().min(1).describe('The key in the result.'),
  wait_before_ms: durationSchema.nullish(),
  click_before: selectorSchema.nullish().describe('What to click first, such as a tab that shows the value.'),
  force_click: z.boolean().nullish(),
  wait_after_click_ms: durationSchema.nullish(),
  dismiss_modal_selector: selectorSchema.nullish().describe('What to click afterwards.'),
});

/** On a step, extraction is a list of named readings; the final page's shape is taken too. */
export const pageExtractionSchema = z.union([z.array(namedReadingSchema), extractionSchema]);

export type Reading = z.output<typeof readingSchema>;
export type NamedReading = z.output<typeof namedReadingSchema>;
export type NestedField = z.output<typeof nestedFieldSchema>;
export type Extraction = z.output<typeof extractionSchema>;
export type PageExtraction = z.output<typeof pageExtractionSchema>;
