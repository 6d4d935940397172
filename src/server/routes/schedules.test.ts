import { afterAll, beforeAll, expect, test } from 'vitest';
import { linking } from '../../../test/support/crawl.js';
import { eventually, serveReceiver } from '../../../test/support/receiver.js';
import { serve } from '../../../test/support/scoped.js';
import { startTestServer, type TestServer } from '../../../test/support/server.js';
import type { GannetClient } from '../../client/index.js';

let api: TestServer;
let schedules: GannetClient['schedules'];

beforeAll(async () => {
  api = await startTestServer();
  schedules = api.alice.client.schedules;
});
afterAll(() => api.close());

const EVERY_SECOND = '* * * * * *';

async function runOnce(id: string) {
  const job = await schedules.runNow(id);
  const run = await eventually(async () => {
    const { lastRun } = await schedules.get(id);
    if (lastRun?.jobId !== job.id || lastRun.status === 'running') throw new Error('It is not settled.');
    return lastRun;
  });
  return { counts: run.changes, pages: await schedules.changes(id, run.id, { limit: 1 }).all() };
}

test('it fires by itself, skips a time while its last run goes on, and stops when it is switched off', async () => {
  const site = await serve({ '/': () => undefined });
  const { id } = await schedules.create({ cron: EVERY_SECOND, job: { type: 'scrape', url: site.url() } });
  await eventually(async () => expect((await schedules.runs(id).all())[0]?.reason?.code).toBe('overlap'));
  await expect(schedules.runNow(id)).rejects.toMatchObject({ code: 'conflict' });
  const { nextRunAt, lastRun } = await schedules.update(id, { enabled: false });
  expect(nextRunAt).toBeNull();
  expect(await api.alice.client.jobs.list({ scheduleId: id }).all()).toMatchObject([
    { id: lastRun?.jobId, scheduleId: id },
  ]);
  await api.alice.client.jobs.cancel(lastRun?.jobId ?? '');
  await eventually(async () => expect((await schedules.get(id)).lastRun?.status).toBe('cancelled'));
});

test('the time is that of its zone, and its secrets are not shown', async () => {
  const site = await serve({});
  const job = {
    type: 'scrape',
    url: site.url().replace('//', '//ada:hunter2@'),
    headers: { cookie: 'hunter2' },
  };
  const schedule = await schedules.create({ cron: '0 9 1 1 *', timezone: 'Asia/Kolkata', job });
  expect(schedule.nextRunAt).toMatch(/-01-01T03:30:00/);
  expect(schedule.job).toEqual({ type: 'scrape', url: site.url(), headers: '[hidden]' });
  expect((await schedules.update(schedule.id, { timezone: 'Asia/Tokyo' })).nextRunAt).toMatch(
    /-01-01T00:00:00/,
  );
  for (const path of ['', '/runs'])
    expect((await api.bob.get(`/v1/schedules/${schedule.id}${path}`)).status).toBe(404);
  expect((await api.bob.post(`/v1/schedules/${schedule.id}/run`)).status).toBe(404);
  expect(await api.bob.client.schedules.list().all()).toEqual([]);
});

test('each run says which pages and fields changed, and only then is the webhook sent', async () => {
  const offer = (price: number, views = 0) => `<h1>Kettle</h1><b>${price}</b><i>${views}</i>`;
  const site = await serve({ '/a': offer(10), '/b': offer(20), '/c': offer(30) });
  const receiver = await serveReceiver();
  const urls = ['/a', '/b', '/c', '/d'].map((path) => site.url(path));
  const job = { type: 'batch', urls, delayMs: 0, extract: { fields: { price: 'b', views: 'i' } } };
  const { id } = await schedules.create({
    cron: '@yearly',
    job,
    trackChanges: true,
    ignore: ['/data/views'],
    webhook: receiver.webhook,
  });
  expect((await runOnce(id)).counts).toMatchObject({ new: 3, isFirst: true });
  site.routes['/a'] = offer(10, 99);
  expect(await runOnce(id)).toMatchObject({ counts: { unchanged: 3, changed: 0 }, pages: [] });

  // What a run is compared with outlives the jobs.
  await api.gannet.jobsOf({ client: 'alice' }).prune({ olderThanDays: 0 });
  Object.assign(site.routes, {
    '/a': offer(11),
    '/b': { status: 404 },
    '/c': { status: 400 },
    '/d': offer(40),
  });
  const pages = [
    {
      url: urls[0],
      kind: 'changed',
      fields: [{ path: '/data/price', kind: 'changed', before: '10', after: '11' }],
    },
    { url: urls[1], kind: 'gone', fields: [] },
    { url: urls[3], kind: 'new', fields: [] },
  ];
  const counts = { new: 1, changed: 1, gone: 1, unchanged: 0, unchecked: 1, isFirst: false };
  expect(await runOnce(id)).toEqual({ counts, pages });
  expect(await receiver.received(1)).toMatchObject([
    { type: 'schedule.changed', data: { scheduleId: id, changes: counts, pages } },
  ]);

  site.routes['/c'] = offer(30);
  expect((await runOnce(id)).pages).toEqual([]);
  await schedules.delete(id);
  await expect(schedules.get(id)).rejects.toMatchObject({ code: 'not_found' });
});

