import { z } from 'zod';
import { accessShape, cookiesSchema } from '../net/schema.js';
import { selectorSchema } from '../scrape/schema.js';
import { LOCAL_CLIENT, SCOPES } from '../store/schema.js';
import { DEFAULT_RATE_LIMIT } from './limits.js';

const MAX_COUNT = 1_000_000_000;

export const clientIdSchema = z
  .string()
  .regex(
    /^[\p{L}\p{N}][\p{L}\p{N} _.@-]{0,63}$/u,
    'give up to 64 letters, digits, spaces and _ . @ -, such as "acme".',
  )
  .refine(
    (id) => id !== LOCAL_CLIENT,
    `"${LOCAL_CLIENT}" is kept for the CLI and the library. Choose another name.`,
  );

const count = z.int().min(1).max(MAX_COUNT);

export const clientLimitsSchema = z.strictObject({
  concurrency: count.nullish().describe('The most pages or runs under way at once. Null is no limit.'),
  maxOpenJobs: count.nullish().describe('The most jobs that have not ended. Null is no limit.'),
  quota: z
    .strictObject({
      pages: z.int().min(0).nullish().describe('Successful pages and runs.'),
      costUsd: z.number().min(0).nullish().describe('What calls to a model may cost.'),
    })
    .nullish()
    .describe('For each calendar month, in UTC. Null is no limit.'),
});

export const keyRequestSchema = z.strictObject({
  client: clientIdSchema.describe('Whose key it is. A new name makes a new client.'),
  scopes: z
    .array(z.enum(SCOPES))
    .min(1, 'there are none. Give read, submit or admin.')
    .default(['read', 'submit'])
    .describe("`read` sees the client's work, `submit` starts and controls it, and `admin` may do anything."),
  name: z.string().max(200).optional().describe('A label, such as where the key is used.'),
  rateLimit: count.default(DEFAULT_RATE_LIMIT).describe('Requests a minute.'),
});

const day = z.iso.date('give a day such as 2026-01-31.');

export const usageFilterSchema = z
  .strictObject({
    from: day.optional().describe('The first day, in UTC. By default, the first of this month.'),
    to: day.optional().describe('The last day. By default, today.'),
    client: z.string().optional().describe("For an admin: whose usage. By default, the key's own client's."),
  })
  .refine(({ from, to }) => !from || !to || from <= to, {
    path: ['from'],
    error: 'it is after `to`. Swap them.',
  });

export type ClientLimitsRequest = z.input<typeof clientLimitsSchema>;
export type KeyRequest = z.input<typeof keyRequestSchema>;
export type UsageFilter = z.input<typeof usageFilterSchema>;

const valuesSchema = z.record(z.string(), z.unknown());

export const sessionRequestSchema = z.strictObject({
  cookies: cookiesSchema.optional(),
  url: z.string().optional().describe('The site, for cookies that name no domain.'),
  identity: accessShape.identity,
  proxy: accessShape.proxy,
  renew: z
    .strictObject({ flow: valuesSchema, variables: valuesSchema.optional() })
    .nullish()
    .describe('A flow that signs in again when the session has expired. Null removes it.'),
  signedOutSelector: selectorSchema
    .nullish()
    .describe('Matches only when signed out, for a site that shows strangers no wall. Null removes it.'),
});

export type SessionRequest = z.input<typeof sessionRequestSchema>;
