// What is shown of a pool. Credentials never are.
import { z } from 'zod';
import { PROTOCOLS } from './address.js';
import { proxyFilterSchema, proxyUrlSchema } from './schema.js';

export const proxyListSchema = proxyFilterSchema.extend({
  removed: z.boolean().optional().describe('Include the proxies that `clean` removed.'),
});

export const proxyTestSchema = proxyFilterSchema.extend({
  id: z.string().optional().describe('Test only this proxy of the pool.'),
  ip: z.string().optional().describe('Test only the proxies of the pool at this host.'),
  port: z.int().optional().describe('Test only the proxies of the pool at this port.'),
  proxy: proxyUrlSchema.optional().describe('Test this proxy, in place of the pool.'),
  url: z
    .string()
    .optional()
    .describe('What to fetch. With no test URL, a proxy need only accept a connection.'),
  timeoutMs: z.int().min(1).max(120_000).default(10_000).describe('For each proxy.'),
});

export const proxyCleanSchema = z.strictObject({
  minSuccessRate: z.number().min(0).max(1).default(0.1).describe('Remove the tried proxies below this.'),
});

const count = z.int();
const figure = z.number().nullable();
const fact = z.string().optional();

export const proxyReportSchema = z.object({
  id: z.string(),
  url: z.string().describe('Without credentials.'),
  protocols: z.array(z.enum(PROTOCOLS)),
  hasCredentials: z.boolean(),
  country: fact,
  city: fact,
  region: fact,
  asn: fact,
  isp: fact,
  anonymityLevel: fact,
  upTime: z.number().optional(),
  speed: z.number().optional(),
  latencyMs: figure,
  status: z.enum(['ready', 'cooling', 'removed']),
  coolsUntil: z.string().optional(),
  refusedBy: z.array(z.string()).describe('Hosts that it is kept away from for now.'),
  successes: count,
  failures: count,
  successRate: figure,
  lastError: fact,
});

export const proxyStatsSchema = z.object({
  total: count,
  ready: count,
  cooling: count,
  removed: count,
  byCountry: z.record(z.string(), count),
  byProtocol: z.record(z.string(), count),
  successRate: figure,
  avgLatencyMs: figure,
  avgUpTime: figure,
});

export const proxyVerdictSchema = z.object({
  id: z.string(),
  url: z.string(),
  ok: z.boolean(),
  checked: z.enum(['request', 'connection']),
  statusCode: z.int().optional(),
  latencyMs: z.number().optional(),
  error: z.object({ code: z.string(), message: z.string(), retryable: z.boolean() }).optional(),
});

export type ProxyListRequest = z.input<typeof proxyListSchema>;
export type ProxyTestRequest = z.input<typeof proxyTestSchema>;
export type ProxyCleanRequest = z.input<typeof proxyCleanSchema>;
export type ProxyReport = z.output<typeof proxyReportSchema>;
export type ProxyStats = z.output<typeof proxyStatsSchema>;
export type ProxyVerdict = z.output<typeof proxyVerdictSchema>;
