import { z } from 'zod';
import { fieldsSchema, languageSchema, selectorsSchema } from './fields/schema.js';
import { type ModelSpec, modelSpecSchema } from './model/schema.js';
import { presetSpecSchema } from './presets/schema.js';
import { recipeSchema } from './recipe/schema.js';

export type { Evidence, Extraction } from './evidence.js';
export { type Field, type Fields, fieldSchema, fieldsSchema, type LongField } from './fields/schema.js';
export {
  type Extracted,
  type ModelLesson,
  type ModelSpec,
  modelLessonSchema,
  promptSchema,
} from './model/schema.js';
export type { MarkedBusiness, MarkedReview, MarkedReviews } from './presets/reviews/shape.js';
export { PRESET_NAMES, type PresetName } from './presets/schema.js';
export { type ExamplePage, examplesSchema } from './recipe/examples.js';
export { type Recipe, recipeSchema } from './recipe/schema.js';
export type { DatePrecision } from './values/moment.js';

export const fieldsSpecSchema = z.strictObject({
  fields: fieldsSchema.describe('What to read, by name: ".price", "a@href", an XPath or the long form.'),
  itemSelector: selectorsSchema.optional().describe('Read the fields within each match, giving a list.'),
  language: languageSchema.optional(),
});

const recipeSpecSchema = z.strictObject({
  recipe: recipeSchema.describe('A recipe that `learn` wrote.'),
});

/** The `extract` option. */
export const extractSchema = z.union([fieldsSpecSchema, presetSpecSchema, recipeSpecSchema, modelSpecSchema]);

/** The kinds that need no model. */
export type ExtractSpec = Exclude<z.output<typeof extractSchema>, ModelSpec>;

export function isModelSpec(spec: ExtractSpec | ModelSpec): spec is ModelSpec {
  return 'schema' in spec || 'prompt' in spec;
}
