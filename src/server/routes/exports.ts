import { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import type { Gannet } from '../../gannet.js';
import { FILE_FORMATS, type Jobs, type StreamFormat } from '../../jobs/index.js';
import { bucketExportOptionsSchema } from '../../jobs/schema.js';
import type { Api } from '../api.js';
import { idParams, time } from '../shapes.js';

const formatSchema = bucketExportOptionsSchema.pick({ format: true });

const bucketExportSchema = z
  .object({ url: z.string(), format: z.string(), size: z.int(), expiresAt: time })
  .meta({ id: 'BucketExport' });

type Export = { id: string; format: StreamFormat };

const config = { scope: 'read' } as const;
const tags = ['Jobs'];
const produces = Object.values(FILE_FORMATS).map(({ type }) => type);

export function exportRoutes(api: Api, gannet: Gannet): void {
  api.get(
    '/v1/jobs/:id/export',
    {
      config,
      schema: {
        summary: "Download a job's results so far",
        tags,
        params: idParams,
        querystring: formatSchema,
        produces,
      },
    },
    ({ jobs, params, query }, reply) => sendExport(reply, jobs, { ...params, ...query }),
  );

  api.post(
    '/v1/jobs/:id/export/link',
    {
      config,
      schema: {
        summary: 'Make a link to the export that needs no key',
        description: 'A browser can save it straight to disk. It can be opened for a minute.',
        tags,
        params: idParams,
        body: formatSchema.nullish(),
        response: { 200: z.object({ path: z.string(), expiresAt: time }) },
      },
    },
    async ({ jobs, params, body, credential }) => {
      const errand: Export = { id: (await jobs.get(params.id)).id, ...formatSchema.parse({ ...body }) };
      const { ticket, expiresAt } = await gannet.access.issueTicket(credential.key, errand);
      // The ticket goes in the query, which is never logged.
      return { path: `/v1/downloads?ticket=${ticket}`, expiresAt };
    },
  );

  api.post(
    '/v1/jobs/:id/export/bucket',
    {
      config,
      schema: {
        summary: 'Write the export to the bucket, and give a link to it there',
        description:
          'The link needs no key, and works for up to a week. A server with no bucket answers 409.',
        tags,
        params: idParams,
        body: bucketExportOptionsSchema.nullish(),
        response: { 200: bucketExportSchema },
      },
    },
    ({ jobs, params, body }) => jobs.exportToBucket(params.id, { ...body }),
  );

  api.get(
    '/v1/downloads',
    {
      config: { scope: 'public' },
      schema: {
        summary: 'Download an export by its link',
        tags,
        querystring: z.strictObject({ ticket: z.string() }),
        produces,
      },
    },
    async ({ query }, reply) => {
      const { caller, errand } = await gannet.access.redeemTicket<Export>(query.ticket);
      return sendExport(reply, gannet.jobsOf(caller), errand);
    },
  );
}

async function sendExport(reply: FastifyReply, jobs: Jobs, { id, format }: Export): Promise<FastifyReply> {
  const chunks = await jobs.encode(id, format);
  return attach(reply, `${id}.${format}`, FILE_FORMATS[format].type).send(
    Readable.from(chunks, { objectMode: false }),
  );
}

export function attach(reply: FastifyReply, name: string, type: string): FastifyReply {
  return reply
    .type(type)
    .header('content-disposition', `attachment; filename="${name.replace(/[^\w. -]/g, '_')}"`);
}
