import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { linking, range } from '../../../test/support/crawl.js';
import { eventually, SECRET, serveReceiver } from '../../../test/support/receiver.js';
import { serve, tempDir } from '../../../test/support/scoped.js';
import { serveApi, startTestServer, type TestServer } from '../../../test/support/server.js';
import { redirect, type Site, startSite } from '../../../test/support/site.js';

let api: TestServer;
let site: Site;

beforeAll(async () => {
  vi.stubEnv('GANNET_WEBHOOK_RETRY_MS', '0,0,0,0,0');
  api = await startTestServer();
  site = await startSite({
    '/gone': { status: 404 },
    '/stuck': () => undefined,
    '*': ({ path }) => linking(`Page ${path}`),
  });
});
afterAll(() => Promise.all([api.close(), site.close()]));

const deliveriesOf = (jobId: string, server = api) =>
  server.alice.client.webhooks.deliveries({ jobId }).all();
const submit = (webhook: object, paths = ['/'], server = api) =>
  server.alice.client.jobs.submit('batch', {
    urls: paths.map((path) => site.url(path)),
    delayMs: 0,
    webhook,
  });
const settled = (jobId: string, status: string) =>
  eventually(async () => {
    const [delivery] = await deliveriesOf(jobId);
    if (delivery?.status !== status) throw new Error(`It is ${delivery?.status}.`);
    return delivery;
  });

test("a job's end alone is sent by default, signed, with the owner's headers", async () => {
  const receiver = await serveReceiver();
  const { id } = await submit({ ...receiver.webhook, headers: { Authorization: 'Bearer mine' } }, [
    '/',
    '/gone',
  ]);
  const delivery = await settled(id, 'delivered');
  expect(receiver.events()).toMatchObject([
    {
      type: 'job.completed',
      timestamp: expect.any(String),
      data: { id, jobId: id, completed: 1, failed: 1 },
    },
  ]);
  expect(receiver.requests[0]?.headers).toMatchObject({
    authorization: 'Bearer mine',
    'webhook-id': delivery.id,
  });
  expect(delivery.attempts).toMatchObject([{ statusCode: 204, error: null }]);
});

test('each page is an event, a failed one too, and the end comes last', async () => {
  const receiver = await serveReceiver();
  const paths = ['/gone', ...range(11).map((n) => `/${n}`)];
  await submit({ ...receiver.webhook, events: ['page', 'job.completed'] }, paths);
  const events = await receiver.received(13);
  expect(events.map(({ type }) => type)).toEqual([...paths.map(() => 'job.page'), 'job.completed']);
  expect(events.filter(({ data }) => data.page?.status === 'failed')).toMatchObject([
    { data: { page: { url: site.url('/gone'), error: { code: 'not_found' } } } },
  ]);
});

test("a cancel is one event, signed with the client's secret where the job has none", async () => {
  const receiver = await serveReceiver();
  const webhook = { url: receiver.url(), events: ['page', 'failed', 'cancelled'] };
  const { id } = await submit(webhook, ['/stuck', '/stuck?2', '/stuck?3']);
  await api.alice.client.jobs.cancel(id);
  const secret = await api.alice.client.webhooks.secret();
  expect(await receiver.received(1, secret)).toMatchObject([{ type: 'job.cancelled' }]);
  expect(await deliveriesOf(id)).toHaveLength(1);
  expect(await api.bob.client.webhooks.secret()).not.toBe(secret);
});

test('after five retries it is a dead letter, which can be sent again', async () => {
  const receiver = await serveReceiver({ '/hook': { status: 500, body: 'Out of\norder' } });
  const { id } = await submit(receiver.webhook);
  const dead = await settled(id, 'dead');
  expect(dead.attempts.map(({ error }) => error?.message)).toEqual(
    range(6).map(() => 'The receiver answered 500: Out of order'),
  );
  expect((await api.bob.post(`/v1/webhooks/deliveries/${dead.id}/retry`)).status).toBe(404);
  expect(await api.bob.client.webhooks.retryAll()).toEqual({ count: 0 });

  receiver.routes['/hook'] = { status: 200 };
  await api.alice.client.webhooks.retry(dead.id);
  expect((await settled(id, 'delivered')).attempts).toHaveLength(7);
  expect(new Set(receiver.requests.map(({ headers }) => headers['webhook-id']))).toEqual(new Set([dead.id]));
  expect((await api.alice.post(`/v1/webhooks/deliveries/${dead.id}/retry`)).status).toBe(409);
});

