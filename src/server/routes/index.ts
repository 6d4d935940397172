import type { RouteGroup } from '../api.js';
import { firecrawlRoutes } from '../firecrawl/index.js';
import { urtRoutes } from '../urt/index.js';
import { clientRoutes } from './clients.js';
import { dashboardRoutes } from './dashboard.js';
import { docsRoutes } from './docs.js';
import { extractionRoutes } from './extraction.js';
import { flowRoutes } from './flows.js';
import { healthRoutes } from './health.js';
import { jobOutputRoutes } from './job-output.js';
import { jobRoutes } from './jobs.js';
import { mcpRoutes } from './mcp.js';
import { metricsRoutes } from './metrics.js';
import { proxyRoutes } from './proxies.js';
import { reviewRoutes } from './reviews.js';
import { scheduleRoutes } from './schedules.js';
import { scraperRoutes } from './scrapers.js';
import { sessionRoutes } from './sessions.js';
import { statsRoutes } from './stats.js';
import { streamRoutes } from './streams.js';
import { webhookRoutes } from './webhooks.js';
import { workRoutes } from './work.js';

/** The OpenAPI document lists them in this order. */
export const ROUTE_GROUPS: RouteGroup[] = [
  workRoutes,
  flowRoutes,
  extractionRoutes,
  reviewRoutes,
  jobRoutes,
  jobOutputRoutes,
  streamRoutes,
  webhookRoutes,
  scraperRoutes,
  scheduleRoutes,
  statsRoutes,
  sessionRoutes,
  proxyRoutes,
  clientRoutes,
  firecrawlRoutes,
  urtRoutes,
  mcpRoutes,
  healthRoutes,
  metricsRoutes,
  docsRoutes,
  dashboardRoutes,
];
