import { expect, test } from 'vitest';
import { deadProxy, serveProxy } from '../../../test/support/proxy.js';
import { serve } from '../../../test/support/scoped.js';
import { serveApi } from '../../../test/support/server.js';

const login = { username: 'ada', password: 'secret' };

test('clients use the pool, and an admin looks after it', async () => {
  const [site, proxy] = await Promise.all([serve({ '/': '<p>Kettles.</p>' }), serveProxy('http', login)]);
  const proxies = [
    { url: await deadProxy(), country: 'US' },
    { url: proxy.url, country: 'DE', latency: 20 },
  ];
  const { alice, admin } = await serveApi({ proxies, allowHosts: [] });
  const url = `http://shop.test:${site.port}/`;
  expect((await alice.client.scrape(url, { proxy: true })).markdown).toContain('Kettles.');
  expect((await alice.get('/v1/proxies')).status).toBe(403);

  const pool = admin.client.proxies;
  expect(await pool.list({ limit: 1 }).all()).toHaveLength(2);
  expect(await pool.list({ maxLatency: 50 }).all()).toMatchObject([
    { country: 'DE', hasCredentials: true, successes: 1 },
  ]);
  expect(await pool.stats()).toMatchObject({ total: 2, cooling: 1, byCountry: { US: 1, DE: 1 } });
  expect(await pool.test({ ip: '127.0.0.1', port: proxy.port, url })).toMatchObject([
    { ok: true, statusCode: 200 },
  ]);
  expect((await admin.post('/v1/proxies/rotate')).body.country).toBe('DE');
  expect(await pool.clean()).toMatchObject([{ country: 'US' }]);
  expect(JSON.stringify((await admin.get('/v1/proxies')).body)).not.toContain('secret');
});

test("a caller's own proxy passes the guard, and its password is never shown", async () => {
  const proxy = await serveProxy('http', login);
  const { alice, admin, logs } = await serveApi({ allowHosts: [] });
  const url = 'http://shop.test/';
  expect((await alice.client.scrape(url, { proxy: proxy.url })).error?.code).toBe('address_refused');
  expect((await admin.post('/v1/proxies/test', { proxy: proxy.url })).body.error.code).toBe(
    'address_refused',
  );
  await alice.post('/v1/discover', { url, proxy: proxy.url });
  await alice.post('/v1/flow', { startUrl: url, steps: [], proxy: proxy.url });
  const jobs = (await alice.get('/v1/jobs')).body;
  expect(jobs.data).toHaveLength(3);
  expect(JSON.stringify([jobs, logs])).not.toContain('secret');
  expect(proxy.seen).toEqual([]);
});
