import { z } from 'zod';
import { selector } from '../language/step.js';

const MAX_FALLBACKS = 20;
const DATA_TYPES = ['string', 'text', 'number', 'money', 'date', 'boolean', 'url'] as const;

/** A field as flow files write it. */
export type FlowField =
  | string
  | string[]
  | {
      selector?: string | string[];
      type?: 'css' | 'xpath' | 'regex' | Exclude<(typeof DATA_TYPES)[number], 'string'>;
      attribute?: string;
      source?: 'text' | 'html' | 'outerHtml' | 'markdown';
      multiple?: boolean;
      fields?: FlowFields;
      pattern?: string;
      flags?: string;
      group?: number;
      dataType?: (typeof DATA_TYPES)[number];
      language?: string;
      defaultValue?: unknown;
      continueOnError?: boolean;
      optional?: boolean;
      required?: boolean;
      description?: string;
    };

export type FlowFields = Record<string, FlowField>;

export const selectors = (): z.ZodType<string | string[], string | string[]> =>
  z.union([selector(), z.array(selector()).min(1).max(MAX_FALLBACKS)]);

export const sourceField = (): z.ZodOptional<
  z.ZodEnum<{ [K in 'text' | 'html' | 'outerHtml' | 'markdown']: K }>
> => z.enum(['text', 'html', 'outerHtml', 'markdown']).optional().describe('What to read of the element.');

export function flowFields(): z.ZodType<FlowFields, FlowFields> {
  const longForm = z.strictObject({
    selector: selectors().optional().describe('A selector, "self", or a list to try in order.'),
    type: z.enum(['css', 'xpath', 'regex', 'text', 'number', 'money', 'date', 'boolean', 'url']).optional(),
    attribute: z.string().min(1).optional(),
    source: sourceField(),
    multiple: z.boolean().optional(),
    fields: z.lazy(() => fields).optional(),
    pattern: z
      .string()
      .optional()
      .describe("Runs over the match's text or, with no selector, the parent's HTML."),
    flags: z.string().optional(),
    group: z.int().min(0).optional().describe('Default 0, the whole match.'),
    dataType: z.enum(DATA_TYPES).optional(),
    language: z.string().optional().describe('How numbers and dates are written, such as "de".'),
    defaultValue: z.unknown().optional().describe('The value where nothing matches.'),
    continueOnError: z.boolean().optional().describe('Give null where nothing matches.'),
    optional: z.boolean().optional().describe('The same as `continueOnError`.'),
    required: z.boolean().optional().describe('If false, the same as `continueOnError`.'),
    description: z.string().optional(),
  });
  const listError = 'write fields as an object, by name: { "title": { "selector": "h1" } }.';
  const fields: z.ZodType<FlowFields, FlowFields> = z
    .record(z.string(), z.union([selector(), z.array(selector()).min(1).max(MAX_FALLBACKS), longForm]), {
      error: (issue) => (Array.isArray(issue.input) ? listError : undefined),
    })
    .meta({ id: 'fields' });
  return fields;
}
