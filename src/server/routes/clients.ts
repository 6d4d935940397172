import { z } from 'zod';
import { clientLimitsSchema, keyRequestSchema, usageFilterSchema } from '../../access/schema.js';
import type { Gannet } from '../../gannet.js';
import { SCOPES } from '../../store/schema.js';
import type { Api } from '../api.js';
import { listOf, listQuery, listSchema } from '../http/lists.js';
import { idParams, time, usageShape } from '../shapes.js';

const keyShape = {
  id: z.string(),
  client: z.string(),
  name: z.string().nullable(),
  scopes: z.array(z.enum(SCOPES)),
  rateLimit: z.int().describe('Requests a minute.'),
  createdAt: time,
  lastUsedAt: time.nullable(),
  revokedAt: time.nullable(),
};
const keySchema = z.object(keyShape).meta({ id: 'Key' });

const quotaSchema = z.object({ pages: z.int().nullable(), costUsd: z.number().nullable() });

const clientSchema = z
  .object({
    id: z.string(),
    concurrency: z.int().nullable(),
    maxOpenJobs: z.int().nullable(),
    quota: quotaSchema,
    createdAt: time,
  })
  .meta({ id: 'Client' });

const consumption = z.object({ pages: z.int(), failedPages: z.int(), ...usageShape });

const usageSchema = consumption
  .extend({
    client: z.string(),
    from: z.iso.date(),
    to: z.iso.date(),
    quota: quotaSchema,
    days: z.array(consumption.extend({ day: z.iso.date() })),
  })
  .meta({ id: 'Usage' });

const config = { scope: 'admin' } as const;
const tags = ['Clients'];
const idOf = ({ id }: { id: string }): string => id;

export function clientRoutes(api: Api, { access }: Gannet): void {
  api.get(
    '/v1/me',
    {
      config: { scope: 'key' },
      schema: {
        summary: 'Describe the key in use, and its client',
        tags,
        response: { 200: z.object({ key: keySchema, client: clientSchema }) },
      },
    },
    async ({ credential: { key } }) => ({ key, client: await access.client(key.client) }),
  );

  api.get(
    '/v1/usage',
    {
      config: { scope: 'read' },
      schema: {
        summary: 'Report pages, browser time, tokens and cost',
        tags,
        querystring: usageFilterSchema,
        response: { 200: usageSchema },
      },
    },
    ({ caller, query }) => access.usage(caller, query),
  );

  api.post(
    '/v1/admin/keys',
    {
      config,
      schema: {
        summary: 'Make a key',
        tags,
        body: keyRequestSchema,
        example: { client: 'acme', scopes: ['read', 'submit'] },
        response: { 201: z.object({ ...keyShape, key: z.string().describe('Shown only this once.') }) },
      },
    },
    async ({ body }, reply) => reply.code(201).send(await access.createKey(body)),
  );

  api.get(
    '/v1/admin/keys',
    {
      config,
      schema: {
        summary: 'List keys',
        tags,
        querystring: listQuery.extend({ client: z.string().optional() }),
        response: { 200: listSchema(keySchema) },
      },
    },
    async ({ query: { client, cursor, limit } }) =>
      listOf(await access.keys({ client, after: cursor, limit: limit + 1 }), limit, idOf),
  );

  api.delete(
    '/v1/admin/keys/:id',
    { config, schema: { summary: 'Revoke a key', tags, params: idParams, response: { 200: keySchema } } },
    ({ params }) => access.revokeKey(params.id),
  );

  api.get(
    '/v1/admin/clients',
    {
      config,
      schema: {
        summary: 'List clients',
        tags,
        querystring: listQuery,
        response: { 200: listSchema(clientSchema) },
      },
    },
    async ({ query: { cursor, limit } }) =>
      listOf(await access.clients({ after: cursor, limit: limit + 1 }), limit, idOf),
  );

  api.get(
    '/v1/admin/clients/:id',
    {
      config,
      schema: {
        summary: 'Get a client with its limits',
        tags,
        params: idParams,
        response: { 200: clientSchema },
      },
    },
    ({ params }) => access.client(params.id),
  );

  api.patch(
    '/v1/admin/clients/:id',
    {
      config,
      schema: {
        summary: "Change a client's limits",
        tags,
        params: idParams,
        body: clientLimitsSchema,
        example: { concurrency: 8, quota: { pages: 100_000 } },
        response: { 200: clientSchema },
      },
    },
    ({ params, body }) => access.limitClient(params.id, body),
  );
}
