import { createHmac } from 'node:crypto';
import { WebSocket } from 'undici';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { firecrawlOf } from '../../../test/support/firecrawl.js';
import { serve } from '../../../test/support/scoped.js';
import { startTestServer, type TestServer } from '../../../test/support/server.js';

let api: TestServer;
let app: ReturnType<typeof firecrawlOf>;

beforeAll(async () => {
  api = await startTestServer();
  app = firecrawlOf(api, api.alice);
});
afterAll(() => api.close());
afterEach(() => void vi.unstubAllGlobals());

const page = (title: string, ...links: string[]) =>
  `<title>${title}</title><p>All about ${title}.</p>${links.map((link) => `<a href="${link}">${link}</a>`).join(' ')}`;
const ended = (id: string) => api.gannet.jobsOf({ client: 'alice' }).wait(id);
const pathsOf = (documents: { metadata?: { url?: string } }[]) =>
  documents.map(({ metadata }) => new URL(metadata?.url ?? '').pathname).sort();

const manual = () =>
  serve({
    '/robots.txt': {
      headers: { 'content-type': 'text/plain' },
      body: 'User-agent: *\nDisallow: /docs/secret',
    },
    '/docs': page(
      'Docs',
      '/docs/install',
      '/docs/usage?tab=1',
      '/docs/secret',
      '/docs/gone',
      '/docs-old',
      '/blog/usage',
    ),
    '/docs/install': page('Install'),
    '/docs/usage': page('Usage'),
    '/docs-old': page('Old'),
    '/blog/usage': page('Blog'),
  });

/** `/held` answers only once it is released. */
async function heldSite() {
  let release = (): void => undefined;
  const released = new Promise<void>((resolve) => (release = resolve));
  const site = await serve({ '/': page('Home', '/held'), '/held': () => released.then(() => page('Held')) });
  return { ...site, release };
}

describe('a crawl', () => {
  test('keeps below its start, and lists errors and what robots.txt forbids', async () => {
    const site = await manual();
    const { id, data, ...job } = await app.crawl(site.url('/docs'), {
      pollInterval: 1,
      scrapeOptions: { formats: ['markdown', 'links'] },
    });
    expect(job).toMatchObject({ status: 'completed', completed: 3, total: 3, next: null });
    expect(pathsOf(data)).toEqual(['/docs', '/docs/install', '/docs/usage']);
    expect(data[0]).toMatchObject({
      markdown: expect.stringContaining('All about Docs'),
      links: expect.any(Array),
    });
    expect(await app.getCrawlErrors(id)).toMatchObject({
      errors: [{ url: site.url('/docs/gone'), code: 'NOT_FOUND' }],
      robotsBlocked: [site.url('/docs/secret')],
    });
    await expect(firecrawlOf(api, api.bob).getCrawlStatus(id)).rejects.toMatchObject({ status: 404 });
  });

  test.each([
    [{ includePaths: ['usage'] }, ['/docs', '/docs/usage']],
    [{ crawlEntireDomain: true, excludePaths: ['^/docs/.*'] }, ['/blog/usage', '/docs', '/docs-old']],
    [{ maxDiscoveryDepth: 0 }, ['/docs']],
    [{ limit: 1 }, ['/docs']],
  ])('follows %j', async (options, paths) => {
    const { id } = await app.startCrawl((await manual()).url('/docs'), options);
    await ended(id);
    expect(pathsOf((await app.getCrawlStatus(id)).data)).toEqual(paths);
  });

  test('warns in each document of an option that it lacks, since the SDK shows no other warning', async () => {
    const { id } = await app.startCrawl((await manual()).url('/docs'), {
      limit: 1,
      allowExternalLinks: true,
    });
    await ended(id);
    expect((await app.getCrawlStatus(id)).data[0]?.warning).toContain('allowExternalLinks has no effect');
  });

  test('is active until it is cancelled, and offers no next page meanwhile', async () => {
    const site = await heldSite();
    const { id } = await app.startCrawl(site.url());
    await expect.poll(() => site.hits('/held'), { timeout: 20_000 }).toBe(1);
    expect(await app.getCrawlStatus(id, { autoPaginate: false })).toMatchObject({
      status: 'scraping',
      next: null,
    });
    expect((await app.getActiveCrawls()).crawls).toMatchObject([{ id, url: site.url(), teamId: 'alice' }]);
    expect([await app.cancelCrawl(id), await app.cancelCrawl(id)]).toEqual([true, false]);
    expect(await app.getCrawlStatus(id)).toMatchObject({ status: 'cancelled', completed: 1 });
    expect((await app.getActiveCrawls()).crawls).toEqual([]);
  });
});

