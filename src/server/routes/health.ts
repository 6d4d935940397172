import { z } from 'zod';
import { authorize } from '../../access/index.js';
import { VERSION } from '../../core/index.js';
import type { Gannet } from '../../gannet.js';
import type { Api } from '../api.js';
import { authenticate, keyOf } from '../http/authentication.js';

/** Some load balancers ask with HEAD. */
const probe = { config: { scope: 'public' }, exposeHeadRoute: true } as const;
const tags = ['Operations'];

const check = z.looseObject({ ok: z.boolean(), problem: z.string().optional() });

const healthSchema = z
  .object({
    status: z.enum(['ok', 'degraded', 'down']),
    version: z.string(),
    checks: z
      .object({
        store: check,
        queue: check,
        workers: check,
        bucket: check.optional(),
        browserPool: check,
        disk: check,
      })
      .optional()
      .describe('For an admin key.'),
  })
  .meta({ id: 'Health' });

const readinessSchema = z.object({
  status: z.enum(['ready', 'not_ready']),
  degraded: z.literal(true).optional().describe('It can work, but /health has a problem to report.'),
});

export function healthRoutes(api: Api, gannet: Gannet): void {
  api.get(
    '/health',
    {
      ...probe,
      schema: {
        summary: 'Say how the server is',
        description: 'With an admin key, in detail.',
        tags,
        response: { 200: healthSchema, 503: healthSchema },
      },
    },
    async (request, reply) => {
      const { status, checks } = await gannet.health();
      // Keys cannot be checked while the store is down.
      const credential =
        keyOf(request) && checks.store.ok ? await authenticate(gannet, request, reply) : undefined;
      if (credential) authorize(credential);
      const report = { status, version: VERSION, ...(credential?.caller.isAdmin && { checks }) };
      return reply.code(status === 'down' ? 503 : 200).send(report);
    },
  );

  api.get(
    '/health/live',
    {
      ...probe,
      schema: {
        summary: 'Say that the process is alive',
        tags,
        response: { 200: z.object({ status: z.literal('alive') }) },
      },
    },
    async () => ({ status: 'alive' as const }),
  );

  api.get(
    '/health/ready',
    {
      ...probe,
      schema: {
        summary: "Say whether the store and the queue answer, and this process's worker is working",
        tags,
        response: { 200: readinessSchema, 503: readinessSchema },
      },
    },
    async (_request, reply) => {
      const { status, isReady } = await gannet.health();
      if (!isReady) return reply.code(503).send({ status: 'not_ready' });
      return reply.send({ status: 'ready', ...(status === 'degraded' && { degraded: true as const }) });
    },
  );
}
