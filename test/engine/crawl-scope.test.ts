import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { crawl, linking, newGannet, pathOf, range } from '../support/crawl.js';
import { serve } from '../support/scoped.js';
import { redirect } from '../support/site.js';

/** Page n links to pages 3n-1, 3n and 3n+1, for ever. */
const tree = ({ path }) => {
  const number = Number(/^\/n\/(\d+)$/.exec(path)?.[1]);
  return number
    ? linking(
        `Node ${number}`,
        [-1, 0, 1].map((step) => `/n/${3 * number + step}`),
      )
    : { status: 404 };
};
const nodes = (count) => range(count).map((number) => `/n/${number}`);
const urlset = (...urls) => `<urlset>${urls.map((url) => `<url><loc>${url}</loc></url>`).join('')}</urlset>`;

test('goes breadth-first, and no deeper than asked', async () => {
  const site = await serve({ '*': tree });
  const { paths, skips } = await crawl(site.url('/n/1'), { depth: 2, concurrency: 1 });
  expect(paths).toEqual(nodes(13));
  expect(Object.values(skips)).toEqual(Array(27).fill('too_deep'));
});

test('neither returns nor fetches more than maxPages', async () => {
  const site = await serve({ '*': tree });
  const { paths, skips } = await crawl(site.url('/n/1'), { maxPages: 21, concurrency: 16 });
  expect(new Set(paths).size).toBe(21);
  expect(site.requests.filter(({ path }) => path.startsWith('/n/'))).toHaveLength(21);
  expect(new Set(Object.values(skips))).toEqual(new Set(['max_pages']));
});

test('states why each URL was skipped, and spends no budget on it', async () => {
  const other = await serve({ '*': linking('Other') });
  const site = await serve({
    '/robots.txt': 'User-agent: *\nDisallow: /docs/private',
    '/': `${linking('Home', other.url('/elsewhere'), '/blog', ...['old', 'a.png', 'private', 'away', 'blob', 'a'].map((name) => `/docs/${name}`))}<a rel="nofollow" href="/docs/ad">Ad</a>`,
    '/docs/away': redirect(other.url('/landing')),
    '/docs/blob': { headers: { 'content-type': 'application/octet-stream' }, body: Buffer.alloc(64) },
    '/docs/a': linking('A'),
  });
  const { paths, skips } = await crawl(site.url(), {
    includePatterns: ['^/docs/'],
    excludePatterns: ['old$'],
    maxPages: 2,
  });
  expect(paths).toEqual(['/', '/docs/a']);
  expect(skips).toEqual({
    '/elsewhere': 'off_site',
    '/blog': 'not_included',
    '/docs/old': 'excluded',
    '/docs/a.png': 'not_a_page',
    '/docs/private': 'robots_disallowed',
    '/docs/away': 'out_of_scope',
    '/docs/blob': 'not_a_page',
    '/docs/ad': 'nofollow',
  });
  expect([other.requests.length, site.hits('/docs/private')]).toEqual([0, 0]);
});

test('crawls the site on which the seed lands, and says so', async () => {
  const landing = await serve({ '/': linking('Home', '/a'), '/a': linking('A') });
  const seed = await serve({ '/': redirect(landing.url()) });
  const { paths, job } = await crawl(seed.url());
  expect(paths).toEqual(['/', '/a']);
  expect(job.summary.scope).toContain(landing.origin);
});

test('returns a page once, under whatever addresses it is linked', async () => {
  const site = await serve({
    '/': linking('Home', '/a/#part', '/a', '/a/?utm_source=x', '/moved', '/copy', '/B?Key=1', '/folder'),
    '/a/': linking('A', '/index.html'),
    '/copy': linking('A', '/index.html'),
    '/moved': redirect('/a/'),
    '/B?Key=1': linking('B'),
    '/folder': redirect('/folder/'),
    '/folder/': linking('Folder'),
  });
  const { pages } = await crawl(site.url());
  expect(pages.map(({ metadata }) => metadata.title).sort()).toEqual(['A', 'B', 'Folder', 'Home']);
});

test('obeys nofollow on a page, reports noindex, and takes a link that another page offers', async () => {
  const site = await serve({
    '/': linking('Home', '/meta', '/header', '/open'),
    '/meta': `<meta name="robots" content="noindex,nofollow">${linking('Meta', '/hidden', '/shared')}`,
    '/header': { headers: { 'x-robots-tag': 'nofollow' }, body: linking('Header', '/hidden') },
    '/open': linking('Open', '/shared'),
    '/shared': linking('Shared'),
  });
  const { pages, paths, skips } = await crawl(site.url(), { concurrency: 1 });
  expect(paths).toEqual(['/', '/meta', '/header', '/open', '/shared']);
  expect(pages[1].warnings).toContainEqual(expect.objectContaining({ code: 'noindex' }));
  expect(skips).toEqual({ '/hidden': 'nofollow' });
});

