import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { linking, range } from '../support/crawl.js';
import { type ModelCall, startModel } from '../support/model.js';
import { gathering, startNodes } from '../support/nodes.js';
import { serveProxy } from '../support/proxy.js';
import { eventually } from '../support/receiver.js';
import { serve } from '../support/scoped.js';
import type { Reply, Routes, SeenRequest } from '../support/site.js';

const numberIn = (text: string) => Number(/\/p\/(\d+)/.exec(text)?.[1]);
const valuesOf = (n: number) => ({ name: `Lamp ${'ABCDEFGHIJ'[n % 10]}${n}`, price: 100 + n * 7.5 });
const model = await startModel([({ input }: ModelCall) => valuesOf(numberIn(input))]);
const { nodes, postgres, database, run, finish, newNode } = await startNodes({ model: model.options });

type Answer = (n: number, request: SeenRequest) => Reply | string | Promise<Reply | string>;

/** `/` links to `/p/1` and so on, none of which is answered before every node has asked for one. */
async function serveSite(count: number, answer: Answer = (n) => linking(`Page ${n}`), routes: Routes = {}) {
  const gather = gathering();
  const paths = range(count).map((n) => `/p/${n}`);
  const times: number[] = [];
  const site = await serve({
    '/': linking('Home', paths),
    '*': async (request) => {
      if (!request.path.startsWith('/p/')) return { status: 404 };
      times.push(performance.now());
      await gather(request);
      return answer(numberIn(request.path), request);
    },
    ...routes,
  });
  const visits = () => site.requests.filter(({ path }) => path.startsWith('/p/'));
  return { ...site, times, visits, urls: paths.map(site.url) };
}

describe('pace', () => {
  test('a Crawl-delay holds over all nodes, which fetch robots.txt once between them', async () => {
    const robots = { headers: { 'content-type': 'text/plain' }, body: 'User-agent: *\nCrawl-delay: 0.1' };
    let firstAnswerAt = Infinity;
    const answer = (n: number) => {
      firstAnswerAt = Math.min(firstAnswerAt, performance.now());
      return linking(`Page ${n}`);
    };
    const site = await serveSite(20, answer, { '/robots.txt': robots });
    const { job } = await run('batch', { urls: site.urls, robots: true });
    expect(job.completed).toBe(20);
    // The nodes hold six pages until the first answer, so the others all had their turns after it.
    for (const [index, time] of site.times.slice(6).entries())
      expect(time - firstAnswerAt).toBeGreaterThan(index * 99);
    expect(site.hits('/robots.txt')).toBe(1);
  });

  test('a host that one node has given up is left alone by the others', async () => {
    const site = await serve({ '*': { status: 429, headers: { 'retry-after': '7200' } } });
    const codes = [];
    for (const node of nodes)
      for await (const page of node.batch([site.url()], { delayMs: 0, timeoutMs: 5000 }))
        codes.push(page.error?.code);
    expect(codes).toEqual(['host_unavailable', 'host_unavailable', 'host_unavailable']);
    expect(site.requests).toHaveLength(1);
  });
});