test('a crawled page is gone when nothing links to it, but not when its parent fails to load', async () => {
  const site = await serve({
    '/': linking('Home', '/list'),
    '/list': linking('List', '/item'),
    '/item': linking('Item'),
  });
  const { id } = await schedules.create({
    cron: '@yearly',
    job: { type: 'crawl', url: site.url(), delayMs: 0 },
    trackChanges: true,
  });
  await runOnce(id);
  site.routes['/list'] = { status: 400 };
  expect((await runOnce(id)).counts).toMatchObject({ gone: 0, unchecked: 2 });
  site.routes['/list'] = linking('List');
  expect((await runOnce(id)).pages).toContainEqual({ url: site.url('/item'), kind: 'gone', fields: [] });
});

test('a job that is refused when its time comes is a failed run, and the owner is told', async () => {
  const receiver = await serveReceiver();
  await api.alice.client.scrapers.create({ name: 'doomed', builtIn: 'product' });
  const job = { type: 'scraper', scraper: 'doomed', url: receiver.url('/page') };
  const { id } = await schedules.create({
    cron: EVERY_SECOND,
    enabled: false,
    job,
    webhook: receiver.webhook,
  });
  await api.alice.client.scrapers.delete('doomed');
  await schedules.update(id, { enabled: true });
  expect((await receiver.received(1))[0]).toMatchObject({
    type: 'schedule.failed',
    data: { status: 'failed', reason: { code: 'not_found' } },
  });
  await schedules.delete(id);
});

test("it is skipped while none of its client's keys may submit", async () => {
  const site = await serve({ '/': '<p>Kettles.</p>' });
  const { admin, schedules: all } = api.admin.client;
  const carol = await api.newTenant({ client: 'carol' });
  await admin.createKey({ client: 'carol', scopes: ['read'] });
  const job = { type: 'scrape', url: site.url() };
  const { id } = await carol.client.schedules.create({ cron: EVERY_SECOND, enabled: false, job });
  await admin.revokeKey((await carol.client.me()).key.id);
  await all.update(id, { enabled: true });
  await eventually(async () =>
    expect((await all.runs(id).all())[0]).toMatchObject({
      status: 'skipped',
      reason: { code: 'keys_revoked' },
    }),
  );
  expect(site.requests).toEqual([]);
  await admin.createKey({ client: 'carol' });
  await eventually(() => expect(site.hits('/')).toBeGreaterThan(0));
  await all.delete(id);
});

test.each([
  [{ cron: '61 * * * *' }, 400, 'cron'],
  [{ cron: '0 0 30 2 *' }, 400, 'cron'],
  [{ timezone: 'Mars/Olympus' }, 400, 'timezone'],
  [{ job: { type: 'crwl' } }, 400, 'crawl'],
  [{ job: { type: 'crawl' } }, 400, 'url'],
  [{ job: { type: 'crawl', url: 'https://example.com', robots: false } }, 403, 'robots'],
])('%j is refused', async (body, expected, word) => {
  const request = {
    cron: '@yearly',
    enabled: false,
    job: { type: 'scrape', url: 'https://example.com' },
    ...body,
  };
  const { status, body: answer } = await api.alice.post('/v1/schedules', request);
  expect([status, answer.error.message]).toEqual([expected, expect.stringContaining(word)]);
});
