import { z } from 'zod';
import { headersSchema } from '../../net/schema.js';
import { DELIVERY_STATUSES, WEBHOOK_EVENTS } from '../../store/schema.js';

const SHORT_NAMES = ['started', 'page', 'completed', 'failed', 'cancelled'] as const;

const SECRET = /^whsec_(?:[A-Za-z0-9+/]{4})+(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$/;

export const webhookSchema = z.strictObject({
  url: z.string().max(2000).describe('Where events are posted.'),
  secret: z
    .string()
    .max(200)
    .regex(SECRET, 'give "whsec_" and then random bytes in base64, as from "openssl rand -base64 32".')
    .optional()
    .describe('Signs each request, as Standard Webhooks prescribes.'),
  events: z
    .array(z.enum([...WEBHOOK_EVENTS, ...SHORT_NAMES]))
    .min(1, 'there are none. Name at least one, or leave this out.')
    .max(100)
    .optional()
    .describe('What to send. "job." may be left off. By default, the end of a job.'),
  headers: headersSchema.optional().describe('Sent with each request.'),
});

const client = z.string().optional().describe("Only this client's.");

export const subscriptionFilterSchema = z.strictObject({ client });

export const resendFilterSchema = z.strictObject({
  client,
  webhookId: z.string().optional(),
  jobId: z.string().optional(),
});

export const deliveryFilterSchema = resendFilterSchema.extend({
  status: z.enum(DELIVERY_STATUSES).optional(),
});

export type WebhookRequest = z.input<typeof webhookSchema>;
export type ResendFilter = z.input<typeof resendFilterSchema>;
export type DeliveryFilter = z.input<typeof deliveryFilterSchema>;