describe('a crawl', () => {
  test('keeps to its budget, and fetches no page twice, however many nodes find it', async () => {
    const links = range(40).map((n) => `/p/${n}`);
    const site = await serveSite(10, (n) => linking(`Page ${n}`, links));
    const { job, pages } = await run('crawl', { url: site.url(), maxPages: 25, sitemap: 'off' });
    expect([job.completed, new Set(pages.map(({ url }) => url)).size]).toEqual([25, 25]);
    expect(new Set(site.visits().map(({ path }) => path)).size).toBe(24);
    expect(site.visits()).toHaveLength(24);
  });

  test('has on every node the cookies that the site has set, and forgets them at its end', async () => {
    const home = {
      headers: { 'set-cookie': ['visitor=new', 'gone=; Max-Age=0'] },
      body: linking('Home', ...range(8).map((n) => `/p/${n}`)),
    };
    const site = await serveSite(8, undefined, { '/': home });
    const { job } = await run('crawl', { url: site.url(), sitemap: 'off', cookies: 'visitor=old; gone=1' });
    expect(site.visits().map(({ headers }) => headers.cookie)).toEqual(Array(8).fill('visitor=new'));
    expect(await database.query(`select key from notes where job_id = '${job.id}'`)).toEqual([]);
  });

  test("learns the site's furniture from all nodes' pages together", async () => {
    const promise = 'Every order is wrapped by hand in our workshop, and is sent within two working days.';
    const words = (n: number) =>
      `The lamp number ${n} stands on its own foot, and lights desk ${n}. `.repeat(8);
    let turn = Promise.resolve<unknown>(undefined);
    const site = await serveSite(6, (n) => {
      const index = answered.push(n);
      // One at a time, so that the last has the five before it to go by. No node sees more than two.
      turn = turn.then(() => eventually(async () => expect(await completed()).toBeGreaterThanOrEqual(index)));
      return turn.then(() => `<title>Lamp ${n}</title><h1>Lamp ${n}</h1><p>${words(n)}</p><p>${promise}</p>`);
    });
    const answered: number[] = [];
    const submitted = nodes[0].jobs.submit('crawl', { url: site.url(), sitemap: 'off', delayMs: 0 });
    const completed = async () => (await nodes[0].jobs.get((await submitted).id)).completed;
    const { pages } = await finish(await submitted);
    expect(pages[1].markdown).toContain(promise);
    expect(pages.at(-1)?.markdown).not.toContain(promise);
  });

  test('knows a copy of a page that another node has met', async () => {
    const folders = range(6).map((n) => `/p/${n}/`);
    const home = linking('Home', folders, 'item?id=3f9a1c7e5b2d48069e7c4a1f8b3d5e20');
    const site = await serveSite(0, () => home, { '/': home });
    await run('crawl', { url: site.url(), sitemap: 'off' });
    expect(
      site
        .visits()
        .map(({ path }) => path)
        .sort(),
    ).toEqual(folders);
  });

  test('loses no page to a restart of PostgreSQL between two requests', async () => {
    let restart: Promise<unknown> | undefined;
    let stopped: () => void;
    const isDown = new Promise<void>((resolve) => {
      stopped = resolve;
    });
    const site = await serveSite(
      6,
      async (n) => {
        restart ??= postgres.restart(() => sleep(500, stopped()));
        await isDown;
        return { status: 302, headers: { location: `/landing?${n}`, 'set-cookie': `seen${n}=1` } };
      },
      { '/landing': ({ path }) => linking(path) },
    );
    const submitted = await nodes[0].jobs.submit('batch', { urls: site.urls, delayMs: 0 });
    await isDown;
    await restart;
    const { job } = await finish(submitted);
    expect([job.completed, site.visits().length]).toEqual([6, 6]);
  });
});

describe('the model', () => {
  const schema = { type: 'object', properties: { name: { type: 'string' }, price: { type: 'number' } } };
  const serveShop = (count: number) => {
    model.calls.length = 0;
    return serveSite(count, (n) => {
      const { name, price } = valuesOf(n);
      return `<title>Shop</title><main><h1 class="name">${name}</h1><p class="now">$${price}</p><p>A lamp.</p></main>`;
    });
  };

  test('is asked five times about a template, not five times by each node', async () => {
    const { urls } = await serveShop(24);
    const { job, pages } = await run('batch', { urls, extract: { schema } });
    expect(pages.map(({ data }) => data)).toEqual(pages.map(({ url }) => valuesOf(numberIn(url))));
    expect([model.calls.length, job.summary.model?.pagesReplayed]).toEqual([5, 19]);
  });

  test('is not called past a budget that all nodes draw on at once', async () => {
    const { urls } = await serveShop(12);
    const { job } = await run('batch', { urls, extract: { schema }, learn: false, budget: { calls: 4 } });
    expect([model.calls.length, job.completed, job.error?.code]).toEqual([4, 4, 'budget_exceeded']);
  });
});

test('a crawl in a session has the cookies that other nodes have put there meanwhile', async () => {
  const [crawler, other] = nodes;
  const site = await serve({
    '/': linking('Home', '/next'),
    '/next': linking('Next'),
    '/in': { headers: { 'set-cookie': 'user=ada' }, body: linking('In') },
    '/robots.txt': async () => {
      await other.scrape(site.url('/in'), { session: 'ada' });
      return { status: 404 };
    },
  });
  await crawler.crawl(site.url(), { session: 'ada', sitemap: 'off', delayMs: 0 }).finished();
  expect(site.requests.at(-1)).toMatchObject({ path: '/next', headers: { cookie: 'user=ada' } });
});

