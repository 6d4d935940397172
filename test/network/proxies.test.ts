import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { Gannet, type GannetOptions } from '../../src/index.js';
import { deadProxy, serveProxy } from '../support/proxy.js';
import { serve, tempDir } from '../support/scoped.js';
import { type Routes, redirect } from '../support/site.js';

const gannet = new Gannet();
afterAll(() => gannet.close());

const login = { username: 'ada', password: 'p@ss:wörd/1' };
const PAGE = '<title>Shop</title><p>Kettles in stock.</p>';

async function serveShop(routes: Routes = { '*': PAGE }) {
  const site = await serve(routes);
  return {
    ...site,
    host: `shop.test:${site.port}`,
    named: (path = '/') => `http://shop.test:${site.port}${path}`,
  };
}

function ownGannet(options: GannetOptions = {}) {
  const own = new Gannet({ dataDir: tempDir(), ...options });
  onTestFinished(() => own.close());
  return own;
}

describe.each(['http', 'browser'] as const)('the %s engine', (engine) => {
  test.each([
    ['http', login],
    ['socks5', login],
    ['socks4', { username: 'ada' }],
  ] as const)('signs in to a %s proxy, which resolves the name', async (protocol, credentials) => {
    const [shop, proxy] = await Promise.all([serveShop(), serveProxy(protocol, credentials)]);
    const page = await gannet.scrape(shop.named('/a?b=1'), { engine, proxy: proxy.url });
    expect(page.markdown).toContain('Kettles in stock.');
    expect(proxy.seen[0]).toBe(protocol === 'http' ? `GET ${shop.named('/a?b=1')}` : `SOCKS ${shop.host}`);
    expect(shop.requests[0]).toMatchObject({ path: '/a?b=1', headers: { host: shop.host } });
    expect(shop.requests[0]?.headers).not.toHaveProperty('proxy-authorization');
  });

  test.each([
    ['http', 'http'],
    ['http', 'https'],
    ['socks5', 'http'],
  ] as const)('reports a login that a %s proxy refuses for an %s page', async (protocol, scheme) => {
    const [site, proxy] = await Promise.all([serve({ '/': PAGE }), serveProxy(protocol, login)]);
    const wrong = `${protocol}://ada:mistaken@127.0.0.1:${proxy.port}`;
    const page = await gannet.scrape(`${scheme}://127.0.0.1:${site.port}`, { engine, proxy: wrong });
    expect(page.error).toMatchObject({
      code: 'proxy_unavailable',
      message: expect.stringContaining('refused the user name'),
    });
    expect(JSON.stringify(page)).not.toContain('mistaken');
    expect(site.requests).toEqual([]);
  });

  test('does not go direct when the proxy is dead', async () => {
    const site = await serve({ '/': PAGE });
    const page = await gannet.scrape(site.url(), { engine, proxy: await deadProxy() });
    expect(page.error?.code).toBe('proxy_unavailable');
    expect(site.requests).toEqual([]);
  });

  test('lets no public page lead the proxy to a private address', async () => {
    const inner = await serve({ '/': PAGE });
    const [shop, proxy] = await Promise.all([serveShop({ '/': redirect(inner.url()) }), serveProxy()]);
    const page = await gannet.scrape(shop.named(), { engine, proxy: proxy.url });
    expect(page.error?.code).toBe('address_refused');
    expect(inner.requests).toEqual([]);
  });
});