describe('a batch', () => {
  test('sets invalid URLs aside, and is started once for an idempotency key', async () => {
    const site = await manual();
    const urls = [site.url('/docs/install'), 'not a url', site.url('/gone')];
    const { id, invalidURLs } = await app.startBatchScrape(urls, {
      idempotencyKey: 'once',
      options: { formats: ['html'] },
    });
    expect(invalidURLs).toEqual(['not a url']);
    expect(
      (await app.startBatchScrape(urls, { idempotencyKey: 'once', options: { formats: ['html'] } })).id,
    ).toBe(id);
    await expect(app.startBatchScrape(urls, { idempotencyKey: 'once' })).rejects.toMatchObject({
      status: 409,
    });
    await expect(app.startBatchScrape(urls, { ignoreInvalidURLs: false })).rejects.toMatchObject({
      status: 400,
    });
    await ended(id);
    expect((await app.getBatchScrapeStatus(id)).data).toMatchObject([
      { html: expect.stringContaining('Install') },
    ]);
    expect((await app.getBatchScrapeErrors(id)).errors).toMatchObject([{ url: site.url('/gone') }]);
  });

  test('comes whole over several pages, also to a key at its rate limit, and to a watcher', async () => {
    const site = await serve({ '*': ({ path }) => `${page(path)}<!-- ${'x'.repeat(2_600_000)} -->` });
    const limited = firecrawlOf(api, await api.newTenant({ client: 'alice', rateLimit: 1 }));
    const { id } = await limited.startBatchScrape(['/1', '/2', '/3'].map(site.url), {
      options: { formats: ['rawHtml'] },
    });
    await ended(id);
    const first = await limited.getBatchScrapeStatus(id, { autoPaginate: false });
    expect([first.data.length, first.next]).toEqual([
      2,
      expect.stringContaining(`${api.url}/v2/batch/scrape/${id}?`),
    ]);
    expect(pathsOf((await limited.getBatchScrapeStatus(id)).data)).toEqual(['/1', '/2', '/3']);
    await expect(limited.scrape(site.url())).rejects.toMatchObject({ status: 429 });

    const { body } = await api.alice.get(`/v2/batch/scrape/${id}?skip=1&limit=1`, {
      'x-forwarded-prefix': '/gannet',
    });
    expect([pathsOf(body.data), body.next]).toEqual([
      pathsOf(first.data.slice(1)),
      expect.stringContaining('/gannet/v2/'),
    ]);

    vi.stubGlobal('WebSocket', WebSocket);
    const seen = watched(id, app, 'batch');
    await seen.finished;
    expect([seen.documents.length, seen.ends[0]?.data.length]).toEqual([3, 3]);
  });

  test('compares each page once, however often it is read', async () => {
    const { id } = await app.startBatchScrape([(await manual()).url('/docs')], {
      options: { formats: ['changeTracking'] },
    });
    await ended(id);
    const reads = await Promise.all([1, 2, 3].map(() => app.getBatchScrapeStatus(id)));
    for (const { data } of [...reads, await app.getBatchScrapeStatus(id)])
      expect(data[0]?.changeTracking).toMatchObject({ changeStatus: 'new' });
  });
});

describe('a webhook', () => {
  async function receiver(count: number) {
    const site = await serve({ '*': { status: 204 } });
    const { secret } = (await api.alice.get('/v1/webhooks/secret')).body;
    async function events() {
      await expect.poll(() => site.requests.length, { timeout: 20_000 }).toBe(count);
      return site.requests.map(({ body, headers }) => {
        expect(headers['x-firecrawl-signature']).toBe(
          `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`,
        );
        return JSON.parse(body.toString());
      });
    }
    return { ...site, events };
  }

  test("is signed, and has Firecrawl's events with the same documents as the status", async () => {
    const site = await serve({ '/': `${page('Large', '/gone')}<!-- ${'x'.repeat(1_100_000)} -->` });
    const hook = await receiver(4);
    const webhook = { url: hook.url(), headers: { 'X-Token': 'abc' }, metadata: { order: '7' } };
    const { id } = await app.startCrawl(site.url(), { webhook, scrapeOptions: { formats: ['rawHtml'] } });
    const events = await hook.events();
    const common = { id, metadata: { order: '7' }, webhookId: expect.any(String) };
    expect(events.at(-1)).toEqual({ ...common, success: true, type: 'crawl.completed', data: [] });
    expect(events).toContainEqual({ ...common, success: true, type: 'crawl.started', data: [] });
    expect(events).toContainEqual({
      ...common,
      success: true,
      type: 'crawl.page',
      data: (await app.getCrawlStatus(id)).data,
    });
    expect(events.find(({ success }) => !success)).toMatchObject({
      type: 'crawl.page',
      error: expect.stringContaining('404'),
    });
    expect(hook.requests[0]?.headers['x-token']).toBe('abc');
  });

  test('sends only the events asked for, and never to a private address', async () => {
    const [site, hook] = [await manual(), await receiver(2)];
    await app.startBatchScrape([site.url('/docs')], { webhook: { url: hook.url(), events: ['completed'] } });
    await app.startCrawl(site.url('/gone'), { webhook: { url: hook.url(), events: ['failed'] } });
    expect((await hook.events()).map(({ type, success }) => `${type} ${success}`).sort()).toEqual([
      'batch_scrape.completed true',
      'crawl.failed false',
    ]);
    const elsewhere = await serve({}, '127.0.0.2');
    await expect(app.startCrawl(site.url(), { webhook: elsewhere.url() })).rejects.toMatchObject({
      code: 'ADDRESS_REFUSED',
    });
  });
});

