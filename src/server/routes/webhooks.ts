import { z } from 'zod';
import {
  deliveryFilterSchema,
  resendFilterSchema,
  subscriptionFilterSchema,
  webhookSchema,
} from '../../jobs/schema.js';
import { DELIVERY_STATUSES, WEBHOOK_EVENTS } from '../../store/schema.js';
import type { Api } from '../api.js';
import { listOf, listQuery, listSchema } from '../http/lists.js';
import { idParams, reasonSchema, time } from '../shapes.js';

const subscriptionShape = {
  id: z.string(),
  client: z.string(),
  url: z.string(),
  events: z.array(z.enum(WEBHOOK_EVENTS)),
  createdAt: time,
};
const subscriptionSchema = z.object(subscriptionShape).meta({ id: 'Subscription' });

const deliveryShape = {
  id: z.string().describe('The `webhook-id` header of every attempt.'),
  client: z.string(),
  webhookId: z.string(),
  jobId: z.string().nullable(),
  type: z.enum(WEBHOOK_EVENTS),
  url: z.string(),
  status: z.enum(DELIVERY_STATUSES),
  attempts: z.array(
    z.object({
      at: time,
      durationMs: z.int(),
      statusCode: z.int().nullable(),
      error: reasonSchema.nullable(),
    }),
  ),
  nextAttemptAt: time.nullable(),
  createdAt: time,
};
export const deliverySchema = z.object(deliveryShape).meta({ id: 'Delivery' });

const tags = ['Webhooks'];
const read = { scope: 'read' } as const;
const submit = { scope: 'submit' } as const;

export function webhookRoutes(api: Api): void {
  subscriptionRoutes(api);
  deliveryRoutes(api);
}

function subscriptionRoutes(api: Api): void {
  const one = { tags, params: idParams, response: { 200: subscriptionSchema } };
  api.post(
    '/v1/webhooks',
    {
      config: submit,
      schema: {
        summary: "Subscribe to the events of all the client's work",
        tags,
        body: webhookSchema,
        response: {
          201: z.object({ ...subscriptionShape, secret: z.string().describe('Shown only this once.') }),
        },
      },
    },
    async ({ jobs, body }, reply) => reply.code(201).send(await (await jobs.webhooks()).subscribe(body)),
  );
  api.get(
    '/v1/webhooks',
    {
      config: read,
      schema: {
        summary: 'List subscriptions',
        tags,
        querystring: subscriptionFilterSchema.extend(listQuery.shape),
        response: { 200: listSchema(subscriptionSchema) },
      },
    },
    async ({ jobs, query: { client, cursor, limit } }) =>
      listOf(
        await (await jobs.webhooks()).list({ client, after: cursor, limit: limit + 1 }),
        limit,
        ({ id }) => id,
      ),
  );
  api.get(
    '/v1/webhooks/secret',
    {
      config: submit,
      schema: {
        summary: 'Give the secret that signs a webhook which has none of its own',
        tags,
        response: { 200: z.object({ secret: z.string() }) },
      },
    },
    async ({ jobs }) => ({ secret: (await jobs.webhooks()).defaultSecret }),
  );
  api.get(
    '/v1/webhooks/:id',
    { config: read, schema: { summary: 'Get a subscription', ...one } },
    async ({ jobs, params }) => (await jobs.webhooks()).get(params.id),
  );
  api.delete(
    '/v1/webhooks/:id',
    { config: submit, schema: { summary: 'End a subscription, and drop what it has not delivered', ...one } },
    async ({ jobs, params }) => (await jobs.webhooks()).unsubscribe(params.id),
  );
}

function deliveryRoutes(api: Api): void {
  api.get(
    '/v1/webhooks/deliveries',
    {
      config: read,
      schema: {
        summary: 'List deliveries with their attempts, newest first',
        description: '`status=dead` gives the dead letters.',
        tags,
        querystring: deliveryFilterSchema.extend(listQuery.shape),
        response: { 200: listSchema(deliverySchema) },
      },
    },
    async ({ jobs, query: { cursor, limit, ...filter } }) =>
      listOf(
        await (await jobs.webhooks()).deliveries({ ...filter, before: cursor, limit: limit + 1 }),
        limit,
        ({ id }) => id,
      ),
  );
  api.get(
    '/v1/webhooks/deliveries/:id',
    {
      config: read,
      schema: {
        summary: 'Get a delivery with its body',
        tags,
        params: idParams,
        response: { 200: z.object({ ...deliveryShape, body: z.unknown() }) },
      },
    },
    async ({ jobs, params }) => (await jobs.webhooks()).delivery(params.id),
  );
  api.post(
    '/v1/webhooks/deliveries/:id/retry',
    {
      config: submit,
      schema: {
        summary: 'Send a dead letter again',
        tags,
        params: idParams,
        response: { 200: deliverySchema },
      },
    },
    async ({ jobs, params }) => (await jobs.webhooks()).resend(params.id),
  );
  api.post(
    '/v1/webhooks/deliveries/retry',
    {
      config: submit,
      schema: {
        summary: 'Send all dead letters that match again',
        tags,
        body: resendFilterSchema,
        response: { 200: z.object({ count: z.int() }) },
      },
    },
    async ({ jobs, body }) => ({ count: await (await jobs.webhooks()).resendAll(body) }),
  );
}