describe('sitemaps', () => {
  test.each([
    ['on', ['/', '/linked', '/listed', '/orphan']],
    ['off', ['/', '/linked']],
    ['only', ['/listed', '/orphan']],
  ])('%s', async (sitemap, expected) => {
    const site = await serve({
      '/robots.txt': () => `Sitemap: ${site.url('/index.xml')}`,
      '/index.xml': `<sitemapindex>${['/bad.gz', '/a.gz', '/b.txt'].map((loc) => `<sitemap><loc>${loc}</loc></sitemap>`).join('')}</sitemapindex>`,
      '/bad.gz': { body: gzipSync(urlset('/lost')).subarray(0, 12) },
      '/a.gz': { body: gzipSync(urlset('/orphan', '/drafts/1')) },
      '/b.txt': () => site.url('/listed'),
      '*': ({ path }) => linking(path, '/linked'),
    });
    const { paths, job } = await crawl(site.url(), { sitemap, excludePatterns: ['/drafts/'] });
    expect(paths.sort()).toEqual(expected);
    expect(job.summary.notes?.map(({ code }) => code)).toEqual(
      sitemap === 'off' ? undefined : ['sitemap_unreadable'],
    );
  });
});

describe('endless URL spaces', () => {
  let visits = 0;
  const routes = {
    '/': linking('Home', '/calendar?month=2024-01', '/shop', '/loop/', '/doc/1'),
    '/calendar': ({ path }) => {
      const [year, month] = path.match(/\d+/g).map(Number);
      const months = [-2, 0].map((step) => new Date(Date.UTC(year, month + step)).toISOString().slice(0, 7));
      return linking(
        `Events in ${month}/${year}`,
        months.map((one) => `?month=${one}`),
      );
    },
    '/shop': ({ path }) => {
      const chosen = Object.fromEntries(new URLSearchParams(path.split('?')[1]));
      const filters = ['colour', 'size', 'brand'].flatMap((name) =>
        range(5).map((value) => ({ [name]: value })),
      );
      return linking(
        path,
        filters.map((filter) => `?${new URLSearchParams({ ...chosen, ...filter })}`),
      );
    },
    '*': ({ path }) => {
      if (path.startsWith('/loop/')) return linking(path, 'more/');
      const number = Number(/^\/doc\/(\d+)/.exec(path)?.[1]);
      const session = `PHPSESSID=${visits++}`;
      return number
        ? linking(
            `Doc ${number}`,
            [1, Math.min(25, number + 1)].map((n) => `/doc/${n}?${session}`),
          )
        : { status: 404 };
    },
  };
  const docsIn = (paths) => paths.filter((path) => path.startsWith('/doc/'));

  test('leave the budget to real pages', async () => {
    const { paths } = await crawl((await serve(routes)).url(), { maxPages: 32, concurrency: 16 });
    expect(docsIn(paths)).toHaveLength(25);
  });

  test('come to an end, also when the crawl is stopped and resumed', async () => {
    const site = await serve(routes);
    const gannet = newGannet();
    let count = 0;
    for await (const _ of gannet.crawl(site.url(), { delayMs: 0 })) if (++count === 35) break;
    const { paths, skips } = await crawl(site.url(), { resume: true }, gannet);
    expect(docsIn(paths)).toHaveLength(25);
    expect(paths.length).toBeLessThan(65);
    expect(Object.values(skips)).toContain('endless_space');
  });
});

test('a list crawl follows the next-page link alone, up to maxPages', async () => {
  const site = await serve({
    '/list': ({ path }) => {
      const number = Number(path.split('=')[1] ?? 1);
      return `${linking(`Page ${number}`, '/about')}<ul><li class="item">Item ${number}</li></ul><a class="next" href="?page=${number + 1}">Next</a>`;
    },
  });
  const extract = { itemSelector: 'ul', fields: { name: '.item' } };
  const { pages } = await crawl(site.url('/list'), { nextSelector: 'a.next', maxPages: 3, extract });
  expect(pages.flatMap(({ data }) => data)).toEqual(range(3).map((number) => ({ name: `Item ${number}` })));
  expect(site.hits('/about')).toBe(0);
});

test('map gives URL, title and description, and no content', async () => {
  const site = await serve({
    '/': linking('Home', '/a', '/gone'),
    '/a': `<meta name="description" content="The first.">${linking('A')}`,
  });
  const entries = await newGannet().map(site.url(), { delayMs: 0 });
  expect(entries.map(({ url }) => pathOf(url))).toEqual(['/', '/a']);
  expect(entries[1]).toEqual({ url: site.url('/a'), title: 'A', description: 'The first.' });
});
