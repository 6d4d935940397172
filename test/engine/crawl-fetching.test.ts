import { expect, test } from 'vitest';
import { crawl, finish, linking, newGannet, range } from '../support/crawl.js';
import { serve } from '../support/scoped.js';

const paths = (count) => range(count).map((number) => `/p/${number}`);

/** A site that notes when each page was asked for. `trouble` may answer in its place. */
async function timedSite(count, robots = '', trouble = (_count) => undefined) {
  const times: number[] = [];
  const site = await serve({
    '/robots.txt': robots,
    '/': linking('Home', paths(count)),
    '*': ({ path }) => trouble(times.push(Date.now())) ?? linking(path),
  });
  return { ...site, times };
}

test.each([
  ['two requests a second by default', undefined, '', 500],
  ['the Crawl-delay of robots.txt', 0, 'User-agent: gannet\nCrawl-delay: 0.3', 300],
])('keeps to %s, under its own name', async (_, delayMs, robots, gapMs) => {
  const site = await timedSite(3, robots);
  const startedAt = Date.now();
  await crawl(site.url(), { delayMs, sitemap: 'off' });
  expect(site.times.map((time, index) => time - startedAt >= (index + 1) * gapMs)).toEqual([
    true,
    true,
    true,
  ]);
  expect(site.hits('/robots.txt')).toBe(1);
  for (const { headers } of site.requests) expect(headers['user-agent']).toMatch(/Gannet\/\d/);
});

test('with no delay, has as many requests open as the concurrency allows', async () => {
  const waiting = [];
  const site = await serve({
    '/': linking('Home', paths(16)),
    '*': ({ path }) =>
      new Promise((resolve) => {
        if (waiting.push(() => resolve(linking(path))) === 16) for (const answer of waiting) answer();
      }),
  });
  const { job } = await crawl(site.url(), { concurrency: 16, robots: false, sitemap: 'off' });
  expect(job.completed).toBe(17);
});

test('pauses the whole host for Retry-After, and then loses no page', async () => {
  const site = await timedSite(4, '', (count) =>
    count === 1 ? { status: 429, headers: { 'retry-after': '1' } } : undefined,
  );
  const { job } = await crawl(site.url(), { concurrency: 1, sitemap: 'off' });
  expect(site.times[1] - site.times[0]).toBeGreaterThanOrEqual(990);
  expect([job.completed, job.failed]).toEqual([5, 0]);
});

test('gives up on a host that only fails, with the reason, and finishes the others', async () => {
  const broken = await serve({ '*': { status: 500 } });
  const sound = await serve({ '*': ({ path }) => linking(path) });
  const gannet = newGannet();
  const urls = [...paths(60).map(broken.url), ...paths(5).map(sound.url)];
  const { job, pages } = await finish(gannet, gannet.batch(urls, { delayMs: 0, concurrency: 2 }));
  expect(job).toMatchObject({ status: 'completed', completed: 5, failed: 60 });
  expect(pages.findLast(({ error }) => error?.code === 'host_unavailable').error.message).toMatch(/HTTP 500/);
  expect(broken.requests.length).toBeLessThan(40);
});

test('fetches the URL that the user named whatever robots.txt says, unless told to obey it', async () => {
  const site = await timedSite(1, 'User-agent: *\nDisallow: /');
  expect((await crawl(site.url())).paths).toEqual(['/']);
  expect((await crawl(site.url(), { robots: false, sitemap: 'off' })).paths).toEqual(['/', '/p/1']);
  expect((await crawl(site.url(), { robots: true })).pages[0].error.code).toBe('robots_disallowed');
});

test('takes fresh pages from the cache, and asks about stale ones by ETag and date', async () => {
  const modified = new Date(0).toUTCString();
  const site = await serve({
    '/': ({ headers }) =>
      headers['if-none-match'] === '"1"'
        ? { status: 304 }
        : { headers: { etag: '"1"' }, body: linking('Home', '/a') },
    '/a': ({ headers }) =>
      headers['if-modified-since'] === modified
        ? { status: 304 }
        : { headers: { 'last-modified': modified }, body: linking('A') },
  });
  const gannet = newGannet();
  const first = await crawl(site.url(), { maxAgeMs: 600_000 }, gannet);
  const fresh = await crawl(site.url(), { maxAgeMs: 600_000 }, gannet);
  expect([site.hits('/'), site.hits('/a')]).toEqual([1, 1]);
  const stale = await crawl(site.url(), { maxAgeMs: 0 }, gannet);
  expect(stale.pages.map(({ cache }) => cache?.revalidated)).toEqual([true, true]);
  for (const { pages } of [fresh, stale])
    expect(pages.map(({ markdown }) => markdown)).toEqual(first.pages.map(({ markdown }) => markdown));
});

const app = (route) => `<div id="root"></div><script>
  const show = () => {
    const name = ${route};
    root.innerHTML = '<h1>Page ' + name + '</h1><p>Built by a script.</p>' + links.map((href) => '<a href="' + href + '">Link</a>').join(' ');
  };
  addEventListener('hashchange', show);
  show();
</script>`;

test('follows links that scripts build, and remembers that the site needs the browser', async () => {
  const html = `<script>const links = ${JSON.stringify(paths(6))}</script>${app('location.pathname')}`;
  const site = await serve({ '/robots.txt': '', '*': html });
  const { pages } = await crawl(site.url(), { sitemap: 'off', concurrency: 1 });
  expect(pages.map(({ engine }) => engine)).toEqual(Array(7).fill('browser'));
  expect(pages.at(-1).markdown).toContain('Page /p/6');
  expect(site.hits('/p/6')).toBe(1);
});

test('crawls hash routes on request', async () => {
  const site = await serve({ '/': `<script>const links = ['#/a', '#/b']</script>${app('location.hash')}` });
  const { pages } = await crawl(site.url(), { hashRoutes: true, concurrency: 1 });
  expect(pages.map(({ markdown }) => /Page\W*(\w?)$/m.exec(markdown)[1])).toEqual(['', 'a', 'b']);
});
