import { z } from 'zod';
import type { Gannet } from '../../gannet.js';
import {
  proxyCleanSchema,
  proxyFilterSchema,
  proxyReportSchema,
  proxyStatsSchema,
  proxyTestSchema,
  proxyVerdictSchema,
} from '../../net/schema.js';
import type { Api } from '../api.js';
import { listOf, listQuery, listSchema } from '../http/lists.js';

/** The pool is the operator's. Other clients use it, through the `proxy` option, without seeing it. */
const config = { scope: 'admin' } as const;
const tags = ['Proxies'];

const reportSchema = proxyReportSchema.meta({ id: 'Proxy' });
const figure = z.coerce.number().optional();

const query = listQuery.extend({
  ...proxyFilterSchema.shape,
  minSpeed: figure,
  maxLatency: figure,
  minUpTime: figure,
  minSuccessRate: figure,
  removed: z.stringbool().optional().describe('Include the proxies that `clean` removed.'),
});

export function proxyRoutes(api: Api, { proxies }: Gannet): void {
  api.get(
    '/v1/proxies',
    {
      config,
      schema: {
        summary: 'List the pool of proxies',
        tags,
        querystring: query,
        response: { 200: listSchema(reportSchema) },
      },
    },
    async ({ query: { limit, cursor = '', ...filter } }) => {
      const reports = (await proxies.list(filter)).filter(({ id }) => id > cursor);
      return listOf(
        reports.sort((one, other) => (one.id < other.id ? -1 : 1)),
        limit,
        ({ id }) => id,
      );
    },
  );

  api.get(
    '/v1/proxies/stats',
    { config, schema: { summary: 'Count the proxies', tags, response: { 200: proxyStatsSchema } } },
    () => proxies.stats(),
  );

  api.post(
    '/v1/proxies/test',
    {
      config,
      schema: {
        summary: 'Try proxies',
        tags,
        body: proxyTestSchema.nullish(),
        example: { country: 'DE' },
        response: { 200: listSchema(proxyVerdictSchema) },
      },
    },
    async ({ body, ended }) => ({ data: await proxies.test({ ...body, signal: ended }), next: null }),
  );

  api.post(
    '/v1/proxies/rotate',
    {
      config,
      schema: {
        summary: 'Move on to the next proxy',
        tags,
        body: proxyFilterSchema.nullish(),
        example: { country: 'DE' },
        response: { 200: reportSchema },
      },
    },
    ({ body }) => proxies.rotate({ ...body }),
  );

  api.post(
    '/v1/proxies/clean',
    {
      config,
      schema: {
        summary: 'Take the proxies that mostly fail out of use',
        tags,
        body: proxyCleanSchema.nullish(),
        example: { minSuccessRate: 0.1 },
        response: { 200: z.object({ removed: z.array(reportSchema) }) },
      },
    },
    async ({ body }) => ({ removed: await proxies.clean({ ...body }) }),
  );
}
