import fc from 'fast-check';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { serve } from '../../test/support/scoped.js';
import { redirect, startSite } from '../../test/support/site.js';
import { Operation } from '../core/index.js';
import { AddressGuard, HttpClient, parseRobots, RobotsCache, Route } from './index.js';

const client = new HttpClient();
afterAll(() => client.close());
afterEach(() => vi.useRealTimers());

const route = new Route(AddressGuard.open);
const newCache = () =>
  new RobotsCache((url, operation) => client.fetch(url, { route, retries: 0 }, operation));
const check = (cache, url) => Operation.run({}, (operation) => cache.check(url, operation));
const parse = (text) => parseRobots(Buffer.from(text), 'Gannet');
const allows = (text, path) => parse(text).allows(new URL(path, 'https://example.com').href);

test.each([
  ['Disallow: /a', '/about', false],
  ['Disallow: /a\nAllow: /ab', '/about', true],
  ['Allow: /a\nDisallow: /a', '/a', true],
  ['Disallow: /*.pdf$', '/a.pdf', false],
  ['Disallow: /*.pdf$', '/a.pdf?page=2', true],
  ['Disallow: /*?sort=', '/shop?sort=price', false],
  ['Disallow: /voilà', '/voilà', false],
  ['Disallow: /voilà', '/voilé', true],
  ['Disallow: /a%c3%a9', '/aé', false],
  ['Disallow: /my files', '/my files/1', false],
  ['Disallow: /a$ # the page alone', '/a#top', false],
  ['Disallow: /a-%2A', '/a-*', false],
  ['Disallow:', '/', true],
  ['Disallow: /', '/robots.txt', true],
])('%j on %s allows: %s', (rules, path, allowed) => {
  expect(allows(`\uFEFFUser-agent: *\n${rules}`, path)).toBe(allowed);
});

test('our own groups are merged, and replace the general one', () => {
  const text =
    'User-agent: *\nDisallow: /\nUser-agent: gannet/1.0\nDisallow: /a\nUser-agent: GANNET\nDisallow: /b';
  expect(['/a', '/b', '/c'].map((path) => allows(text, path))).toEqual([false, false, true]);
});

test('reads sitemaps, and only the Crawl-delay that is meant for us', () => {
  const text = 'User-agent: other\nCrawl-delay: 30\nSitemap: /é.xml\nUser-agent: *\nCrawl-delay: 1.5';
  expect(parse(text)).toMatchObject({ crawlDelayMs: 1500, sitemaps: ['/é.xml'] });
  expect(parse('User-agent: *\nCrawl-delay: soon').crawlDelayMs).toBeUndefined();
});

test('wildcards match as the equivalent regular expression does', () => {
  const text = (letters) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 8 });
  const agrees = (rule, end, path) =>
    allows(`User-agent: *\nDisallow: /${rule}${end}`, `/${path}`) !==
    new RegExp(`^${rule.replaceAll('*', '.*')}${end}`).test(path);
  fc.assert(fc.property(text('ab*'), fc.constantFrom('', '$'), text('ab'), agrees), {
    seed: 1,
    numRuns: 500,
  });
});

test('fetches once for many pages, through redirects', async () => {
  const site = await serve({
    '/robots.txt': redirect('/rules'),
    '/rules': 'User-agent: *\nDisallow: /private',
  });
  const cache = newCache();
  const results = await Promise.allSettled(
    ['/a', '/private', '/b'].map((path) => check(cache, site.url(path))),
  );
  expect(results.map((result) => result.reason?.code)).toEqual([undefined, 'robots_disallowed', undefined]);
  expect(site.hits('/robots.txt')).toBe(1);
});

test.each([{ status: 404 }, { status: 403 }, redirect('/robots.txt')])(
  '%j allows everything',
  async (reply) => {
    const site = await serve({ '/robots.txt': reply });
    expect((await check(newCache(), site.url('/a'))).sitemaps).toEqual([]);
  },
);

test('a server error allows nothing until the file is back, and then the last copy outlives one', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  const site = await serve({ '/robots.txt': { status: 503 } });
  const cache = newCache();
  await expect(check(cache, site.url())).rejects.toMatchObject({
    code: 'robots_disallowed',
    retryable: true,
  });

  site.routes['/robots.txt'] = 'User-agent: *\nCrawl-delay: 2';
  vi.setSystemTime(Date.now() + 60_000);
  expect((await check(cache, site.url())).crawlDelayMs).toBe(2000);

  site.routes['/robots.txt'] = { status: 500 };
  vi.setSystemTime(Date.now() + 25 * 3_600_000);
  expect((await check(cache, site.url())).crawlDelayMs).toBe(2000);
  expect(site.hits('/robots.txt')).toBe(3);
});

test('a host that is down is reported as down', async () => {
  const closed = await startSite({});
  await closed.close();
  await expect(check(newCache(), closed.url())).rejects.toMatchObject({ code: 'connection_failed' });
});
