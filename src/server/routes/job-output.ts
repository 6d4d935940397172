import { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { itemFilterSchema, resultFilterSchema } from '../../jobs/schema.js';
import type { Api } from '../api.js';
import { RESULT_BYTES_PER_PAGE } from '../limits.js';
import { listOf, listSchema, numberedListQuery } from '../lists.js';
import { idParams, reasonSchema, resultSchema, time } from '../shapes.js';

const EXPORT_TYPES = {
  jsonl: 'application/x-ndjson',
  json: 'application/json',
  csv: 'text/csv; charset=utf-8',
  zip: 'application/zip',
};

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
    level: z.enum(['debug', 'info', 'warn', 'error']),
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

export function jobOutputRoutes(api: Api): void {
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
    async ({ jobs, params, query: { limit, cursor, status } }) => {
      let bytes = 0;
      const isFull = ({ size }: { size: number }): boolean => {
        bytes += size;
        return bytes >= RESULT_BYTES_PER_PAGE;
      };
      const { data, next } = await listOf(
        jobs.numberedResults(params.id, { status, after: cursor }),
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
        querystring: numberedListQuery.extend({ status: itemFilterSchema.shape.status }),
        response: { 200: listSchema(itemSchema) },
      },
    },
    ({ jobs, params, query: { limit, cursor, status } }) =>
      listOf(jobs.items(params.id, { status, after: cursor }), limit, seqOf),
  );

  const plainList = { ...ofJob, querystring: numberedListQuery };
  api.get(
    '/v1/jobs/:id/logs',
    {
      config,
      schema: { summary: "Read a job's log", ...plainList, response: { 200: listSchema(logLineSchema) } },
    },
    ({ jobs, params, query }) => listOf(jobs.logs(params.id, { after: query.cursor }), query.limit, seqOf),
  );

  api.get(
    '/v1/jobs/:id/artifacts',
    {
      config,
      schema: {
        summary: 'List the files that a job made',
        ...plainList,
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

  api.get(
    '/v1/jobs/:id/export',
    {
      config,
      schema: {
        summary: "Download a job's results so far",
        ...ofJob,
        querystring: z.strictObject({
          format: z
            .enum(['jsonl', 'json', 'csv', 'zip'])
            .default('jsonl')
            .describe('`zip` holds Markdown files.'),
        }),
        produces: Object.values(EXPORT_TYPES),
      },
    },
    async ({ jobs, params: { id }, query: { format } }, reply) => {
      const chunks = await jobs.encode(id, format);
      return attach(reply, `${id}.${format}`, EXPORT_TYPES[format]).send(
        Readable.from(chunks, { objectMode: false }),
      );
    },
  );
}

function attach(reply: FastifyReply, name: string, type: string): FastifyReply {
  return reply
    .type(type)
    .header('content-disposition', `attachment; filename="${name.replace(/[^\w. -]/g, '_')}"`);
}
