import { z } from 'zod';
import { invalidFields } from './faults.js';
import { label, type Paginated } from './fields.js';

/** How a list is sorted: the values that place a row in it. */
export type Order<Row, Position> = { schema: z.ZodType<Position>; positionOf(row: Row): Position };

export const LATEST_WRITTEN: Order<{ written_at: number; seq: number }, [number, number]> = {
  schema: z.tuple([z.int(), z.int()]),
  positionOf: ({ written_at, seq }) => [written_at, seq],
};

export const BY_PRIORITY: Order<{ priority: number; id: string }, [number, string]> = {
  schema: z.tuple([z.number(), label]),
  positionOf: ({ priority, id }) => [priority, id],
};

export const BY_NAME: Order<{ name: string; id: string }, [string, string]> = {
  schema: z.tuple([label, label]),
  positionOf: ({ name, id }) => [name, id],
};

/** Without `count`, there is a total only where the first page is also the last. */
export async function pageOf<Row, Position>(
  { cursor, limit }: { cursor?: string; limit: number },
  { schema, positionOf }: Order<NoInfer<Row>, Position>,
  read: (slice: { limit: number; after?: Position }) => Promise<Row[]>,
  count?: () => Promise<number>,
): Promise<Paginated<Row>> {
  const rows = await read({ limit: limit + 1, after: cursor ? positionIn(cursor, schema) : undefined });
  const data = rows.slice(0, limit);
  const last = rows.length > limit ? data.at(-1) : undefined;
  const pagination = {
    cursor: last && Buffer.from(JSON.stringify(positionOf(last))).toString('base64url'),
    has_more: last !== undefined,
    total: cursor || last ? await count?.() : data.length,
    limit,
  };
  return { data, pagination };
}

function positionIn<Position>(cursor: string, schema: z.ZodType<Position>): Position {
  try {
    return schema.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    const message = 'this is no cursor of this list. Pass the `pagination.cursor` of the page before.';
    throw invalidFields('filter', [{ field: 'cursor', message, code: 'INVALID_VALUE' }]);
  }
}
