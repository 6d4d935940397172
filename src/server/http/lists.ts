// Every list is `{ data, next }`, paged by `?limit=&cursor=`.
import { z } from 'zod';
import { DEFAULT_LIST_LENGTH, MAX_LIST_LENGTH } from '../limits.js';

export type List<T> = { data: T[]; next: string | null };

/** The mark lets a cursor of ours be told from any other text. */
const MARK = 'after:';

const positionOf = (cursor: string): string => Buffer.from(cursor, 'base64url').toString();

const cursorOf = (position: string | number): string => Buffer.from(MARK + position).toString('base64url');

function cursorSchema(position: RegExp): z.ZodType<string, string> {
  return z
    .string()
    .refine(
      (cursor) => positionOf(cursor).startsWith(MARK) && position.test(positionOf(cursor).slice(MARK.length)),
      'this is no cursor of this list. Pass the `next` of the page before.',
    )
    .transform((cursor) => positionOf(cursor).slice(MARK.length));
}

const CURSOR = 'The `next` of the page before.';

/** Extend it with a list's filters. The handler gets `cursor` as the position of the last row sent. */
export const listQuery = z.strictObject({
  limit: z.coerce
    .number()
    .int()
    .min(1)
    .max(MAX_LIST_LENGTH)
    .default(DEFAULT_LIST_LENGTH)
    .describe('The most entries.'),
  cursor: cursorSchema(/^\P{Cc}+$/u)
    .optional()
    .describe(CURSOR),
});

/** For rows whose position is a `seq`. */
export const numberedListQuery = listQuery.extend({
  cursor: cursorSchema(/^\d{1,9}$/)
    .transform(Number)
    .optional()
    .describe(CURSOR),
});

export function listSchema<Entry extends z.ZodType>(
  entry: Entry,
): z.ZodObject<{ data: z.ZodArray<Entry>; next: z.ZodNullable<z.ZodString> }> {
  return z.object({
    data: z.array(entry),
    next: z.string().nullable().describe('A cursor, or null at the end.'),
  });
}

/** One page of `rows`, which must go on past `limit` if there are more. `isFull` may end the page sooner. */
export async function listOf<Row>(
  rows: AsyncIterable<Row> | Iterable<Row>,
  limit: number,
  position: (row: Row) => string | number,
  isFull: (added: Row) => boolean = () => false,
): Promise<List<Row>> {
  const data: Row[] = [];
  let last: Row | undefined;
  for await (const row of rows) {
    if (last !== undefined) return { data, next: cursorOf(position(last)) };
    if (data.push(row) === limit || isFull(row)) last = row;
  }
  return { data, next: null };
}
