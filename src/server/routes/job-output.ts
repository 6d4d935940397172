import { z } from 'zod';
import type { Gannet } from '../../gannet.js';
import { itemFilterSchema, logFilterSchema, resultFilterSchema } from '../../jobs/schema.js';
import { LOG_LEVELS } from '../../store/schema.js';
import type { Api } from '../api.js';
import { listOf, listSchema, numberedListQuery } from '../http/lists.js';
import { RESULT_BYTES_PER_PAGE } from '../limits.js';
import { idParams, reasonSchema, resultSchema, time } from '../shapes.js';
import { attach, exportRoutes } from './exports.js';

/** Any other file is sent as plain bytes, so that no browser takes it for a page. */
const IMAGE_TYPES = new Map([
  ['png', 'image/png'],
  ['jpg', 'image/jpeg'],
  ['jpeg', 'image/jpeg'],
]);
const BYTES = 'application/octet-stream';

const itemSchema = z
  .object({
    seq: z.int(),
    url: z.string(),
    depth: z.int(),
    status: z.string(),
    reason: reasonSchema.nullable(),
  })
  .meta({ id: 'Item' });

const logLineSchema = z
  .object({
    seq: z.int(),
    at: time,
    level: z.enum(LOG_LEVELS),
    category: z.string(),
    message: z.string(),
    fields: z.record(z.string(), z.unknown()).optional(),
  })
  .meta({ id: 'LogLine' });

const artifactSchema = z
  .object({ seq: z.int(), url: z.string(), kind: z.string(), name: z.string(), size: z.int() })
  .meta({ id: 'Artifact' });

const config = { scope: 'read' } as const;
const ofJob = { tags: ['Jobs'], params: idParams };
const seqOf = ({ seq }: { seq: number }): number => seq;

export function jobOutputRoutes(api: Api, gannet: Gannet): void {
  api.get(
    '/v1/jobs/:id/results',
    {
      config,
      schema: {
        summary: "List a job's results so far, in the order in which they finished",
        description: 'A page of large results may hold fewer than `limit`.',
        ...ofJob,
        querystring: numberedListQuery.extend(resultFilterSchema.shape),
        response: { 200: listSchema(resultSchema) },
      },
    },
    async ({ jobs, params, query: { limit, cursor, ...filter } }) => {
      let bytes = 0;
      const isFull = ({ size }: { size: number }): boolean => {
        bytes += size;
        return bytes >= RESULT_BYTES_PER_PAGE;
      };
      const { data, next } = await listOf(
        jobs.numberedResults(params.id, { ...filter, after: cursor }),
        limit,
        seqOf,
        isFull,
      );
      return { data: data.map(({ result }) => result), next };
    },
  );

  api.get(
    '/v1/jobs/:id/items',
    {
      config,
      schema: {
        summary: 'List every URL of a job, with its status',
        ...ofJob,
        querystring: numberedListQuery.extend(itemFilterSchema.omit({ after: true }).shape),
        response: { 200: listSchema(itemSchema) },
      },
    },
    ({ jobs, params, query: { limit, cursor, ...filter } }) =>
      listOf(jobs.items(params.id, { ...filter, after: cursor }), limit, seqOf),
  );

  api.get(
    '/v1/jobs/:id/logs',
    {
      config,
      schema: {
        summary: "Read a job's log",
        ...ofJob,
        querystring: numberedListQuery.extend({
          ...logFilterSchema.omit({ after: true }).shape,
          row: z.coerce.number().int().min(1).optional().describe('Only the steps of this row of a flow.'),
        }),
        response: { 200: listSchema(logLineSchema) },
      },
    },
    ({ jobs, params, query: { limit, cursor, ...filter } }) =>
      listOf(jobs.logs(params.id, { ...filter, after: cursor }), limit, seqOf),
  );

  api.get(
    '/v1/jobs/:id/artifacts',
    {
      config,
      schema: {
        summary: 'List the files that a job made',
        ...ofJob,
        querystring: numberedListQuery,
        response: { 200: listSchema(artifactSchema) },
      },
    },
    ({ jobs, params, query }) =>
      listOf(jobs.artifacts(params.id, { after: query.cursor }), query.limit, seqOf),
  );

  api.get(
    '/v1/jobs/:id/artifacts/:seq',
    {
      config,
      schema: {
        summary: 'Download a file that a job made',
        ...ofJob,
        params: idParams.extend({ seq: z.coerce.number().int().min(1).max(1e9) }),
        produces: [...new Set(IMAGE_TYPES.values()), BYTES],
      },
    },
    async ({ jobs, params }, reply) => {
      const { name, bytes } = await jobs.artifact(params.id, params.seq);
      const type = IMAGE_TYPES.get(name.replace(/.*\./s, '').toLowerCase()) ?? BYTES;
      return attach(reply, name, type).send(bytes);
    },
  );
  exportRoutes(api, gannet);
}
