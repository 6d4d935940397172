import { expect, test } from 'vitest';
import { serveMembers } from '../../../test/support/members.js';
import { serveApi } from '../../../test/support/server.js';

test('a session is private to its client, and never shows what it holds', async () => {
  const [site, { alice, bob, logs }] = await Promise.all([serveMembers(), serveApi()]);
  const made = await alice.post('/v1/sessions', {
    name: 'shop',
    cookies: 'sid=token-of-ada',
    url: site.url(),
  });
  expect(made).toMatchObject({ status: 201, body: { name: 'shop', status: 'active', cookies: 1 } });
  expect((await alice.client.scrape(site.url(), { session: 'shop' })).markdown).toContain('Hello ada');

  expect((await bob.get('/v1/sessions/shop')).status).toBe(404);
  expect((await bob.delete('/v1/sessions/shop')).status).toBe(404);
  expect((await bob.client.scrape(site.url(), { session: 'shop' })).error).toMatchObject({
    code: 'blocked',
    kind: 'sign_in',
  });

  await alice.client.sessions.put('shop', {
    renew: { flow: site.loginFlow, variables: { user: 'eve', password: 'hunter2' } },
  });
  site.tokens.clear();
  expect((await alice.client.scrape(site.url(), { session: 'shop' })).markdown).toContain('Hello eve');
  expect(await bob.client.sessions.get('shop')).toMatchObject({ status: 'anonymous', cookies: 0 });

  const listed = await alice.client.sessions.list().all();
  expect(listed).toMatchObject([{ name: 'shop', renews: true }]);
  expect(JSON.stringify([listed, logs, (await alice.get('/v1/jobs')).body])).not.toMatch(/token-|hunter2/);
  await alice.client.sessions.delete('shop');
  expect((await alice.get('/v1/sessions')).body).toEqual({ data: [], next: null });
  expect((await alice.call('PUT', '/v1/sessions/shop', { cookies: 'sid=1' })).status).toBe(400);
});
