import { afterAll, beforeAll, expect, test } from 'vitest';
import { range } from '../../../test/support/crawl.js';
import { eventually, serveReceiver } from '../../../test/support/receiver.js';
import { startTestServer, type TestServer } from '../../../test/support/server.js';
import { type Site, startSite } from '../../../test/support/site.js';
import type { GannetClient, RowResult } from '../../client/index.js';

let api: TestServer;
let site: Site;
let recipe: Record<string, unknown>;
let scrapers: GannetClient['scrapers'];

const item = (n: number) => ({ name: `Kettle number ${n}`, price: 20.5 + n });
const page = (n: number, suffix: string) =>
  `<title>Shop</title><nav class="menu${suffix}"><a href="/">Home</a></nav><main class="item${suffix}">
  <div class="name${suffix}">${item(n).name}</div><p class="blurb${suffix}">It boils water, and does so quietly.</p>
  <div class="offer${suffix}">Price: <span class="price${suffix}">$${item(n).price.toFixed(2)}</span></div></main>`;

beforeAll(async () => {
  api = await startTestServer();
  scrapers = api.alice.client.scrapers;
  site = await startSite({
    '*': ({ path }) => page(Number(path.split('/')[2]), path.startsWith('/new') ? '-v2' : ''),
  });
  const examples = [1, 2].map((n) => ({ url: site.url(`/old/${n}`), data: item(n) }));
  ({ recipe } = await api.alice.client.learn(examples));
}, 60_000);
afterAll(() => Promise.all([api.close(), site.close()]));

const url = () => site.url('/old/3');
const versionRun = async (name: string, more = {}) =>
  (await scrapers.run(name, { url: url(), ...more }).outcome()).scraper.version;
const standing = async (name: string) =>
  (await scrapers.get(name)).versions.map(
    (one) => `${one.version} ${one.deprecatedAt ? 'deprecated' : one.variant} ${one.trafficPercent}`,
  );

test('a recipe is run by name, and its job, its results and its figures name the version', async () => {
  await scrapers.create({ name: 'kettles', version: '1.0.0', recipe });
  const run = scrapers.run('kettles', { urls: [url()], formats: ['text'] });
  const scraper = { name: 'kettles', version: '1.0.0', variant: 'stable' };
  expect(await run.outcome()).toMatchObject({ data: item(3), text: expect.any(String), scraper });
  const { id } = await run.finished();
  expect(await api.alice.client.jobs.list({ scraper: 'kettles' }).all()).toMatchObject([
    { id, type: 'batch', scraper },
  ]);
  expect(await api.alice.client.stats.byVersion({ scraper: 'kettles' })).toMatchObject([
    { version: '1.0.0', pages: 1, successRate: 1 },
  ]);
  expect((await scrapers.version('kettles', '1.0.0')).recipe).toEqual(recipe);
});

test('a flow starts from each URL of its run', async () => {
  const steps = [{ type: 'extract', fields: { name: '.name' } }];
  await scrapers.create({ name: 'browsed', flow: { startUrl: site.url('/old/0'), steps } });
  const results = [];
  for await (const result of scrapers.run<RowResult>('browsed', {
    urls: [site.url('/old/4'), site.url('/old/5')],
  }))
    results.push(result);
  expect(results).toMatchObject(
    [4, 5].map((n) => ({ data: { extractedData: { name: item(n).name } }, scraper: { version: '1' } })),
  );
}, 60_000);

test('a built-in scraper is run with no set-up, and cannot be changed', async () => {
  expect(await scrapers.run('article', { url: url() }).outcome()).toMatchObject({
    scraper: { name: 'article' },
  });
  expect(await api.bob.client.scrapers.list().all()).toContainEqual(
    expect.objectContaining({ name: 'product', client: null }),
  );
  await expect(scrapers.delete('product')).rejects.toMatchObject({ code: 'conflict' });
});