test("a page's own requests take the proxy, and WebRTC does not go around it", async () => {
  const stun = createSocket('udp4');
  const packets: Buffer[] = [];
  await once(stun.on('message', (packet) => packets.push(packet)).bind(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void stun.close());
  const script = `
    const peer = new RTCPeerConnection({ iceServers: [{ urls: 'stun:127.0.0.1:${stun.address().port}' }] });
    const found = [];
    peer.onicecandidate = ({ candidate }) => candidate && found.push(candidate.candidate);
    peer.createDataChannel('x');
    peer.setLocalDescription().then(() => fetch('/api')).then(() => setTimeout(() => {
      document.body.innerHTML = '<p id="done">Candidates: ' + found.length + '</p>';
    }, 500));`;
  const [site, proxy] = await Promise.all([
    serve({ '/': `<body><script>${script}</script>`, '/api': '' }),
    serveProxy(),
  ]);
  const page = await gannet.scrape(site.url(), { proxy: proxy.url, waitFor: '#done' });
  expect(page.markdown).toContain('Candidates: 0');
  expect(proxy.seen).toContain(`GET ${site.url('/api')}`);
  expect(packets).toEqual([]);
});

test("a stranger's proxy must pass the guard", async () => {
  const [shop, proxy] = await Promise.all([serveShop(), serveProxy()]);
  const refused = await ownGannet({ guarded: true }).scrape(shop.named(), { proxy: proxy.url });
  expect(refused.error?.code).toBe('address_refused');
  expect(proxy.seen).toEqual([]);
  const allowing = ownGannet({ guarded: true, allowHosts: [`127.0.0.1:${proxy.port}`] });
  expect((await allowing.scrape(shop.named(), { proxy: proxy.url })).status).toBe('ok');
  expect((await allowing.scrape(shop.url(), { proxy: proxy.url })).error?.code).toBe('address_refused');
});

test('a crawl takes robots.txt and sitemaps through the proxy, and shows no password', async () => {
  const [shop, proxy] = await Promise.all([
    serveShop({ '/': PAGE, '/b': '<p>Teapots.</p>' }),
    serveProxy('http', login),
  ]);
  shop.routes['/robots.txt'] = { body: `Sitemap: ${shop.named('/list.xml')}` };
  shop.routes['/list.xml'] = { body: `<urlset><url><loc>${shop.named('/b')}</loc></url></urlset>` };
  const own = ownGannet();
  const entries = await own.map(shop.named(), { proxy: proxy.url, delayMs: 0 });
  expect(entries.map(({ url }) => url).sort()).toEqual([shop.named(), shop.named('/b')]);
  expect(proxy.seen).toEqual(shop.requests.map(({ path }) => `GET ${shop.named(path)}`));
  expect(JSON.stringify(await own.jobs.list())).not.toContain('ada');
});

test('flows and discovery take a proxy', async () => {
  const [shop, proxy] = await Promise.all([serveShop({ '*': '<button>Buy</button>' }), serveProxy('socks5')]);
  const flow = { startUrl: shop.named(), steps: [{ type: 'click', selector: 'button' }] };
  expect((await gannet.run({ ...flow, options: { proxy: proxy.url } })).status).toBe('completed');
  expect((await gannet.discover(shop.named(), { proxy: proxy.url })).elements).toHaveLength(1);
  expect(await gannet.run(flow, {}, { proxy: true })).toMatchObject({ error: { code: 'proxy_unavailable' } });
});

test('the cache keeps the answers of each proxy and identity apart', async () => {
  const [site, proxy] = await Promise.all([serve({ '/': PAGE }), serveProxy()]);
  const own = ownGannet();
  for (const options of [{}, { proxy: proxy.url }, { identity: { locale: 'de' } }, { proxy: proxy.url }, {}])
    await own.scrape(site.url(), { ...options, maxAgeMs: 60_000 });
  expect(site.hits('/')).toBe(3);
});

test('one proxy needs no database', async () => {
  const [site, proxy] = await Promise.all([serve({ '/': PAGE }), serveProxy()]);
  const dataDir = join(tempDir(), 'data');
  expect((await ownGannet({ dataDir }).scrape(site.url(), { proxy: proxy.url })).status).toBe('ok');
  expect(existsSync(dataDir)).toBe(false);
});

test('a proxy that is no address is refused without being quoted', async () => {
  const scraping = gannet.scrape('http://shop.test', { proxy: 'ftp://ada:secret@host:21' });
  await expect(scraping).rejects.toThrow(/proxy: a proxy's protocol is one of [^@]+$/);
});
