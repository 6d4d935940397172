// The kinds of work. Each checks what it got, and gives a word for how it went.
import { setTimeout as sleep } from 'node:timers/promises';
import type { GannetClient } from '../../src/client/index.js';
import type { Page } from '../../src/index.js';
import type { Site } from '../../test/support/site.js';
import { WORDS } from './site.js';

export const WRONG = 'WRONG';

type Work = { everyMs: number; run(round: number): Promise<string> };

const verdict = (isRight: unknown) => (isRight ? 'ok' : WRONG);
const judge = (page: Page, isRight: unknown) => (page.status === 'ok' ? verdict(isRight) : page.error.code);

export function kindsOfWork(client: GannetClient, site: Site): Record<string, Work> {
  const webhook = { url: site.url('/hook'), events: ['page' as const, 'completed' as const] };
  const urls = (path: string, count: number) =>
    Array.from({ length: count }, (_, n) => site.url(`${path}${n}`));

  async function scrape(path: string, options: Parameters<GannetClient['scrape']>[1] = {}) {
    const page = await client.scrape(site.url(path), options);
    return judge(page, page.markdown?.includes(WORDS));
  }

  async function screenshot(round: number) {
    const page = await client.scrape(site.url(`/shot/${round}`), { formats: ['screenshot', 'pdf'] });
    return judge(page, page.screenshot?.startsWith('iVBOR') && page.pdf?.startsWith('JVBER'));
  }

  async function stuck(round: number) {
    const page = await client.scrape(site.url(`/stuck?${round}`), { engine: 'browser', timeoutMs: 2000 });
    return page.status === 'failed' ? page.error.code : WRONG;
  }

  async function crawl(round: number) {
    const options = { maxPages: 20, delayMs: 0, includePatterns: [`^/site/${round}/`], webhook };
    let count = 0;
    for await (const page of client.crawl(site.url(`/site/${round}/start`), options))
      if (page.markdown?.includes(WORDS)) count++;
    return verdict(count === options.maxPages);
  }

  async function batchAndExport(round: number) {
    const list = [...urls(`/batch/${round}/`, 8), ...urls(`/app?${round}-`, 2), site.url('/missing')];
    const job = await client.batch(list, { delayMs: 0, webhook }).finished();
    for (const format of ['csv', 'zip', 'json'] as const)
      await (await client.jobs.export(job.id, { format })).arrayBuffer();
    await (await client.jobs.export(job.id, { format: 'csv' })).body?.cancel();
    const lines = (await (await client.jobs.export(job.id)).text()).trim().split('\n');
    return verdict(lines.length === list.length && job.completed + job.failed === list.length);
  }

  async function flow(round: number) {
    const steps = [
      { type: 'input', selector: '[name=name]', value: '{{name}}' },
      { type: 'wait', value: 1000 },
      { type: 'click', selector: 'button', waitFor: 'navigation' },
      { type: 'extract', name: 'receipt', selector: 'h1' },
      { type: 'screenshot' },
    ];
    const result = await client.run({ startUrl: site.url('/form'), steps }, { name: `Guest ${round}` });
    if (result.status === 'failed') return result.error.code;
    return verdict(result.data.receipt === `Thanks, Guest ${round}`);
  }

  async function reviews(round: number) {
    const collection = await client.reviews(site.url(`/cafe?${round}`), { businessId: 'cafe' });
    return verdict(collection.reviews.filter(({ spans }) => spans?.length).length === 3);
  }

  /** Hangs up on both kinds of stream and on a waiting scrape, and then cancels the job in mid-page. */
  async function abandon(round: number) {
    const engine = round % 3 === 0 ? 'browser' : 'http';
    const request = { urls: urls(`/slow?${round}-`, 50), engine, concurrency: 2, delayMs: 0, webhook };
    const { id } = await client.jobs.submit('batch', request);
    const signal = AbortSignal.timeout(1000);
    const drain = async (events: AsyncIterable<unknown>) => {
      for await (const _ of events);
    };
    await Promise.allSettled([
      drain(client.stream(id, { signal })),
      drain(client.jobs.events({ signal })),
      client.scrape(site.url(`/slow?${round}`), { signal }),
    ]);
    await client.jobs.pause(id);
    await client.jobs.resume(id);
    await sleep(500);
    return verdict((await client.jobs.cancel(id)).status === 'cancelled');
  }

  return {
    'scrape over HTTP': { everyMs: 1000, run: (round) => scrape(`/page/${round}`) },
    'scrape in a browser': { everyMs: 4000, run: (round) => scrape(`/app?${round}`) },
    'screenshot and PDF': { everyMs: 20_000, run: screenshot },
    'page that never answers': { everyMs: 60_000, run: stuck },
    crawl: { everyMs: 10_000, run: crawl },
    'batch and exports': { everyMs: 15_000, run: batchAndExport },
    flow: { everyMs: 10_000, run: flow },
    reviews: { everyMs: 10_000, run: reviews },
    'dropped streams and a cancel': { everyMs: 10_000, run: abandon },
  };
}