test('work that has moved to another proxy stays there on every node', async () => {
  const proxies = await Promise.all([serveProxy(), serveProxy()]);
  const ports: string[] = [];
  const site = await serve({
    '*': ({ headers }) =>
      ports.push(String(headers['x-proxy-port'])) === 1 ? { status: 403 } : linking('Shop'),
  });
  const pool = {
    sources: [{ type: 'list' as const, proxies: proxies.map(({ url }) => url) }],
    cooldownMs: 1,
  };
  const [one, other] = [newNode({ proxies: pool }), newNode({ proxies: pool })];
  for (const node of [one, other])
    await node.scrape(site.url(), { proxy: { session: 'basket' }, engine: 'http' });
  const [home, refuge] = ports;
  expect(refuge).not.toBe(home);
  expect(ports).toEqual([home, refuge, refuge]);
  expect((await other.proxies.list()).map(({ successes }) => successes).sort()).toEqual([0, 2]);
});

describe('a client', () => {
  test('has one rate limit over all nodes', async () => {
    const { key } = await nodes[0].access.createKey({ client: 'hasty', rateLimit: 5 });
    const uses = await Promise.all(nodes.flatMap((node) => range(4).map(() => node.access.identify(key))));
    expect(uses.filter(({ rate }) => !rate.isExceeded)).toHaveLength(5);
  });

  test("gets its share, though another's urgent job could fill every node", async () => {
    const slowly = async (n: number) => sleep(50, linking(`Page ${n}`, `/p/${2 * n + 6}`, `/p/${2 * n + 7}`));
    const [endless, small] = [await serveSite(7, slowly), await serve({ '*': ({ path }) => linking(path) })];
    const [{ jobs }, other] = nodes;
    const urgent = await jobs.submit('crawl', {
      url: endless.url(),
      priority: 2,
      sitemap: 'off',
      delayMs: 0,
    });
    await eventually(() => expect(endless.visits().length).toBeGreaterThan(12));
    const urls = range(4).map((n) => small.url(`/${n}`));
    const own = other.jobsOf({ client: 'patient' });
    const { id } = await own.submit('batch', { urls, delayMs: 0 });
    expect((await own.wait(id)).completed).toBe(4);
    expect((await jobs.cancel(urgent.id)).status).toBe('cancelled');
  });

  test('never passes its concurrency or its quota, with jobs on all nodes', async () => {
    const { access } = nodes[0];
    await access.createKey({ client: 'small' });
    await access.limitClient('small', { concurrency: 3, quota: { pages: 20 } });
    const open = { now: 0, most: 0 };
    const site = await serve({
      '*': async ({ path }) => {
        open.most = Math.max(open.most, ++open.now);
        await sleep(50);
        open.now--;
        return linking(path);
      },
    });
    const ended = nodes.map(async (node, index) => {
      const urls = range(10).map((n) => site.url(`/${index}/${n}`));
      const jobs = node.jobsOf({ client: 'small' });
      return jobs.wait((await jobs.submit('batch', { urls, delayMs: 0 })).id);
    });
    const counts = (await Promise.all(ended)).map(({ completed }) => completed);
    expect([counts.reduce((sum, count) => sum + count), site.requests.length]).toEqual([20, 20]);
    expect(open.most).toBeLessThanOrEqual(3);
  });
});

test('each time of a schedule fires once, though every node tries', async () => {
  const site = await serve({ '/': linking('Home') });
  const schedules = await nodes[0].jobs.schedules();
  const { id } = await schedules.create({ cron: '* * * * * *', job: { type: 'scrape', url: site.url() } });
  await eventually(() => expect(site.requests.length).toBeGreaterThanOrEqual(2));
  await schedules.update(id, { enabled: false });
  const runs = await database.query(`select due_at, job_id, status from schedule_runs`);
  expect(new Set(runs.map(({ due_at }) => due_at)).size).toBe(runs.length);
  expect(runs.map(({ status }) => status)).not.toContain('failed');
  expect(await nodes[0].jobs.list({ scheduleId: id })).toHaveLength(
    runs.filter(({ job_id }) => job_id).length,
  );
});