test('traffic follows percentages, priority and pins, through promotion and rollback', async () => {
  await scrapers.create({ name: 'split', recipe, options: { delayMs: 0 } });
  await scrapers.addVersion('split', { builtIn: 'product', trafficPercent: 100, minPriority: 1 });
  expect([await versionRun('split'), await versionRun('split', { priority: 1 })]).toEqual(['1', '2']);
  expect([
    await versionRun('split', { variant: 'canary' }),
    await versionRun('split', { priority: 2, version: '1' }),
  ]).toEqual(['2', '1']);
  await expect(scrapers.addVersion('split', { recipe, trafficPercent: 1 })).rejects.toThrow('trafficPercent');
  await expect(scrapers.deprecate('split', '1')).rejects.toMatchObject({ code: 'conflict' });

  await scrapers.setTraffic('split', '2', { trafficPercent: 30 });
  await scrapers.promote('split', '2', { to: 'beta' });
  expect(await standing('split')).toEqual(['1 stable 70', '2 beta 30']);
  await scrapers.promote('split', '2');
  expect([await standing('split'), await versionRun('split')]).toEqual([
    ['1 deprecated 0', '2 stable 100'],
    '2',
  ]);
  await scrapers.promote('split', '1');
  await scrapers.deleteVersion('split', '2');
  expect(await standing('split')).toEqual(['1 stable 100']);
});

test('one idempotency key gives one job, whichever version would be chosen next', async () => {
  await scrapers.create({ name: 'once', recipe });
  const submit = () => scrapers.run('once', { url: url(), idempotencyKey: 'k' }).job();
  const first = await submit();
  await scrapers.addVersion('once', { builtIn: 'product', variant: 'stable' });
  expect((await submit()).id).toBe(first.id);
});

test.each([
  [true, ['1 deprecated 0', '2 stable 100']],
  [false, ['1 stable 80', '2 canary 20']],
])(
  'a mended recipe enters as a canary, and with autoPromote %s ends as %j',
  async (autoPromote, expected) => {
    const name = `drifting-${autoPromote}`;
    const receiver = await serveReceiver();
    const hook = await api.alice.client.webhooks.subscribe({
      ...receiver.webhook,
      events: ['scraper.mended', 'scraper.promoted'],
    });
    await scrapers.create({ name, recipe, autoPromote });
    const urls = range(10).map((n) => site.url(`/new/${n}`));
    await scrapers.run(name, { urls, delayMs: 0 }).finished();
    expect(await receiver.received(1)).toMatchObject([
      { type: 'scraper.mended', data: { scraper: name, version: '2' } },
    ]);

    const trial = await scrapers.run(name, { urls, delayMs: 0, variant: 'canary' }).finished();
    expect(trial.summary.warnings.recipe_drift).toBeUndefined();
    // Ended jobs are followed up in order, so the trial has been judged once a later schedule's run is settled.
    const { schedules } = api.alice.client;
    const { id } = await schedules.create({ cron: '@yearly', job: { type: 'scrape', url: url() } });
    await schedules.runNow(id);
    await eventually(async () => expect((await schedules.get(id)).lastRun?.status).toBe('completed'));
    expect(await standing(name)).toEqual(expected);
    await api.alice.client.webhooks.unsubscribe(hook.id);
  },
  60_000,
);

test("another client's scraper does not exist, and an admin may name it", async () => {
  await scrapers.create({ name: 'private', recipe, options: { headers: { authorization: 'Bearer mine' } } });
  expect((await api.bob.get('/v1/scrapers/private')).status).toBe(404);
  expect((await api.bob.post('/v1/scrapers/private/run', { url: url() })).status).toBe(404);
  expect((await api.bob.get('/v1/scrapers/private?client=alice')).status).toBe(403);
  expect((await api.admin.client.scrapers.version('private', '1', { client: 'alice' })).options).toEqual({
    headers: '[hidden]',
  });
  expect(await scrapers.list({ limit: 1 }).all()).toHaveLength((await scrapers.list().all()).length);
});

test("a version's options cannot lift the operator's rules", async () => {
  await scrapers.create({ name: 'rude', recipe, options: { robots: false } });
  await expect(versionRun('rude')).rejects.toMatchObject({ code: 'forbidden' });
});

test.each([
  [{ name: 'a/b', builtIn: 'product' }, 'name'],
  [{}, 'exactly one'],
  [{ builtIn: 'prodcut' }, 'product'],
  [{ recipe: { fields: 3 } }, 'recipe'],
  [{ flow: { steps: [] } }, 'startUrl'],
  [{ builtIn: 'product', options: { timeout: 5 } }, 'timeoutMs'],
])('%j is refused', async (body, word) => {
  const { status, body: answer } = await api.alice.post('/v1/scrapers', { name: 'bad', ...body });
  expect([status, answer.error.message]).toEqual([400, expect.stringContaining(word)]);
});
