import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Gannet, type GannetOptions, type ScrapeOptions } from '../../src/index.js';
import { deadProxy, serveBrokenProxy, serveProxy } from '../support/proxy.js';
import { serve, tempDir, tempFile } from '../support/scoped.js';
import { json, type SeenRequest } from '../support/site.js';

const PAGE = '<p>Kettles in stock.</p>';

function gannetWith(proxies: GannetOptions['proxies'], dataDir = tempDir()) {
  const gannet = new Gannet({ proxies, dataDir });
  onTestFinished(() => gannet.close());
  return gannet;
}

/** A site and three proxies. `via` lists, by number, the proxy that each request for a page came through. */
async function scene(answer: (proxy: number, request: SeenRequest) => unknown = () => PAGE) {
  const proxies = await Promise.all(
    [1, 2, 3].map(() => serveProxy('http', { username: 'ada', password: 'secret' })),
  );
  const numberOf = ({ headers }: SeenRequest) =>
    proxies.findIndex(({ port }) => `${port}` === headers['x-proxy-port']);
  const site = await serve({
    '*': (request) => answer(numberOf(request), request) as string,
    '/favicon.ico': '',
  });
  const via = () => site.requests.filter(({ path }) => path !== '/favicon.ico').map(numberOf);
  const scrape = async (gannet: Gannet, times: number, options: ScrapeOptions = { proxy: true }) => {
    const before = via().length;
    for (let time = 0; time < times; time++) await gannet.scrape(site.url(), options);
    return via().slice(before);
  };
  return { site, proxies, urls: proxies.map(({ url }) => url), via, scrape };
}

test.each([
  ['request', [0, 1, 2, 0, 1]],
  [{ requests: 2 }, [0, 0, 1, 1, 2]],
  [{ intervalMs: 600_000 }, [0, 0, 0, 0, 0]],
  ['health', [0, 0, 0, 0, 0]],
] as const)('rotates by %o', async (rotation, expected) => {
  const { urls, scrape } = await scene();
  expect(await scrape(gannetWith(urls), 5, { proxy: { rotation } })).toEqual(expected);
});

test('a turn ends with its time, or when the operator rotates', async () => {
  const { urls, proxies, scrape } = await scene();
  const gannet = gannetWith({
    sources: [{ type: 'list', proxies: urls }],
    rotation: { intervalMs: 600_000 },
  });
  expect(await scrape(gannet, 1)).toEqual([0]);
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 600_000 });
  onTestFinished(() => void vi.useRealTimers());
  expect(await scrape(gannet, 2)).toEqual([1, 1]);
  expect((await gannet.proxies.rotate()).url).toBe(`http://127.0.0.1:${proxies[2]?.port}`);
  expect(await scrape(gannet, 1)).toEqual([2]);
});

test('the pool is used only when asked, unless the operator says otherwise', async () => {
  const { urls, scrape } = await scene();
  expect(await scrape(gannetWith(urls), 1, {})).toEqual([-1]);
  const always = gannetWith({ sources: [{ type: 'list', proxies: urls }], useByDefault: true });
  expect(await scrape(always, 1, {})).toEqual([0]);
  expect(await scrape(always, 1, { proxy: false })).toEqual([-1]);
});

test('filters choose, and with no match nothing is sent unless any proxy will do', async () => {
  const { site, urls, scrape } = await scene();
  const facts = { country: 'FR', city: 'Paris', region: 'IDF', asn: 'AS12876', anonymityLevel: 'elite' };
  const gannet = gannetWith([
    { url: urls[0], country: 'US', latency: 900, upTime: 50 },
    { url: urls[1], ...facts, latency: 80, upTime: 99, speed: 60 },
  ]);
  const filters = [
    { country: 'fr' },
    { city: 'paris' },
    { region: 'IDF' },
    { asn: '12876' },
    { anonymityLevel: 'elite' },
  ];
  for (const proxy of [...filters, { maxLatency: 100 }, { minUpTime: 95 }, { minSpeed: 50 }])
    expect(await scrape(gannet, 2, { proxy })).toEqual([1, 1]);
  const { error } = await gannet.scrape(site.url('/none'), { proxy: { type: 'socks5' } });
  expect(error).toMatchObject({ code: 'proxy_unavailable', message: expect.stringContaining('type socks5') });
  expect(site.hits('/none')).toBe(0);
  expect(await scrape(gannet, 1, { proxy: { country: 'JP', allowAny: true } })).toEqual([0]);
});

