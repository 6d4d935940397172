// An extract is a batch, or for a wildcard a crawl, whose answers are merged.
import { invalidInput, isRecord } from '../../core/index.js';
import { isNothing, mergeAnswers } from '../../extract/index.js';
import type { Gannet } from '../../gannet.js';
import type { Jobs } from '../../jobs/index.js';
import type { Page } from '../../scrape/index.js';
import type { Api } from '../api.js';
import { idParams } from '../shapes.js';
import { patternsOf, sortUrls } from './job-options.js';
import { MAX_WILDCARD_PAGES } from './limits.js';
import { translatePage } from './page-options.js';
import { type ExtractBody, extractSchema } from './schema.js';
import { meansOf, start } from './start.js';
import { hasEnded } from './status.js';
import { type ViewedJob, viewed, warningOf, warningsIf } from './view.js';

export function extractRoutes(api: Api, gannet: Gannet): void {
  api.post(
    '/extract',
    { config: { scope: 'submit' }, schema: { body: extractSchema } },
    async ({ body }, reply) => {
      const { schema, showSources } = body;
      const { urls, invalidURLs } = sortUrls(body);
      const prompt = [body.systemPrompt, body.prompt].filter(Boolean).join('\n\n') || undefined;
      const formats = [{ type: 'json' as const, schema, prompt }];
      const { options, view } = translatePage(
        { ...body.scrapeOptions, formats },
        await meansOf(gannet, body.scrapeOptions),
      );
      const lacks = warningsIf({
        'allowExternalLinks has no effect: only the URLs given were read.': body.allowExternalLinks,
        [`${invalidURLs.length} of the URLs were invalid, and were left out.`]: invalidURLs.length > 0,
      });
      const { type, ...pages } = pagesOf(urls, body);
      const { id } = await start(reply, type, 'extract', {
        options: { ...options, ...pages },
        view: { ...view, showSources, warnings: [...view.warnings, ...lacks] },
      });
      return { success: true, id, invalidURLs };
    },
  );

  const config = { scope: 'read', passesRateLimit: true } as const;
  api.get('/extract/:id', { config, schema: { params: idParams } }, async ({ jobs, params }) => {
    const job = viewed(await jobs.get(params.id), 'extract');
    return hasEnded(job)
      ? outcomeOf(job, await pagesRead(jobs, job))
      : { success: true, status: 'processing' };
  });
}

function pagesOf(
  urls: string[],
  { includeSubdomains }: ExtractBody,
): { type: string } & Record<string, unknown> {
  const wildcard = urls.find((url) => url.endsWith('/*'));
  if (!wildcard) return { type: 'batch', urls };
  if (urls.length > 1)
    throw invalidInput('body', [
      { path: 'urls', message: 'a URL that ends in /* must stand alone. Start an extract for each.' },
    ]);
  const url = wildcard.slice(0, -1);
  return {
    type: 'crawl',
    url,
    ...patternsOf({ url }),
    subdomains: includeSubdomains,
    maxPages: MAX_WILDCARD_PAGES,
  };
}

/** In the order in which they were named or found, since the first page with a value decides it. */
async function pagesRead(jobs: Jobs, { id }: ViewedJob): Promise<Page[]> {
  const pages: Page[] = [];
  const order: string[] = [];
  for await (const page of jobs.results(id)) pages.push(page);
  for await (const { url } of jobs.items(id, { status: 'ok' })) order.push(url);
  return pages.sort((a, b) => order.indexOf(a.url) - order.indexOf(b.url));
}

function outcomeOf({ status, type, error, view }: ViewedJob, pages: Page[]): object {
  const read = pages.filter((page) => page.status === 'ok');
  const failures = pages.flatMap(({ url, error }) => (error ? [`${url} failed: ${error.message}`] : []));
  if (status === 'failed' || (status === 'completed' && read.length === 0))
    return { success: false, status: 'failed', error: error?.message ?? warningOf(failures) };
  return {
    success: true,
    status,
    data: read.map(({ data }) => data).reduce(mergeAnswers, undefined),
    sources: view.showSources ? sourcesOf(read) : undefined,
    creditsUsed: read.length,
    warning: warningOf([
      ...view.warnings,
      ...failures,
      ...read.flatMap(({ url, warnings }) => warnings.map(({ message }) => `${url}: ${message}`)),
      type === 'crawl' &&
        pages.length >= MAX_WILDCARD_PAGES &&
        `Only the first ${MAX_WILDCARD_PAGES} pages were read.`,
    ]),
  };
}

/** For each field, the pages that had a value for it. */
function sourcesOf(pages: Page[]): Record<string, string[]> {
  const sources = new Map<string, string[]>();
  for (const { url, data } of pages) {
    for (const [name, value] of Object.entries(isRecord(data) ? data : { items: data }))
      if (!isNothing(value)) sources.set(name, [...(sources.get(name) ?? []), url]);
  }
  return Object.fromEntries(sources);
}
