import { z } from 'zod';
import { sessionRequestSchema } from '../../access/schema.js';
import type { Gannet } from '../../gannet.js';
import { sessionNameSchema } from '../../net/schema.js';
import type { Api } from '../api.js';
import { listOf, listQuery, listSchema } from '../http/lists.js';
import { time } from '../shapes.js';

const sessionSchema = z
  .object({
    name: z.string(),
    status: z.enum(['anonymous', 'active', 'expired']),
    sites: z.array(z.string()),
    cookies: z.int().describe('How many it holds. Their names and values are never shown.'),
    renews: z.boolean(),
    hasProxy: z.boolean(),
    createdAt: time,
    updatedAt: time,
    signedInAt: time.nullable(),
    expiresAt: time.nullable(),
  })
  .meta({ id: 'Session' });

const tags = ['Sessions'];
const one = { tags, params: z.object({ name: sessionNameSchema }), response: { 200: sessionSchema } };

export function sessionRoutes(api: Api, gannet: Gannet): void {
  api.get(
    '/v1/sessions',
    {
      config: { scope: 'read' },
      schema: {
        summary: 'List your sessions',
        tags,
        querystring: listQuery,
        response: { 200: listSchema(sessionSchema) },
      },
    },
    async ({ caller, query }) =>
      listOf(await gannet.sessionsOf(caller).list({ after: query.cursor }), query.limit, ({ name }) => name),
  );

  api.post(
    '/v1/sessions',
    {
      config: { scope: 'submit' },
      schema: {
        summary: 'Save a session, as PUT does',
        tags,
        body: sessionRequestSchema.extend({ name: sessionNameSchema }),
        response: { 201: sessionSchema },
      },
    },
    async ({ caller, body: { name, ...request } }, reply) =>
      reply.code(201).send(await gannet.sessionsOf(caller).put(name, request)),
  );

  api.get(
    '/v1/sessions/:name',
    { config: { scope: 'read' }, schema: { summary: 'Describe a session', ...one } },
    ({ caller, params }) => gannet.sessionsOf(caller).get(params.name),
  );

  api.put(
    '/v1/sessions/:name',
    {
      config: { scope: 'submit' },
      schema: { summary: 'Make or change a session', body: sessionRequestSchema, ...one },
    },
    ({ caller, params, body }) => gannet.sessionsOf(caller).put(params.name, body),
  );

  api.delete(
    '/v1/sessions/:name',
    { config: { scope: 'submit' }, schema: { summary: 'Delete a session', ...one } },
    ({ caller, params }) => gannet.sessionsOf(caller).delete(params.name),
  );
}
