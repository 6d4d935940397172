import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { linking } from '../../../test/support/crawl.js';
import { serve } from '../../../test/support/scoped.js';
import {
  ADMIN_KEY,
  serveApi,
  startTestServer,
  type TestServer,
  tenant,
} from '../../../test/support/server.js';

let api: TestServer;

beforeAll(async () => {
  api = await startTestServer();
});
afterAll(() => api.close());

const filled = (url: string, id = '1') => url.replace(':id', id).replace(/:\w+|\*/g, '1');

/** Health, a download with its ticket, the docs, and the dashboard's static files. */
const PUBLIC =
  /^\/(?:health(?:\/live|\/ready)?|urt\/v1\/health|v1\/downloads|openapi\.json|docs(?:\/.+)?|assets\/.+|favicon\.\w+|)$/;

describe('every route', () => {
  test('needs a key, except health, the docs and the dashboard', async () => {
    expect(api.routes.length).toBeGreaterThan(30);
    for (const { method, url, scope } of api.routes) {
      expect(scope === 'public', url).toBe(PUBLIC.test(url));
      if (scope === 'public') continue;
      for (const caller of [api.stranger, tenant(api.url, 'gnt_wrong')])
        expect((await caller.call(method, filled(url))).status, `${method} ${url}`).toBe(401);
    }
  });

  test('refuses a key that lacks its scope', async () => {
    const reader = await api.newTenant({ client: 'alice', scopes: ['read'] });
    const submitter = await api.newTenant({ client: 'alice', scopes: ['submit'] });
    const lacking = { read: submitter, submit: reader, admin: api.alice };
    for (const { method, url, scope } of api.routes) {
      if (scope === 'public' || scope === 'key') continue;
      expect((await lacking[scope].call(method, filled(url))).status, `${method} ${url}`).toBe(403);
    }
  });

  test('of a job answers another client as if it did not exist', async () => {
    const site = await serve({ '/': linking('Private') });
    const { id } = await api.alice.client.batch([site.url()]).finished();
    for (const { method, url } of api.routes.filter(({ url }) => url.includes('/jobs/:id')))
      expect((await api.bob.call(method, filled(url, id))).status, `${method} ${url}`).toBe(404);
    expect(await api.bob.client.jobs.list().all()).toEqual([]);
    expect((await api.admin.client.jobs.get(id)).client).toBe('alice');
  });
});

test("no client gets another's cache, usage or events", async () => {
  const site = await serve({ '/': linking('Cached') });
  const fetchAs = async (who: 'alice' | 'bob') =>
    (await api[who].client.scrape(site.url(), { maxAgeMs: 60_000 })).cache;
  expect([await fetchAs('alice'), await fetchAs('bob')]).toEqual([undefined, undefined]);
  expect(await fetchAs('alice')).toBeDefined();
  expect((await api.bob.get('/v1/usage?client=alice')).status).toBe(403);
  expect((await api.bob.get('/v1/events?client=alice')).status).toBe(403);
  expect(await api.admin.client.usage({ client: 'bob' })).toMatchObject({ pages: 1, days: [{ pages: 1 }] });
});

describe('a key', () => {
  test('is shown once, stored only as a digest, and stops working when revoked', async () => {
    const { admin } = api.admin.client;
    const { id, key } = await admin.createKey({ client: 'carol', name: 'laptop' });
    expect((await api.stranger.get('/v1/me', { authorization: `bearer ${key}` })).body.key.id).toBe(id);
    const listed = await admin.keys({ limit: 2 }).all();
    expect(listed).toContainEqual(
      expect.objectContaining({ id, name: 'laptop', lastUsedAt: expect.any(String) }),
    );
    const files = readdirSync(api.dataDir).filter((name) => name.endsWith('.db') || name.endsWith('-wal'));
    const stored = files.map((name) => readFileSync(join(api.dataDir, name), 'latin1')).join();
    expect(stored).toContain(id);
    for (const secret of [key, ADMIN_KEY])
      expect(stored + JSON.stringify([listed, api.logs])).not.toContain(secret);
    await admin.revokeKey(id);
    expect((await tenant(api.url, key).get('/v1/jobs')).status).toBe(401);
  });

  test('has one rate limit over all servers, which its headers count down', async () => {
    const twin = await serveApi({ dataDir: api.dataDir, worker: false });
    const { key } = await api.newTenant({ client: 'alice', rateLimit: 2 });
    const answers = [];
    for (const { url } of [api, twin, api]) answers.push(await tenant(url, key).get('/v1/me'));
    expect(answers.map(({ status, headers }) => [status, headers.get('x-ratelimit-remaining')])).toEqual([
      [200, '1'],
      [200, '0'],
      [429, '0'],
    ]);
    expect(answers[2].body.error.code).toBe('rate_limited');
    expect(Number(answers[2].headers.get('retry-after'))).toBeGreaterThan(0);
  });

  test.each([[{}], [{ client: 'local' }], [{ client: 'a', scopes: ['write'] }]])(
    'is not made for %j',
    async (request) => {
      expect((await api.admin.post('/v1/admin/keys', request)).body.error.details.problems).toHaveLength(1);
    },
  );
});

test('a full queue and a used-up quota are refused at once, with Retry-After', async () => {
  const { alice, bob, admin } = await serveApi({ worker: false });
  await admin.client.admin.limitClient('alice', { maxOpenJobs: 1 });
  await admin.client.admin.limitClient('bob', { quota: { pages: 0 } });
  const request = { url: 'http://127.0.0.1/' };
  expect((await alice.post('/v1/crawl', request)).status).toBe(202);
  for (const [who, code] of [
    [alice, 'queue_full'],
    [bob, 'quota_exceeded'],
  ] as const) {
    const { status, headers, body } = await who.post('/v1/scrape', request);
    expect([status, body.error.code, headers.has('retry-after')]).toEqual([429, code, true]);
  }
  expect((await admin.call('PATCH', '/v1/admin/clients/nobody', {})).status).toBe(404);
});
