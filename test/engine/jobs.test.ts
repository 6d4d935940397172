import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { convert, Gannet, type GannetOptions } from '../../src/index.js';
import { DEFAULT_RETRIES } from '../../src/net/limits.js';
import { serveTree } from '../support/linked-site.js';
import { serve, tempDir } from '../support/scoped.js';
import { redirect } from '../support/site.js';
import { sqliteDatabase } from '../support/store.js';

const FAST = { delayMs: 0 };
const NEVER = new Promise<never>(() => undefined);
const until = (check: () => unknown) => vi.waitFor(check, { timeout: 30_000, interval: 10 });
const urlsOf = (pages: { url: string }[]) => pages.map(({ url }) => url).sort();

function engine(options: GannetOptions = {}) {
  const gannet = new Gannet({ dataDir: tempDir(), ...options });
  onTestFinished(() => gannet.close());
  return gannet;
}

async function all<T>(rows: AsyncIterable<T>) {
  const list: T[] = [];
  for await (const row of rows) list.push(row);
  return list;
}

/** A site whose pages from `/4` on do not answer until it is opened. */
async function gatedSite(count: number) {
  let isOpen = false;
  const site = await serveTree(count, (page) => page > 3 && !isOpen && NEVER);
  const open = () => {
    isOpen = true;
  };
  return { ...site, open };
}

