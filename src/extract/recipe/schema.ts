import { z } from 'zod';
import { checkSelector } from '../../content/index.js';
import { languageSchema, reported } from '../fields/schema.js';
import { MAX_FALLBACKS, MAX_FIELDS, MAX_NAMES, MAX_SELECTOR_LENGTH } from '../limits.js';

/** The layout of the file. A recipe's own `version` counts how often it was mended. */
export const RECIPE_FORMAT = 1;
export const KINDS = ['money', 'date', 'number', 'quantity', 'code', 'link', 'words'] as const;

const words = z.string().min(1).max(500);
const css = z
  .string()
  .max(MAX_SELECTOR_LENGTH)
  .superRefine((selector, context) => reported(context, [], () => checkSelector(selector)));

const ruleSchema = z
  .strictObject({
    label: words.optional().describe('Read what follows this text.'),
    inline: z.boolean().optional().describe("The value starts on the label's own line."),
    column: words.optional().describe('Read the table cell under this heading.'),
    selector: css
      .optional()
      .describe('Read this element. With a label, it lies after the label or around both.'),
    attribute: words.optional(),
    json: words.optional().describe('Read this path of the JSON in a script, such as Product.offers.price.'),
    part: z
      .enum(['line', 'text', 'all'])
      .optional()
      .describe('Divide what was found into lines or text nodes.'),
    nth: z
      .int()
      .optional()
      .describe('Take this match, from 0, or from the end if negative. A list starts at it.'),
    of: z.int().min(1).optional().describe('How many matches the examples had.'),
    byShape: z.boolean().optional().describe("Take the match that has the field's shape."),
    prefix: words.optional().describe('The text must start with this, which is dropped.'),
    suffix: words.optional().describe('The text must end with this, which is dropped.'),
    after: words.optional().describe('Drop the text up to and including this.'),
    before: words.optional().describe('Drop the text from this on.'),
    split: words.optional().describe('Divide the text at this.'),
    slice: z.array(z.int()).min(1).max(2).optional().describe('Keep these divisions, as Array.slice would.'),
  })
  .refine(
    ({ label, column, selector, json, part }) => label || column || selector || json || part,
    'give a label, a column, a selector or a json path.',
  );

const shapeSchema = z.strictObject({
  kinds: z.array(z.enum(KINDS)).min(1),
  length: z.tuple([z.int().min(0), z.int().min(0)]).describe('The shortest and the longest example.'),
  format: words.optional().describe('What the examples shared: 9 stands for a number and A for words.'),
});

const rulesSchema = z.array(ruleSchema).max(MAX_FALLBACKS);

const valueFieldSchema = z.strictObject({
  type: z.enum(['text', 'number', 'date', 'boolean', 'url', 'currency']).default('text'),
  language: languageSchema.optional(),
  dayOnly: z.boolean().optional().describe("Drop a date's time."),
  multiple: z.boolean().optional(),
  optional: z.boolean().optional().describe('An example lacked this value.'),
  rules: rulesSchema.describe('Tried in order.'),
  spares: rulesSchema.optional().describe('Tried only after a redesign.'),
  shape: shapeSchema.optional(),
  path: css.optional().describe('Where the value stood in the examples.'),
  knownNames: z
    .array(words)
    .max(MAX_NAMES)
    .optional()
    .describe("The examples' labels and classes that resemble this field's."),
});

const itemsSchema = z.strictObject({
  label: words.optional().describe('The list follows this text.'),
  selector: css,
  skip: z.int().min(1).optional().describe('Leading matches that are not items, such as a heading row.'),
  extend: z.boolean().optional().describe('An item runs on through its siblings, up to the next item.'),
});

export type Rule = z.output<typeof ruleSchema>;
export type Shape = z.output<typeof shapeSchema>;
export type Items = z.output<typeof itemsSchema>;
export type ValueField = z.output<typeof valueFieldSchema>;

/** An object or, with `items`, a list of objects. */
export type GroupField = {
  items?: Items;
  spareItems?: Items;
  optional?: boolean;
  fields: Record<string, RecipeField>;
};
export type RecipeField = ValueField | GroupField;

const groupShape = {
  items: itemsSchema.optional(),
  spareItems: itemsSchema.optional().describe('Tried only after a redesign.'),
  optional: z.boolean().optional(),
  fields: z
    .record(
      z.string(),
      z.lazy((): z.ZodType<RecipeField> => z.union([valueFieldSchema, z.strictObject(groupShape)])),
    )
    .refine((fields) => Object.keys(fields).length <= MAX_FIELDS, `name at most ${MAX_FIELDS} fields.`),
};

export const recipeSchema = z.strictObject({
  format: z.literal(
    RECIPE_FORMAT,
    `this is not a recipe of format ${RECIPE_FORMAT}. Write one with "gannet learn".`,
  ),
  version: z.int().min(1),
  ...groupShape,
  template: z
    .strictObject({ selectors: z.array(css).max(MAX_NAMES), labels: z.array(words).max(MAX_NAMES) })
    .optional()
    .describe('What every example had, in order. A page that lacks much of it has been redesigned.'),
});

export type Recipe = z.output<typeof recipeSchema>;
export type Template = NonNullable<Recipe['template']>;

export function isGroup(field: RecipeField): field is GroupField {
  return 'fields' in field;
}
