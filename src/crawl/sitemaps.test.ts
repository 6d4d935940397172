import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { serve } from '../../test/support/scoped.js';
import { Operation } from '../core/index.js';
import { AddressGuard, HttpClient, Route } from '../net/index.js';
import { readSitemaps } from './index.js';

const client = new HttpClient();
afterAll(() => client.close());

const fetchFile = (url, operation) =>
  client.fetch(url, { route: new Route(AddressGuard.open), retries: 0 }, operation);
const xml = (root, tag, locations) =>
  `<?xml version="1.0"?><${root}>${locations.map((loc) => `<${tag}><loc>${loc}</loc></${tag}>`).join('')}</${root}>`;
const urlset = (...locations) => xml('urlset', 'url', locations);
const index = (...locations) => xml('sitemapindex', 'sitemap', locations);

async function read(routes, listed = []) {
  const site = await serve(routes);
  return Operation.run({}, async (operation) => {
    const paths = [];
    for await (const urls of readSitemaps({ origins: [site.origin], listed }, fetchFile, operation))
      paths.push(...urls.map((url) => url.replace(/^http:\/\/[^/]+/, '')));
    return { paths, warnings: operation.warnings, site };
  });
}

test('reads an index of XML, gzip, UTF-16, text and feed sitemaps, whatever they are called', async () => {
  const { paths, warnings } = await read({
    '/sitemap.xml': index('/plain.gz', '/packed.xml', '/wide', '/text', '/rss', '/atom', '/sitemap.xml'),
    '/plain.gz': `\uFEFF\n${urlset('\n /a?x=1&amp;y=2 ', '<![CDATA[/b]]>', 'ftp://example.com/c', '')}`,
    '/packed.xml': { body: gzipSync(urlset('/c')) },
    '/wide': { body: Buffer.from(`\uFEFF${urlset('/d')}`, 'utf16le') },
    '/text': 'http://example.com/e\r\n\r\nnot a URL\nhttp://example.com/f',
    '/rss': '<rss><channel><link>/home</link><item><link>/g</link></item></channel></rss>',
    '/atom': '<feed><entry><link href="/h"/><link rel="edit" href="/edit"/></entry></feed>',
  });
  expect(paths).toEqual(['/a?x=1&y=2', '/b', '/c', '/d', '/e', '/f', '/g', '/h']);
  expect(warnings).toEqual([]);
});

test('takes no image for a page, and reads prefixed names', async () => {
  const body =
    '<s:urlset><s:url><s:loc>/a</s:loc><image:image><image:loc>/i</image:loc></image:image></s:url></s:urlset>';
  expect((await read({ '/map': body }, ['/map'])).paths).toEqual(['/a']);
});

test('a bad sitemap is a warning, and the rest is read', async () => {
  const { paths, warnings } = await read({
    '/sitemap.xml': index('/corrupt', '/missing', '/html', '/cut', '/bomb', '/good'),
    '/corrupt': { body: Buffer.from([0x1f, 0x8b, 8, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9]) },
    '/html': '<!doctype html><html><a href="/x">Home</a></html>',
    '/cut': urlset('/kept', '/half-a-url').slice(0, -28),
    '/bomb': { body: gzipSync(Buffer.alloc(53_000_000, ' '), { level: 1 }) },
    '/good': urlset('/a'),
  });
  expect(paths).toEqual(['/kept', '/a']);
  expect(warnings.map(({ code }) => code)).toEqual(Array(5).fill('sitemap_unreadable'));
  expect(warnings[4].message).toMatch(/50 MB/);
});

test.each([{ status: 404 }, '<html>Our home page, under every path</html>'])(
  '%j means no sitemap',
  async (reply) => {
    expect(await read({ '*': reply })).toMatchObject({ paths: [], warnings: [] });
  },
);

test('indexes that nest for ever are cut', async () => {
  const { warnings, site } = await read({ '*': ({ path }) => index(`${path}x`) });
  expect(site.requests).toHaveLength(5);
  expect(warnings).toMatchObject([{ code: 'sitemap_limit' }]);
});

test('reads a large sitemap whole', async () => {
  const all = Array.from({ length: 20_000 }, (_, number) => `/page/${number}`);
  expect((await read({ '/sitemap.xml': { body: gzipSync(urlset(...all)) } })).paths).toEqual(all);
});