describe('a job', () => {
  test('gives each page, keeps its source, and has a summary, a log and ordered events', async () => {
    const site = await serveTree(8, undefined, { '/7': { status: 404 } });
    const gannet = engine();
    const run = gannet.crawl(site.start, { ...FAST, name: 'tree', priority: 1 });
    const { id } = await run.job();
    const [pages, events] = await Promise.all([all(run), all(gannet.jobs.events(id))]);

    expect(urlsOf(pages)).toEqual(site.urls);
    expect(await gannet.jobs.list()).toMatchObject([
      {
        id,
        type: 'crawl',
        name: 'tree',
        priority: 1,
        status: 'completed',
        total: 8,
        completed: 7,
        failed: 1,
        summary: { errors: { not_found: 1 } },
      },
    ]);
    expect(events.filter(({ type }) => type === 'page' || type === 'error')).toHaveLength(8);
    expect(events.at(-1)).toMatchObject({ type: 'done', data: { status: 'completed' } });
    expect(await all(gannet.jobs.events(id, { after: events[2].seq }))).toEqual(events.slice(3));
    expect(await all(gannet.jobs.logs(id))).toContainEqual(
      expect.objectContaining({
        level: 'warn',
        category: 'page',
        fields: { url: site.url('/7'), code: 'not_found' },
      }),
    );

    const sources = await all(gannet.jobs.sources(id));
    expect(sources).toHaveLength(7);
    const { body, ...source } = sources[0];
    expect((await convert(body, { ...source, formats: ['text'] })).text).toContain('The words of page 0.');
    expect(await gannet.jobs.export(id, join(tempDir(), 'pages.json'))).toBe(8);
  });

  test('runs to its end while its reader is slow', async () => {
    const site = await serveTree(30);
    const run = engine().crawl(site.start, FAST);
    const pages = [];
    for await (const page of run) {
      if (pages.push(page) === 1) expect(await run.finished()).toMatchObject({ completed: 30 });
    }
    expect(urlsOf(pages)).toEqual(site.urls);
  });

  test('is paused by leaving the loop or by its signal, and resumes with every page once', async () => {
    const site = await gatedSite(13);
    const gannet = engine();
    for await (const _ of gannet.crawl(site.start, FAST)) break;
    expect(await gannet.jobs.list()).toMatchObject([{ status: 'paused' }]);

    const stopping = new AbortController();
    const second = gannet.crawl(site.start, { ...FAST, resume: true, signal: stopping.signal });
    await until(async () => expect((await second.job()).completed).toBe(4));
    stopping.abort();
    await expect(all(second)).rejects.toMatchObject({ code: 'cancelled' });

    site.open();
    expect(urlsOf(await all(await gannet.jobs.resume((await second.job()).id)))).toEqual(site.urls);
    expect(site.hits('/0')).toBe(1);
    expect(await gannet.jobs.list()).toHaveLength(1);
  });

  test('resumes at another pace, but not with other options or while it is running', async () => {
    const site = await gatedSite(6);
    const gannet = engine();
    const first = gannet.crawl(site.start, FAST);
    const { id } = await first.job();
    await expect(gannet.crawl(site.start, { resume: true }).job()).rejects.toMatchObject({
      code: 'conflict',
    });
    await first.stop();

    expect((await gannet.crawl(site.start, { resume: true, depth: 0 }).finished()).id).not.toBe(id);
    site.open();
    expect(
      await gannet.crawl(site.start, { delayMs: 1, concurrency: 2, resume: true }).finished(),
    ).toMatchObject({
      id,
      completed: 6,
      options: { delayMs: 1, concurrency: 2 },
    });
  });

  test('keeps its finished pages when cancelled, without waiting for those in flight', async () => {
    const site = await gatedSite(13);
    const gannet = engine();
    const run = gannet.crawl(site.start, FAST);
    await until(async () => expect((await run.job()).completed).toBe(4));
    const { id } = await gannet.jobs.cancel((await run.job()).id);
    await expect(all(run)).rejects.toThrow(/was cancelled/);
    expect(await all(gannet.jobs.results(id))).toHaveLength(4);
  });

  test('is retried for its failed pages alone, and goes on to their links', async () => {
    const site = await serveTree(10, undefined, { '/2': { status: 403 } });
    const gannet = engine();
    const { id, completed } = await gannet.crawl(site.start, FAST).finished();
    expect(completed).toBe(6);

    delete site.routes['/2'];
    const pages = await all(await gannet.jobs.retry(id));
    expect(urlsOf(pages.filter(({ status }) => status === 'ok'))).toEqual(site.urls);
    expect([pages.length, site.pageRequests()]).toEqual([10, 11]);
  });

  test('fails if its start page does, and is refused if its options are bad', async () => {
    const site = await serve({});
    const gannet = engine();
    await expect(all(gannet.crawl(site.url(), { maxPage: 3 }))).rejects.toThrow(/Did you mean "maxPages"/);
    const run = gannet.crawl(site.url());
    expect(await all(run)).toMatchObject([{ status: 'failed' }]);
    expect(await gannet.jobs.list()).toMatchObject([{ status: 'failed', error: { code: 'not_found' } }]);
    await expect(gannet.map(site.url())).rejects.toMatchObject({ code: 'not_found' });
  });

  test('has its secrets sent, and never stored in the clear', async () => {
    const site = await serve({ '/in': { status: 403 }, '/out': redirect('/in') });
    const dataDir = tempDir();
    const urls = [site.url('/out').replace('//', '//me:hunter2secret@')];
    const job = await engine({ dataDir })
      .batch(urls, { ...FAST, headers: { 'x-token': 'topsecret' } })
      .finished();

    expect(site.requests[0].headers).toMatchObject({
      'x-token': 'topsecret',
      authorization: `Basic ${btoa('me:hunter2secret')}`,
    });
    expect(job.options.headers).toBe('[hidden]');
    for (const file of readdirSync(dataDir))
      expect(readFileSync(join(dataDir, file), 'latin1')).not.toMatch(/topsecret|hunter2/);
  });

  test('of one page skips nothing on a site of one page', async () => {
    const site = await serveTree(1);
    expect(await engine().crawl(site.start, { maxPages: 1 }).finished()).toMatchObject({
      completed: 1,
      skipped: 0,
    });
  });

  test('keeps the cookies that a site sets, and no other job gets them', async () => {
    const site = await serve({
      '/in': { headers: { 'set-cookie': 'visit=1' }, body: 'In' },
      '/next': 'Next',
    });
    const gannet = engine();
    await gannet.batch([site.url('/in'), site.url('/next')], { ...FAST, concurrency: 1 }).finished();
    await gannet.batch([site.url('/next')], FAST).finished();
    expect(site.requests.map(({ headers }) => headers.cookie)).toEqual([undefined, 'visit=1', undefined]);
  });

  test('puts a page that stays rate-limited back in line', async () => {
    const busy = { status: 429, headers: { 'retry-after': '0' } };
    const site = await serve({ '/': () => (site.hits('/') > DEFAULT_RETRIES + 1 ? 'Text' : busy) });
    expect(await engine().batch([site.url()], FAST).finished()).toMatchObject({ completed: 1, failed: 0 });
  });

  test('learns what a site repeats on every page, and leaves it out', async () => {
    const blurb =
      'Our family has made fine things by hand in this valley since before the railway came, and we still do.';
    const page = (n: number) =>
      `<title>Thing ${n}</title><div><h1>Thing ${n}</h1><p>${`This is what sets thing ${n} apart from the others. `.repeat(12)}</p><p>${blurb}</p><a href="/${n + 1}">Thing ${n + 1}</a></div>`;
    const site = await serve(Object.fromEntries([1, 2, 3, 4, 5, 6].map((n) => [`/${n}`, page(n)])));
    const pages = await all(engine().crawl(site.url('/1'), { ...FAST, maxPages: 6 }));
    expect(pages[0].markdown).toContain(blurb);
    expect(pages[5].markdown).toContain('sets thing 6 apart');
    expect(pages[5].markdown).not.toContain(blurb);
  });

  test('is pruned once the retention period has passed', async () => {
    const site = await serveTree(1);
    const dataDir = tempDir();
    const first = engine({ dataDir });
    await first.batch([site.start], FAST).finished();
    await first.close();
    await sqliteDatabase(dataDir).query(`update jobs set updated_at = ${Date.now() - 8 * 86_400_000}`);

    const counts = [];
    for (const retentionDays of [0, 9, 7]) {
      const gannet = engine({ dataDir, retentionDays });
      await gannet.batch([site.start], FAST).finished();
      counts.push((await gannet.jobs.list()).length);
      await gannet.close();
    }
    expect(counts).toEqual([2, 3, 3]);
  });
});

describe('a scrape', () => {
  test('touches no data folder unless it uses the cache, which it shares with jobs', async () => {
    const site = await serveTree(2);
    const dataDir = join(tempDir(), 'data');
    const gannet = engine({ dataDir });
    await gannet.scrape(site.start);
    expect(existsSync(dataDir)).toBe(false);

    await gannet.scrape(site.start, { maxAgeMs: 60_000 });
    const pages = all(gannet.batch([site.start], { maxAgeMs: 60_000, formats: ['text'] }));
    expect(await pages).toMatchObject([
      { text: expect.stringContaining('page 0'), cache: { revalidated: false } },
    ]);
    expect(site.hits('/0')).toBe(2);
  });

  test('obeys robots.txt only when asked to, at every hop', async () => {
    const site = await serve({
      '/robots.txt': 'User-agent: *\nDisallow: /private',
      '/': redirect('/private'),
      '/private': 'Text',
    });
    const gannet = engine();
    expect((await gannet.scrape(site.url(), { robots: true })).error?.code).toBe('robots_disallowed');
    expect(site.hits('/private')).toBe(0);
    expect((await gannet.scrape(site.url())).status).toBe('ok');
  });
});
