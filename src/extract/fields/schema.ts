import { z } from 'zod';
import { compilePattern, GannetError } from '../../core/index.js';
import { MAX_FALLBACKS, MAX_FIELDS, MAX_SELECTOR_LENGTH } from '../limits.js';
import { compileSelector } from './selector.js';

export const VALUE_TYPES = ['text', 'number', 'money', 'date', 'boolean', 'url'] as const;
export type ValueType = (typeof VALUE_TYPES)[number];

/** Flow files say with `type` how to find a value, and with `dataType` what it is. */
const STRATEGIES = ['css', 'xpath', 'regex'] as const;

export type LongField = {
  selector?: string | string[];
  attribute?: string;
  source?: 'text' | 'html' | 'outerHtml' | 'markdown';
  multiple?: boolean;
  fields?: Fields;
  pattern?: string;
  flags?: string;
  group?: number;
  type?: ValueType | (typeof STRATEGIES)[number];
  dataType?: ValueType;
  language?: string;
  defaultValue?: unknown;
  optional?: boolean;
};

/** A selector, selectors to try in order, or the long form. */
export type Field = string | string[] | LongField;
export type Fields = Record<string, Field>;

const selectorText = z.string().max(MAX_SELECTOR_LENGTH, { abort: true });
const selectorList = z.array(selectorText).min(1).max(MAX_FALLBACKS);

/** One selector, or several to try in order. */
export const selectorsSchema = z
  .union([selectorText, selectorList])
  .superRefine((selector, context) => checkSelectors(selector, false, context, []));

export const languageSchema = z
  .string()
  .regex(/^[a-z]{2,3}(?:[-_][a-z\d]{2,8})*$/i, 'expected a language tag such as "de" or "en-GB".')
  .describe("How numbers and dates are written, such as de or en-GB. By default the page's own language.");

const longFieldSchema = z
  .strictObject({
    selector: z
      .union([selectorText, selectorList])
      .optional()
      .describe('CSS, CSS@attribute, XPath or "self". A list is tried in order.'),
    attribute: z.string().min(1).optional().describe('Read this attribute in place of the text.'),
    source: z
      .enum(['text', 'html', 'outerHtml', 'markdown'])
      .optional()
      .describe('What to read of the element.'),
    multiple: z.boolean().optional().describe('Give a list of every match.'),
    fields: z
      .lazy(() => fieldsSchema)
      .optional()
      .describe('Read these inside the match, giving an object.'),
    pattern: z.string().optional().describe('A regular expression that picks part of the text.'),
    flags: z
      .string()
      .regex(/^[gimsu]*$/, 'use only the flags i, m, s and u.')
      .optional(),
    group: z.int().min(0).optional().describe("The pattern's group. By default the first, if it has one."),
    type: z
      .enum([...VALUE_TYPES, ...STRATEGIES])
      .optional()
      .describe('What to turn the text into.'),
    dataType: z.enum(VALUE_TYPES).optional().describe('The value type, where type is css, xpath or regex.'),
    language: languageSchema.optional(),
    defaultValue: z.unknown().optional().describe('The value when the page has none.'),
    optional: z.boolean().optional().describe('Give no warning when nothing matches.'),
  })
  .superRefine(checkField);

export const fieldSchema: z.ZodType<Field, Field> = z
  .union([selectorText, selectorList, longFieldSchema])
  .superRefine((field, context) => {
    if (typeof field === 'string' || Array.isArray(field)) checkSelectors(field, false, context, []);
  });

export const fieldsSchema: z.ZodType<Fields, Fields> = z
  .record(z.string(), fieldSchema)
  .refine((fields) => Object.keys(fields).length > 0, 'name at least one field, as in { "title": "h1" }.')
  .refine((fields) => Object.keys(fields).length <= MAX_FIELDS, `name at most ${MAX_FIELDS} fields.`);

function checkField(field: LongField, context: z.RefinementCtx): void {
  const { selector, pattern, fields } = field;
  const refuse = (keys: (keyof LongField)[], message: string): void => {
    for (const key of keys)
      if (field[key] !== undefined) context.addIssue({ code: 'custom', path: [key], message });
  };
  const hasValueType = VALUE_TYPES.some((type) => type === field.type);

  if (selector !== undefined) checkSelectors(selector, field.type === 'xpath', context, ['selector']);
  else if (!(pattern || fields || field.attribute || field.source))
    context.addIssue({ code: 'custom', message: 'give a selector, a pattern or fields.' });

  if (pattern !== undefined) reported(context, ['pattern'], () => checkPattern(pattern, field));
  else refuse(field.type === 'regex' ? ['type'] : ['flags', 'group'], 'needs a pattern. Add one.');

  if (fields) {
    const unused: (keyof LongField)[] = ['attribute', 'source', 'pattern', 'dataType'];
    refuse(
      hasValueType ? [...unused, 'type'] : unused,
      'does not go with "fields". Move it into one of them.',
    );
  }
  if (hasValueType) refuse(['dataType'], 'repeats "type". Keep one of them.');
  if (field.attribute && field.source !== 'text')
    refuse(['source'], 'does not go with "attribute". Keep one.');
}

function checkPattern(pattern: string, { flags, group = 0 }: LongField): void {
  compilePattern(pattern, flags);
  const groups = (compilePattern(`|${pattern}`, flags).match('')?.length ?? 1) - 1;
  if (group > groups)
    throw new GannetError('invalid_request', `has no group ${group}. Put ( ) around the part.`);
}

function checkSelectors(
  selectors: string | string[],
  isXPath: boolean,
  context: z.RefinementCtx,
  path: string[],
): void {
  for (const selector of [selectors].flat())
    reported(context, path, () => compileSelector(selector, isXPath));
}

/** Turns a check that throws into an issue of the schema. */
export function reported(context: z.RefinementCtx, path: string[], check: () => unknown): void {
  try {
    check();
  } catch (error) {
    if (!(error instanceof GannetError)) throw error;
    context.addIssue({ code: 'custom', path, message: error.message });
  }
}
