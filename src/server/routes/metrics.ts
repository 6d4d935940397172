import { hash, timingSafeEqual } from 'node:crypto';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Counter, collectDefaultMetrics, Gauge, Registry } from 'prom-client';
import { authorize } from '../../access/index.js';
import { lazy, setting } from '../../core/index.js';
import type { Gannet } from '../../gannet.js';
import type { Api } from '../api.js';
import { authenticate, keyOf } from '../http/authentication.js';

/** These watch the process itself, so it needs them only once. */
const processMetrics = lazy(() => {
  const register = new Registry();
  collectDefaultMetrics({ register });
  return register;
});

export function metricsRoutes(api: Api, gannet: Gannet): void {
  processMetrics();
  // It opens this route alone, so that a monitor or a scaler need not hold an admin key.
  const token = setting('GANNET_METRICS_TOKEN');
  const requireTokenOrAdmin = async (request: FastifyRequest, reply: FastifyReply): Promise<void> => {
    if (token === undefined || isSame(keyOf(request) ?? '', token)) return;
    authorize(await authenticate(gannet, request, reply), 'admin');
  };
  api.get(
    '/metrics',
    {
      config: { scope: token === undefined ? 'admin' : 'public' },
      onRequest: requireTokenOrAdmin,
      schema: { summary: 'Give metrics for Prometheus', tags: ['Operations'], produces: ['text/plain'] },
    },
    async (_request, reply) => {
      const all = Registry.merge([api.metrics, await engineMetrics(gannet), processMetrics()]);
      return reply.type(all.contentType).send(await all.metrics());
    },
  );
}

function isSame(given: string, token: string): boolean {
  return timingSafeEqual(hash('sha256', given, 'buffer'), hash('sha256', token, 'buffer'));
}

/** All but the browsers' are read from the database, so every server gives the same figures. */
async function engineMetrics(gannet: Gannet): Promise<Registry> {
  const registry = new Registry();
  const registers = [registry];
  const gauge = (name: string, help: string, value: number): void =>
    new Gauge({ name: `gannet_${name}`, help, registers }).set(value);
  const gauges = (name: string, help: string, values: Record<string, number>): void => {
    const metric = new Gauge({ name: `gannet_${name}`, help, labelNames: ['status'], registers });
    for (const [status, value] of Object.entries(values)) metric.set({ status }, value);
  };

  const { jobs, tasks, longestWaitMs, depth, workers } = await gannet.load();
  gauges('jobs', 'Jobs that have not ended.', jobs);
  gauges('tasks', 'Pages and runs that wait or are under way.', tasks);
  gauge('queue_depth', 'Pages and runs that could be under way if workers had slots enough.', depth);
  gauge('queue_wait_seconds', 'How long the oldest queued job has waited.', longestWaitMs / 1000);
  gauge('workers', 'Workers that are alive.', workers);

  const { available, busy, recycling, unhealthy, activeTabs, queueLength } = await gannet.browserStats();
  gauges('browsers', "This process's browsers.", { available, busy, recycling, unhealthy });
  gauges('browser_pages', "This process's pages that have a tab or wait for one.", {
    active: activeTabs,
    waiting: queueLength,
  });

  const totals = await gannet.access.totals();
  const counters = [
    ['pages_total', 'Pages and runs that succeeded.', 'pages', 1],
    ['failed_pages_total', 'Pages and runs that failed.', 'failedPages', 1],
    ['browser_seconds_total', 'Time spent in a browser.', 'browserMs', 1000],
    ['model_input_tokens_total', 'Tokens sent to a model.', 'inputTokens', 1],
    ['model_output_tokens_total', 'Tokens that a model wrote.', 'outputTokens', 1],
    ['model_cost_usd_total', 'What calls to a model cost.', 'costUsd', 1],
  ] as const;
  for (const [name, help, field, unit] of counters) {
    const counter = new Counter({ name: `gannet_${name}`, help, labelNames: ['client'], registers });
    for (const total of totals) counter.inc({ client: total.client }, total[field] / unit);
  }
  return registry;
}