describe('a map', () => {
  test('lists links with titles, and searches them', async () => {
    const site = await manual();
    const { links } = await app.map(site.url('/docs'));
    expect(links.map(({ title }) => title).sort()).toEqual(['Docs', 'Install', 'Usage']);
    expect((await app.map(site.url('/docs'), { search: 'usage' })).links).toMatchObject([
      { url: site.url('/docs/usage') },
    ]);
  });

  test('does not visit every page once a sitemap has given enough', async () => {
    const site = await serve({ '*': ({ path }) => page(path), '/robots.txt': { status: 404 } });
    const entries = Array.from(
      { length: 300 },
      (_, index) => `<url><loc>${site.url(`/${index}`)}</loc></url>`,
    );
    site.routes['/sitemap.xml'] = {
      headers: { 'content-type': 'application/xml' },
      body: `<urlset>${entries.join('')}</urlset>`,
    };
    const { body } = await api.alice.post('/v2/map', { url: site.url(), limit: 200, timeout: 600_000 });
    expect([body.links.length, body.warning]).toEqual([200, undefined]);
    expect(site.requests.length).toBeLessThan(100);
  });

  test('answers at its time-out with what it has found', async () => {
    const site = await heldSite();
    const { body } = await api.alice.post('/v2/map', { url: site.url(), timeout: 2500 });
    expect(body).toMatchObject({
      links: [{ title: 'Home' }, { url: site.url('/held') }],
      warning: expect.stringContaining('Raise timeout'),
    });
    await expect(app.map(site.url('/held'), { timeout: 50 })).rejects.toMatchObject({
      status: 408,
      code: 'MAP_TIMEOUT',
    });
  });
});

function watched(id: string, client = app, kind: 'crawl' | 'batch' = 'crawl') {
  const seen = {
    documents: [] as object[],
    ends: [] as { status: string; data: object[] }[],
    errors: [] as object[],
  };
  const watcher = client.watcher(id, { kind, pollInterval: 1 });
  watcher.on('document', (document) => seen.documents.push(document));
  watcher.on('done', (end) => seen.ends.push(end));
  watcher.on('error', (error) => seen.errors.push(error));
  return { ...seen, finished: watcher.start() };
}

describe.each([
  ['with a global WebSocket', WebSocket],
  ['without one', undefined],
])('the watcher, %s', (_name, socket) => {
  test.each(['completed', 'cancelled'])(
    'gives each document once as it comes, and ends as %s',
    async (status) => {
      vi.stubGlobal('WebSocket', socket);
      const site = await heldSite();
      const { id } = await app.startCrawl(site.url());
      const seen = watched(id);
      await expect.poll(() => seen.documents.length, { timeout: 20_000 }).toBe(1);
      if (status === 'completed') site.release();
      else await app.cancelCrawl(id);
      await seen.finished;
      const paths = status === 'completed' ? ['/', '/held'] : ['/'];
      expect(pathsOf(seen.documents)).toEqual(paths);
      expect(seen).toMatchObject({ errors: [], ends: [{ status, data: paths.map(() => ({})) }] });
      const reads = () =>
        api.logs.filter(({ method, path }) => method === 'GET' && path === `/v2/crawl/${id}`).length;
      await expect.poll(() => (socket ? reads() === 1 : reads() > 1)).toBe(true);
    },
  );
});

test("a WebSocket with a wrong key, or for another client's job, is told why and gets nothing", async () => {
  vi.stubGlobal('WebSocket', WebSocket);
  const { id } = await app.startCrawl((await manual()).url('/docs'), { limit: 1 });
  await ended(id);
  for (const [key, cause] of [
    ['fc-wrong', 'unknown or revoked'],
    [api.bob.key, 'no job'],
  ] as const) {
    const seen = watched(id, firecrawlOf(api, { key }));
    await expect.poll(() => seen.ends, { timeout: 20_000 }).toMatchObject([{ status: 'failed' }]);
    expect(seen).toMatchObject({ documents: [], errors: [{ error: expect.stringContaining(cause) }] });
  }
});