describe.each(['http', 'browser'] as const)('on the %s engine', (engine) => {
  test('a request moves past broken proxies, which then rest', async () => {
    const { urls, scrape } = await scene();
    const [rude, silent] = await Promise.all([serveBrokenProxy('hangs up'), serveBrokenProxy('is silent')]);
    const gannet = gannetWith([await deadProxy(), rude.url, silent.url, String(urls[0])]);
    if (engine === 'browser') await scrape(gannet, 1, { engine });
    expect(await scrape(gannet, 2, { engine, proxy: true, timeoutMs: 10_000 })).toEqual([0, 0]);
    expect(await gannet.proxies.list()).toMatchObject([
      ...Array(3).fill({ status: 'cooling', failures: 1 }),
      { status: 'ready', successes: 2 },
    ]);
  });

  test('a proxy that the site refuses is kept away from it', async () => {
    const { site, urls, scrape } = await scene((proxy) => (proxy === 0 ? { status: 403 } : PAGE));
    const gannet = gannetWith(urls.slice(0, 2));
    expect(await scrape(gannet, 2, { engine, proxy: true })).toEqual([0, 1, 1]);
    expect((await gannet.proxies.list())[0]).toMatchObject({
      status: 'ready',
      refusedBy: [`127.0.0.1:${site.port}`],
    });
  });
});

test('a page that refuses every proxy costs none its place, and a 429 is not got round', async () => {
  const tooMany = { status: 429, headers: { 'retry-after': '600' } };
  const { site, urls, via } = await scene((_, { path }) => (path === '/busy' ? tooMany : { status: 403 }));
  const gannet = gannetWith(urls);
  expect((await gannet.scrape(site.url(), { proxy: true })).statusCode).toBe(403);
  expect((await gannet.scrape(site.url('/busy'), { proxy: true })).error?.code).toBe('rate_limited');
  expect(via()).toEqual([0, 1, 2, 0]);
  expect((await gannet.proxies.list()).map(({ failures }) => failures)).toEqual([0, 0, 0]);
});

test('a challenge or a refusal moves a scrape and a flow to another proxy', async () => {
  const challenge = { status: 403, body: '<title>Just a moment...</title><form id="challenge-form"></form>' };
  const { site, urls, scrape } = await scene((proxy) => (proxy === 0 ? challenge : PAGE));
  expect(await scrape(gannetWith(urls), 1, { proxy: true, engine: 'http' })).toEqual([0, 1]);
  site.routes['/shop'] = ({ headers }) =>
    urls[0]?.endsWith(`:${headers['x-proxy-port']}`) ? { status: 403, body: 'No' } : PAGE;
  const flow = { startUrl: site.url('/shop'), steps: [{ type: 'extract', name: 'text', selector: 'p' }] };
  expect((await gannetWith(urls).run(flow, {}, { proxy: true })).data).toEqual({
    text: 'Kettles in stock.',
  });
});

test('a saved session keeps its proxy and its identity', async () => {
  const { site, urls, scrape } = await scene();
  const dataDir = tempDir();
  const first = { session: 'ada', cookies: 'id=1', proxy: true, identity: { locale: 'de' } };
  const [home] = await scrape(gannetWith(urls, dataDir), 1, first);
  expect(await scrape(gannetWith(urls, dataDir), 2, { session: 'ada' })).toEqual([home, home]);
  expect(site.requests.map(({ headers }) => headers['accept-language'])).toEqual(['de', 'de', 'de']);
});

test('with every proxy dead, nothing goes direct', async () => {
  const site = await serve({ '/': PAGE });
  const page = await gannetWith([await deadProxy(), await deadProxy()]).scrape(site.url(), { proxy: true });
  expect(page.error).toMatchObject({
    code: 'proxy_unavailable',
    message: expect.stringContaining('2 proxies'),
  });
  expect(site.requests).toEqual([]);
});

