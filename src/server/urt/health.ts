import { z } from 'zod';
import type { Gannet } from '../../gannet.js';
import type { Api } from '../api.js';

/** Of the contract, which is what its callers go by. */
const API_VERSION = '1.0.0';

const status = z.enum(['healthy', 'degraded', 'unhealthy']);
const timed = z.object({ status, latency_ms: z.int().nullable() });

const healthSchema = z.object({
  status: status.describe(
    'Degraded while no worker sends webhooks and watches the SLAs, or a model is badly set.',
  ),
  version: z.string(),
  timestamp: z.iso.datetime(),
  components: z.object({
    database: timed,
    cache: timed.describe("Gannet's cache is in its database."),
    classifier: z.object({ status, model_version: z.string().optional() }),
  }),
});

export function healthRoute(api: Api, gannet: Gannet): void {
  api.get(
    '/health',
    {
      config: { scope: 'public' },
      schema: {
        operationId: 'healthCheck',
        summary: 'Say how the URT API is',
        tags: ['URT: Health'],
        response: { 200: healthSchema, 503: healthSchema },
      },
    },
    async (_request, reply) => {
      const { store, workers } = (await gannet.health()).checks;
      const model_version = store.ok ? (await gannet.urt()).classifierVersion : undefined;
      const verdict = store.ok ? 'healthy' : 'unhealthy';
      const database = { status: verdict, latency_ms: store.latencyMs ?? null } as const;
      return reply.code(store.ok ? 200 : 503).send({
        status: store.ok && !(workers.ok && model_version) ? 'degraded' : verdict,
        version: API_VERSION,
        timestamp: new Date().toISOString(),
        components: {
          database,
          cache: database,
          classifier: { status: model_version ? 'healthy' : 'unhealthy', model_version },
        },
      });
    },
  );
}
