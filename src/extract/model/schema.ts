import { z } from 'zod';
import { jsonSchemaSchema } from '../../model/schema.js';
import { MAX_EXAMPLES, MAX_PROMPT_LENGTH } from '../limits.js';

export const promptSchema = z
  .string()
  .trim()
  .min(1, 'it is empty. Say what you want.')
  .max(MAX_PROMPT_LENGTH);

const modelShape = {
  schema: jsonSchemaSchema.optional().describe('The JSON Schema of the data. A required field may be null.'),
  prompt: promptSchema.optional().describe('What to read, in plain words.'),
  model: z.string().min(1).max(200).optional().describe('One of the models that the operator allows.'),
};

const asksSomething = ({ schema, prompt }: { schema?: unknown; prompt?: unknown }): boolean =>
  schema !== undefined || prompt !== undefined;

export const modelSpecSchema = z
  .strictObject({
    ...modelShape,
    onlyFound: z.boolean().optional().describe('Turn each value that is not found on the page to null.'),
  })
  // Without `abort`, a union would report this in place of a fault in `fields` or `recipe`.
  .refine(asksSomething, { error: 'give fields, a preset, a recipe, a schema or a prompt.', abort: true });

/** Pages to learn a recipe from, and what a model should read on them. */
export const modelLessonSchema = z
  .strictObject({
    urls: z
      .array(z.string().min(1))
      .min(1, 'there are none. Name a page.')
      .max(MAX_EXAMPLES, `name at most ${MAX_EXAMPLES} pages.`),
    ...modelShape,
  })
  .refine(asksSomething, 'give a schema or a prompt, to say what the model should read.');

export type ModelLesson = z.input<typeof modelLessonSchema>;
export type ModelSpec = z.output<typeof modelSpecSchema>;

/** What comes back for a type: at any depth, a required field may be null. */
export type Extracted<T> = T extends readonly unknown[]
  ? { [Index in keyof T]: Extracted<T[Index]> }
  : T extends object
    ? { [Key in keyof T]: Extracted<T[Key]> | (undefined extends T[Key] ? never : null) }
    : T;