test('a Retry-After is heeded', async () => {
  const receiver = await serveReceiver({ '/hook': { status: 429, headers: { 'retry-after': '600' } } });
  const { id } = await submit(receiver.webhook);
  await eventually(async () => expect((await deliveriesOf(id))[0]?.attempts).toHaveLength(1));
  expect(Date.parse((await settled(id, 'pending')).nextAttemptAt ?? '')).toBeGreaterThan(
    Date.now() + 500_000,
  );
});

test('a receiver that hangs holds up no other', async () => {
  const receiver = await serveReceiver({ '/slow': () => undefined });
  const slow = await submit(
    { url: receiver.url('/slow'), events: ['page'] },
    range(80).map((n) => `/${n}`),
  );
  await api.alice.client.wait(slow.id);
  await settled((await submit(receiver.webhook)).id, 'delivered');
  expect(receiver.hits('/slow')).toBeLessThanOrEqual(16);
});

test("a subscription hears of its own client's jobs, until it is ended", async () => {
  const receiver = await serveReceiver();
  const { client } = await api.newTenant({ client: 'carol' });
  const { id, secret } = await client.webhooks.subscribe({ url: receiver.url() });
  await api.bob.client.scrape(site.url());
  await client.scrape(site.url('/gone'));
  expect(await receiver.received(1, secret)).toMatchObject([
    { type: 'job.failed', data: { client: 'carol', error: { code: 'not_found' } } },
  ]);
  expect(JSON.stringify(await client.webhooks.list().all())).not.toContain(secret);
  expect((await api.bob.delete(`/v1/webhooks/${id}`)).status).toBe(404);
  expect(await api.bob.client.webhooks.deliveries().all()).toEqual([]);

  await eventually(async () =>
    expect(await client.webhooks.deliveries({ status: 'delivered' }).all()).toHaveLength(1),
  );
  await client.webhooks.unsubscribe(id);
  await client.scrape(site.url());
  expect(await client.webhooks.deliveries().all()).toHaveLength(1);
});

test('the guard refuses a private receiver, and no redirect leads to one', async () => {
  const hidden = await serve({ '*': 'Secret' }, '127.0.0.2');
  await expect(submit({ url: hidden.url() })).rejects.toThrow(/GANNET_ALLOW_HOSTS/);
  const receiver = await serveReceiver({ '/hook': redirect(hidden.url(), 307) });
  const dead = await settled((await submit(receiver.webhook)).id, 'dead');
  expect(dead.attempts[0]?.error?.message).toMatch(/Redirects are not followed/);
  expect(hidden.requests).toEqual([]);
});

test.each([
  [{ url: 'file:///x' }, 'webhook.url'],
  [{ secret: 'hunter2' }, 'webhook.secret'],
  [{ events: ['finished'] }, 'webhook.events'],
  [{ events: ['schedule.changed'] }, 'webhook.events'],
])('%j is refused by name', async (webhook, field) => {
  await expect(submit({ url: site.url(), ...webhook })).rejects.toThrow(field);
});

test('the outbox outlives a restart, keeps its secrets encrypted, and is guarded when it is sent', async () => {
  const receiver = await serveReceiver();
  const dataDir = tempDir();
  const first = await serveApi({ dataDir, worker: false });
  const { id } = await submit(
    { url: receiver.url('/hook?token=sesame'), secret: SECRET, headers: { 'x-token': 'sesame' } },
    ['/'],
    first,
  );
  await first.alice.client.jobs.cancel(id);
  await first.close();
  const stored = readdirSync(dataDir)
    .map((name) => readFileSync(join(dataDir, name), 'latin1'))
    .join();
  expect([stored.includes(id), stored.includes(SECRET), stored.includes('sesame')]).toEqual([
    true,
    false,
    false,
  ]);

  const strict = await serveApi({ dataDir, allowHosts: [] });
  await eventually(async () => expect(await deliveriesOf(id, strict)).toMatchObject([{ status: 'dead' }]));
  expect((await deliveriesOf(id, strict))[0]?.attempts[0]?.error?.code).toBe('address_refused');
  await strict.close();

  const last = await serveApi({ dataDir });
  expect(await last.alice.client.webhooks.retryAll()).toEqual({ count: 1 });
  expect(await receiver.received(1)).toMatchObject([{ type: 'job.cancelled' }]);
});
