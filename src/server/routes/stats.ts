import { z } from 'zod';
import { figuresSchema, PERIODS, problemsFilterSchema, statsFilterSchema } from '../../jobs/schema.js';
import { JOB_STATUSES } from '../../store/schema.js';
import type { Api } from '../api.js';
import { listSchema } from '../http/lists.js';
import { time } from '../shapes.js';
import { deliverySchema } from './webhooks.js';

const overviewSchema = z
  .object({
    period: z.enum(PERIODS),
    totals: figuresSchema,
    previous: figuresSchema.nullable().describe('The period of the same length before.'),
    series: z.array(figuresSchema.extend({ at: time })).describe('By hour for `24h`, and else by day.'),
    now: z.object({
      queued: z.int(),
      processing: z.int(),
      paused: z.int(),
      pagesQueued: z.int(),
      pagesRunning: z.int(),
    }),
  })
  .meta({ id: 'Overview' });

const jobLink = z.object({
  id: z.string(),
  client: z.string(),
  type: z.string(),
  status: z.enum(JOB_STATUSES),
  name: z.string().nullable(),
  url: z.string().nullable(),
  createdAt: time,
});

const problemsSchema = z
  .object({
    failures: z.array(z.object({ code: z.string(), count: z.int(), jobs: z.array(jobLink) })),
    slowJobs: z.array(jobLink.extend({ durationMs: z.int(), expectedMs: z.int() })),
    webhooks: z.object({ dead: z.int(), latest: z.array(deliverySchema) }),
    clients: z.array(
      z.object({ client: z.string(), errorRate: z.number(), pages: z.int(), failedPages: z.int() }),
    ),
  })
  .meta({ id: 'Problems' });

const byClient = figuresSchema.extend({
  client: z.string(),
  purposes: z.array(z.object({ purpose: z.string(), jobs: z.int() })),
});
const byType = figuresSchema.extend({ type: z.string() });
const byVersion = figuresSchema.extend({ client: z.string(), scraper: z.string(), version: z.string() });

const config = { scope: 'read' } as const;
const filtered = { tags: ['Stats'], querystring: statsFilterSchema };
const ofAllScrapers = { ...filtered, querystring: problemsFilterSchema };

export function statsRoutes(api: Api): void {
  api.get(
    '/v1/stats',
    {
      config,
      schema: { summary: 'Give totals and a time series', ...filtered, response: { 200: overviewSchema } },
    },
    async ({ jobs, query }) => (await jobs.stats()).overview(query),
  );
  api.get(
    '/v1/stats/clients',
    {
      config,
      schema: { summary: 'Give totals by client', ...ofAllScrapers, response: { 200: listSchema(byClient) } },
    },
    async ({ jobs, query }) => ({ data: await (await jobs.stats()).byClient(query), next: null }),
  );
  api.get(
    '/v1/stats/types',
    {
      config,
      schema: { summary: 'Give totals by job type', ...filtered, response: { 200: listSchema(byType) } },
    },
    async ({ jobs, query }) => ({ data: await (await jobs.stats()).byType(query), next: null }),
  );
  api.get(
    '/v1/stats/scrapers',
    {
      config,
      schema: {
        summary: 'Give totals by scraper version',
        ...filtered,
        response: { 200: listSchema(byVersion) },
      },
    },
    async ({ jobs, query }) => ({ data: await (await jobs.stats()).byVersion(query), next: null }),
  );
  api.get(
    '/v1/stats/problems',
    {
      config,
      schema: {
        summary: 'List failures by cause, slow jobs, dead webhooks and failing clients',
        ...ofAllScrapers,
        response: { 200: problemsSchema },
      },
    },
    async ({ jobs, query }) => (await jobs.stats()).problems(query),
  );
}
