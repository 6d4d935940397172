import { z } from 'zod';
import { isRecord } from '../../core/index.js';
import { MAX_EXAMPLES, MAX_FIELDS } from '../limits.js';

const recordSchema = z
  .record(z.string(), z.json())
  .refine((record) => Object.keys(record).length <= MAX_FIELDS, `give at most ${MAX_FIELDS} values.`);

const exampleSchema = z.strictObject({
  url: z
    .string()
    .trim()
    .min(1)
    .describe("The page's address. In the library and the CLI, it may name a saved page."),
  data: z
    .union([recordSchema, z.array(recordSchema)])
    .describe('The values wanted from it; for a list, its first few items.'),
  html: z.string().optional().describe('The page itself, which is then not fetched.'),
  baseUrl: z.url().optional().describe('Where a saved page came from, to make its links absolute.'),
});

export type ExamplePage = z.input<typeof exampleSchema>;

/** The list, or an object that holds it as `examples`. */
export const examplesSchema = z.preprocess(
  (input) => (isRecord(input) && Object.keys(input).join() === 'examples' ? input.examples : input),
  z
    .array(exampleSchema)
    .min(1, 'give at least one, as in [{ "url": "page.html", "data": { "title": "…" } }].')
    .max(MAX_EXAMPLES, `give at most ${MAX_EXAMPLES}. Keep those that differ most.`)
    .refine(
      (all) => new Set(all.map(({ data }) => Array.isArray(data))).size <= 1,
      'make every "data" an object, or every one a list.',
    )
    .refine(
      (all) => all.length === 0 || all.some(({ data }) => Object.keys(data).length > 0),
      'put the wanted values in "data".',
    ),
);
