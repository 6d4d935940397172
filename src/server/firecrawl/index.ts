import { GannetError } from '../../core/index.js';
import type { Gannet } from '../../gannet.js';
import type { Api } from '../api.js';
import { sendError } from './errors.js';
import { extractRoutes } from './extract.js';
import { jobRoutes, statusRoutes } from './jobs.js';
import { mapRoute } from './map.js';
import { scrapeRoute } from './scrape.js';

/** Firecrawl's API at `/v2`, translated onto the same jobs as `/v1`. */
export function firecrawlRoutes(root: Api, gannet: Gannet): void {
  root.register(
    async (api: Api) => {
      api.setErrorHandler(sendError);
      api.setNotFoundHandler(() => {
        throw new GannetError(
          'not_found',
          "Of Firecrawl's API, Gannet has scrape, batch scrape, crawl, map and extract. This route is not among them.",
        );
      });
      for (const group of [scrapeRoute, jobRoutes, statusRoutes, mapRoute, extractRoutes])
        api.register(async (context: Api) => group(context, gannet));
    },
    { prefix: '/v2' },
  );
}
