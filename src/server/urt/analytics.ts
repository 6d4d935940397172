import { z } from 'zod';
import { urt } from '../../reviews/index.js';
import type { Api } from '../api.js';
import { type DeskOf, operationsOf, paginated, read } from './operation.js';

const operation = operationsOf('Analytics');

export function analyticsRoutes(api: Api, deskOf: DeskOf): void {
  api.get(
    '/analytics/summary',
    {
      config: read,
      schema: {
        ...operation('getAnalyticsSummary', 'Count spans and issues by domain and category'),
        querystring: urt.summaryFilterSchema,
        response: { 200: urt.summarySchema },
      },
    },
    async (request) => (await deskOf(request)).analytics.summary(request.query),
  );
  api.get(
    '/analytics/trends',
    {
      config: read,
      schema: {
        ...operation('getAnalyticsTrends', 'Count spans by period, category and valence'),
        querystring: urt.trendsFilterSchema,
        response: { 200: urt.trendsSchema },
      },
    },
    async (request) => (await deskOf(request)).analytics.trends(request.query),
  );
  api.get(
    '/analytics/overview',
    {
      config: read,
      schema: {
        ...operation('getAnalyticsOverview', 'Give the rating distribution, sentiment, topics and timeline'),
        querystring: urt.overviewFilterSchema,
        response: { 200: urt.overviewSchema },
      },
    },
    async (request) => (await deskOf(request)).analytics.overview(request.query),
  );
  api.get(
    '/businesses',
    {
      config: read,
      schema: {
        ...operation('listBusinesses', 'List businesses by name, each with its figures'),
        querystring: urt.businessFilterSchema,
        response: { 200: paginated(urt.businessSchema) },
      },
    },
    async (request) => (await deskOf(request)).businesses.list(request.query),
  );
  api.get(
    '/businesses/:business_id',
    {
      config: read,
      schema: {
        ...operation('getBusiness', 'Get a business with its figures'),
        params: z.object({ business_id: z.string() }),
        response: { 200: urt.businessSchema },
      },
    },
    async (request) => (await deskOf(request)).businesses.get(request.params.business_id),
  );
}