test('a flow moves to another proxy before it has acted', async () => {
  const { site, urls, via } = await scene();
  const gannet = gannetWith([await deadProxy(), String(urls[1])]);
  const steps = [{ type: 'extract', name: 'text', selector: 'p' }];
  const result = await gannet.run({ startUrl: site.url(), steps, options: { proxy: {} } });
  expect(result).toMatchObject({ status: 'completed', data: { text: 'Kettles in stock.' } });
  expect(via()).toEqual([1]);
});

test('a named session keeps its proxy in every process, until that dies', async () => {
  const { urls, proxies, scrape } = await scene();
  const options = { proxy: { session: 'ada' } };
  const [home = -1] = await scrape(gannetWith(urls), 1, options);
  const gannet = gannetWith(urls.toReversed());
  expect(await scrape(gannet, 3, options)).toEqual([home, home, home]);
  await proxies[home]?.stop();
  expect(new Set(await scrape(gannet, 3, options)).size).toBe(1);
});

test('a crawl keeps to one proxy, and a batch spreads over all', async () => {
  const links = [1, 2, 3].map((page) => `<a href="/${page}">Page ${page}</a>`).join();
  const { site, urls, via } = await scene((_, { path }) => `<p>At ${path}.</p>${links}`);
  const gannet = gannetWith(urls);
  for await (const page of gannet.crawl(site.url(), { proxy: true, delayMs: 0 }))
    expect(page.status).toBe('ok');
  expect(new Set(via()).size).toBe(1);
  site.requests.length = 0;
  const list = ['/a', '/b', '/c'].map((path) => site.url(path));
  for await (const page of gannet.batch(list, { proxy: true, delayMs: 0, maxAgeMs: 1000 }))
    expect(page.status).toBe('ok');
  expect(via().sort()).toEqual([0, 1, 2]);
});

test("a batch does not hold its proxies' failures against the site", async () => {
  const { site, urls } = await scene();
  const rude = await Promise.all([1, 2].map(() => serveBrokenProxy('hangs up')));
  const gannet = gannetWith([...rude.map(({ url }) => url), String(urls[0])]);
  const pages = [];
  for await (const page of gannet.batch([site.url()], { proxy: true, delayMs: 0 })) pages.push(page);
  expect(pages).toMatchObject([{ status: 'ok' }]);
});

test("an API's list is refreshed, and kept while the API fails", async () => {
  const { urls, scrape } = await scene();
  const api = await serve({ '/list': json({ data: [urls[0], { ip: 'nonsense here' }] }) });
  const gannet = gannetWith({
    sources: [{ type: 'api', url: api.url('/list'), apiKey: 'k', refreshIntervalMs: 1 }],
  });
  expect(await scrape(gannet, 1)).toEqual([0]);
  expect(api.requests[0]?.headers.authorization).toBe('Bearer k');
  api.routes['/list'] = { body: `${urls[2]}\n` };
  await vi.waitFor(async () => expect(await scrape(gannet, 1)).toEqual([2]));
  api.routes['/list'] = { status: 401 };
  expect(await scrape(gannet, 2)).toEqual([2, 2]);
});

test('health is shared through the data folder, and a cleaned proxy comes back by a test', async () => {
  const { site, urls, proxies } = await scene();
  const [list, dataDir] = [tempFile('proxies.txt', urls.join('\n')), tempDir()];
  const [one, other] = [gannetWith(list, dataDir), gannetWith(list, dataDir)];
  await proxies[0]?.stop();
  site.routes['/probe'] = ({ headers }) =>
    headers['x-proxy-port'] === `${proxies[1]?.port}` ? { status: 403 } : PAGE;
  const verdicts = await one.proxies.test({ url: site.url('/probe') });
  expect(verdicts.map(({ ok }) => ok)).toEqual([false, false, true]);
  expect(await other.proxies.clean()).toHaveLength(2);
  expect(await one.proxies.stats()).toMatchObject({ total: 1, removed: 2, byProtocol: { http: 1 } });
  await one.proxies.test({ id: verdicts[1]?.id, url: site.url() });
  const reports = await other.proxies.list({ removed: true });
  expect(reports.map(({ status }) => status)).toEqual(['removed', 'ready', 'ready']);
  expect(JSON.stringify([verdicts, reports])).not.toContain('secret');
});
