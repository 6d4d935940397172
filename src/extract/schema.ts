import { z } from 'zod';
import { fieldsSchema, languageSchema, selectorsSchema } from './fields/schema.js';

export type { Evidence, Extraction } from './evidence.js';
export { type Field, type Fields, fieldSchema, fieldsSchema, type LongField } from './fields/schema.js';

export const fieldsSpecSchema = z.strictObject({
  fields: fieldsSchema.describe('What to read, by name: ".price", "a@href", an XPath or the long form.'),
  itemSelector: selectorsSchema.optional().describe('Read the fields within each match, giving a list.'),
  language: languageSchema.optional(),
});

/** The `extract` option. */
export const extractSchema = fieldsSpecSchema;

export type ExtractSpec = z.output<typeof extractSchema>;
