import { onTestFinished } from 'vitest';
import { type CrawlOptions, Gannet, type JobRun, type Page } from '../../src/index.js';
import { tempDir } from './scoped.js';

export const range = (length: number) => Array.from({ length }, (_, index) => index + 1);

/** A page whose links are all outside its main content. */
export function linking(title: string, ...hrefs: (string | string[])[]) {
  const links = hrefs.flat().map((href) => `<a href="${href}">Link</a>`);
  return `<title>${title}</title><main><h1>${title}</h1><p>All about ${title}.</p></main><footer>${links.join(' ')}</footer>`;
}

export const pathOf = (url: string) => url.replace(/^http:\/\/[^/]+/, '');

/** An engine with a data folder of its own. */
export function newGannet() {
  const gannet = new Gannet({ dataDir: tempDir() });
  onTestFinished(() => gannet.close());
  return gannet;
}

/** Runs a job to its end. `skips` has the reason for each skipped path. */
export async function finish(gannet: Gannet, run: JobRun<Page>) {
  const pages: Page[] = [];
  for await (const page of run) pages.push(page);
  const job = await run.finished();
  const skips: Record<string, string | undefined> = {};
  for await (const item of gannet.jobs.items(job.id, { status: 'skipped' }))
    skips[pathOf(item.url)] = item.reason?.code;
  return { job, pages, skips, paths: pages.map(({ finalUrl }) => pathOf(finalUrl)) };
}

export function crawl(url: string, options: CrawlOptions = {}, gannet = newGannet()) {
  return finish(gannet, gannet.crawl(url, { delayMs: 0, ...options }));
}
