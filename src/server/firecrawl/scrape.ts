import { GannetError } from '../../core/index.js';
import type { Gannet } from '../../gannet.js';
import { parseUrl } from '../../net/index.js';
import type { Page } from '../../scrape/index.js';
import type { Api } from '../api.js';
import { documentOf } from './document.js';
import { translatePage } from './page-options.js';
import { scrapeSchema } from './schema.js';
import { meansOf, start } from './start.js';

export function scrapeRoute(api: Api, gannet: Gannet): void {
  api.post(
    '/scrape',
    { config: { scope: 'submit' }, schema: { body: scrapeSchema } },
    async (request, reply) => {
      const { url } = request.body;
      const { options, view } = translatePage(request.body, await meansOf(gannet, request.body));
      const job = await start(reply, 'scrape', 'scrape', { options: { ...options, url }, view });
      const page = await request.jobs.outcome<Page>(job.id, { signal: request.ended });
      // To Firecrawl, a site's own error page is a document like any other.
      if (page.error && (page.statusCode ?? 0) < 400)
        throw new GannetError(page.error.code, page.error.message);
      const document = await documentOf(gannet, job, { seq: 1, result: page });
      // Callers match this to what they sent, so it is left as they wrote it, but for a login.
      const { username, password } = parseUrl(url);
      const sourceURL = username || password ? page.url : url;
      return { success: true, data: { ...document, metadata: { ...document.metadata, sourceURL } } };
    },
  );
}
