import { z } from 'zod';
import { messageOf } from '../../core/index.js';
import { MAX_COOLDOWN_MS, MAX_PROXIES } from '../limits.js';
import { PROTOCOLS, parseProxy } from './address.js';

const MAX_PROXY_LENGTH = 2000;

const word = z.string().trim().min(1).max(200);
const protocol = z.enum(PROTOCOLS);

export const proxyUrlSchema = z
  .string()
  .max(MAX_PROXY_LENGTH, { abort: true })
  .superRefine((text, context) => {
    try {
      parseProxy(text);
    } catch (error) {
      context.addIssue({ code: 'custom', message: messageOf(error) });
    }
  });

export const proxyFilterSchema = z.strictObject({
  country: word.optional().describe('A code such as "US".'),
  city: word.optional(),
  region: word.optional(),
  asn: word.optional().describe('Such as "AS15169".'),
  protocol: protocol.optional(),
  type: protocol.optional().describe('The same as `protocol`.'),
  anonymityLevel: word.optional().describe('Such as "elite".'),
  minSpeed: z.number().min(0).optional().describe('As the list gives it.'),
  maxLatency: z.number().min(0).optional().describe('In ms: as last tested, or else as the list gives it.'),
  minUpTime: z.number().min(0).max(100).optional().describe('In percent, as the list gives it.'),
  minSuccessRate: z.number().min(0).max(1).optional().describe('From 0 to 1. An untried proxy passes.'),
});

const rotationSchema = z
  .union([
    z.enum(['request', 'health']),
    z.strictObject({ requests: z.int().min(1) }),
    z.strictObject({ intervalMs: z.int().min(1) }),
  ])
  .describe('Change proxy with each request, after so many, after a time, or only when it fails.');

const poolRequestSchema = proxyFilterSchema.extend({
  allowAny: z.boolean().optional().describe('If no proxy passes the filters, take any.'),
  rotation: rotationSchema.optional(),
  session: word.optional().describe('Requests with the same name keep to one proxy.'),
});

export const proxySchema = z
  .union([z.boolean(), proxyUrlSchema, poolRequestSchema])
  .describe("A proxy's URL; or true, or filters, for one of the pool; or false for none.");

const entriesSchema = z.array(z.union([z.string(), z.record(z.string(), z.unknown())])).max(MAX_PROXIES);

const sourceSchema = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('file'), path: z.string().min(1), protocol: protocol.optional() }),
  z.strictObject({ type: z.literal('list'), proxies: entriesSchema, protocol: protocol.optional() }),
  z.strictObject({
    type: z.literal('api'),
    url: z.url({ protocol: /^https?$/ }),
    apiKey: z
      .string()
      .regex(/^[!-~]+$/, 'a key is ASCII with no space.')
      .nullish(),
    refreshIntervalMs: z.int().min(1).optional(),
    protocol: protocol.optional(),
  }),
]);

const poolSchema = z.strictObject({
  /** By default, what `GANNET_PROXIES` names. */
  sources: z.array(sourceSchema).optional(),
  rotation: rotationSchema.optional(),
  /** A dead proxy's first rest, and how long a proxy stays away from a site that blocked it. */
  cooldownMs: z.int().min(0).max(MAX_COOLDOWN_MS).optional(),
  /** Use the pool also for work that has no `proxy` option. */
  useByDefault: z.boolean().optional(),
  /** What a test asks each proxy for. By default, `GANNET_PROXY_TEST_URL`. */
  testUrl: z.string().optional(),
});

/** A list's path or URL, the proxies themselves, or the long form. */
export const proxiesSchema = z.union([z.string().min(1), entriesSchema, poolSchema]);

export type ProxyOption = z.output<typeof proxySchema>;
export type ProxyFilter = z.output<typeof proxyFilterSchema>;
export type PoolRequest = z.output<typeof poolRequestSchema>;
export type Rotation = z.output<typeof rotationSchema>;
export type ProxySource = z.output<typeof sourceSchema>;
export type ProxyPoolOptions = z.output<typeof poolSchema>;
export type ProxiesOption = z.output<typeof proxiesSchema>;
