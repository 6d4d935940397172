// What the routes of the URT API have in common.
import type { FastifyRequest, FastifySchema } from 'fastify';
import { z } from 'zod';
import { type ReviewDesk, urt } from '../../reviews/index.js';
import { errorSchema, validationErrorSchema } from './errors.js';

export const CLIENT_HEADER = 'x-gannet-client';

export type DeskOf = (request: FastifyRequest) => Promise<ReviewDesk>;

export const read = { scope: 'read' } as const;
export const submit = { scope: 'submit' } as const;

type Operation = Pick<FastifySchema, 'operationId' | 'summary' | 'tags' | 'headerNotes' | 'refusals'>;

/** Names the operations of one tag as the contract does. */
export function operationsOf(tag: string): (operationId: string, summary: string) => Operation {
  return (operationId, summary) => ({
    operationId,
    summary,
    tags: [`URT: ${tag}`],
    headerNotes: { [CLIENT_HEADER]: "For an admin key: the client to act for. By default, the key's own." },
    refusals: { 400: validationErrorSchema, '4XX': errorSchema },
  });
}

export function paginated<Entry extends z.ZodType>(
  entry: Entry,
): z.ZodObject<{ data: z.ZodArray<Entry>; pagination: typeof urt.paginationSchema }> {
  return z.object({ data: z.array(entry), pagination: urt.paginationSchema });
}
