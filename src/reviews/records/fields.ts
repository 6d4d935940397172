// The fields that many of the API's requests share. Filters take a query's text as well as plain values.
import { z } from 'zod';
import { DEFAULT_PAGE_LENGTH, MAX_LABEL_CHARACTERS, MAX_NOTE_CHARACTERS, MAX_PAGE_LENGTH } from './limits.js';

export const CODE_FORMAT_PROBLEM = 'Invalid URT code format';

export const label = z
  .string()
  .max(MAX_LABEL_CHARACTERS)
  .refine((text) => !text.includes('\0'), 'it holds a NUL character. Remove it.');

export const note = z.string().max(MAX_NOTE_CHARACTERS);
export const uuid = z.guid('give a UUID.').toLowerCase();
export const day = z.iso.date('give a day such as 2026-01-31.');
export const time = z.iso.datetime();
export const flag = z.union([z.boolean(), z.stringbool()]);

export const codeMatching = (pattern: RegExp, example: string): z.ZodString =>
  z.string().regex(pattern, `${CODE_FORMAT_PROBLEM}. Give a code such as ${example}.`);

/** A query repeats the parameter, or puts commas between the values. */
export function listOf<Item extends z.ZodType>(item: Item): z.ZodType<z.output<Item>[], z.input<Item>[]> {
  const split = (given: z.input<Item>[]): unknown[] =>
    [given].flat().flatMap((value): unknown => (typeof value === 'string' ? value.split(',') : [value]));
  return z.preprocess(split, z.array(item).min(1).max(MAX_PAGE_LENGTH));
}

export const pageShape = {
  cursor: z.string().max(2000).optional().describe('The `pagination.cursor` of the page before.'),
  limit: z.coerce
    .number<number>()
    .int()
    .min(1)
    .max(MAX_PAGE_LENGTH)
    .default(DEFAULT_PAGE_LENGTH)
    .describe('The most entries.'),
};

export const rangeShape = {
  from: day.optional().describe('The first day, in UTC.'),
  to: day.optional().describe('The last day, in UTC.'),
  business_id: label.min(1).optional().describe("Only this business's."),
};

export const inOrder = z.refine<{ from?: string; to?: string }>(
  ({ from, to }) => !from || !to || from <= to,
  {
    path: ['from'],
    error: 'it is after `to`. Swap them.',
  },
);

export const paginationSchema = z
  .object({
    cursor: z.string().optional().describe('Absent on the last page.'),
    has_more: z.boolean(),
    total: z.int().optional(),
    limit: z.int(),
  })
  .meta({ id: 'UrtPagination' });

export type Pagination = z.output<typeof paginationSchema>;
export type Paginated<Entry> = { data: Entry[]; pagination: Pagination };

/** A change that is given as undefined changes nothing. */
export function definedOf<Changes extends object>(changes: Changes): Changes {
  return Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined)) as Changes;
}
