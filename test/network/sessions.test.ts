import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { Gannet } from '../../src/index.js';
import { PROSE, serveMembers } from '../support/members.js';
import { serveProxy } from '../support/proxy.js';
import { serve } from '../support/scoped.js';
import { redirect } from '../support/site.js';

const dataDir = mkdtempSync(join(tmpdir(), 'gannet-sessions-'));
const logs: unknown[] = [];
const log = (...entry) => logs.push(entry);
const gannet = new Gannet({ dataDir, logger: { debug: log, info: log, warn: log, error: log } });
afterAll(async () => {
  await gannet.close();
  rmSync(dataDir, { recursive: true });
});

const ADA = { user: 'ada', password: 'hunter2' };
const cookies = 'sid=token-of-ada';

async function all(run) {
  const pages = [];
  for await (const page of run) pages.push(page);
  return pages;
}

describe('cookies', () => {
  test.each(['http', 'browser'])('go to their own site alone with the %s engine', async (engine) => {
    const other = await serve({ '*': PROSE }, '127.0.0.2');
    const site = await serve({
      '/': { status: 302, headers: { location: '/next', 'set-cookie': 'sid=newer' } },
      '/next': redirect(other.url()),
    });
    expect((await gannet.scrape(site.url(), { engine, cookies })).status).toBe('ok');
    expect(site.requests.map(({ headers }) => headers.cookie)).toEqual([cookies, 'sid=newer']);
    expect(other.requests[0].headers.cookie).toBeUndefined();
  });

  test('last across a crawl, which does not sign out, and are kept nowhere in the clear', async () => {
    const site = await serveMembers();
    const pages = await all(gannet.crawl(site.url(), { cookies, session: 'kept', delayMs: 0, maxAgeMs: 0 }));
    expect(pages.map(({ status }) => status)).toEqual(['ok', 'ok', 'ok']);
    expect(site.hits('/logout')).toBe(0);
    const files = readdirSync(dataDir).map((name) => readFileSync(join(dataDir, name), 'latin1'));
    const shown = JSON.stringify([pages, logs, await gannet.jobs.list(), await gannet.sessions.list()]);
    expect(files.join() + shown).not.toContain('token-of-ada');
  });

  test('that name no domain are refused for a list of several hosts', async () => {
    const run = gannet.batch(['http://127.0.0.1:1/', 'http://127.0.0.2:1/'], { cookies });
    await expect(all(run)).rejects.toThrow('several hosts');
  });

  test("keep one person's cached page from another, as a new sign-in does", async () => {
    const site = await serveMembers();
    site.tokens.set('token-of-bob', 'bob');
    const greeting = async (options) =>
      (await gannet.scrape(site.url(), { maxAgeMs: 60_000, ...options })).markdown;
    expect(await greeting({ cookies })).toContain('Hello ada');
    expect(await greeting({ cookies: 'sid=token-of-bob' })).toContain('Hello bob');
    for (const user of ['ada', 'bob']) {
      await gannet.sessions.put('shared', { cookies: `sid=token-of-${user}`, url: site.url() });
      expect(await greeting({ session: 'shared' })).toContain(`Hello ${user}`);
      expect(await greeting({ session: 'shared' })).toContain(`Hello ${user}`);
    }
    expect(site.hits('/')).toBe(4);
  });
});

describe('a session', () => {
  test('that a flow filled serves both engines and discovery, until it expires', async () => {
    const site = await serveMembers();
    const session = 'filled';
    expect((await gannet.scrape(site.url(), { session })).error).toMatchObject({
      code: 'blocked',
      kind: 'sign_in',
    });
    expect((await gannet.run(site.loginFlow, ADA, { session })).status).toBe('completed');
    expect(await gannet.scrape(site.url(), { session })).toMatchObject({
      engine: 'http',
      markdown: expect.stringContaining('Hello ada'),
    });
    expect((await gannet.scrape(site.url('/seat'), { session, engine: 'browser' })).markdown).toContain(
      'Seat: window',
    );
    expect((await gannet.discover(site.url(), { session })).finalUrl).toBe(site.url());
    expect(await gannet.sessions.get(session)).toMatchObject({ status: 'active', sites: ['127.0.0.1'] });

    site.tokens.clear();
    for (const options of [{}, { waitFor: '.orders' }])
      expect((await gannet.scrape(site.url(), { session, ...options })).error.code).toBe('session_expired');
    const reading = { startUrl: site.url(), steps: [{ type: 'wait', selector: '.orders', timeout: 100 }] };
    expect((await gannet.run(reading, {}, { session })).error.code).toBe('session_expired');
    await expect(gannet.discover(site.url(), { session })).rejects.toMatchObject({ code: 'session_expired' });
    expect((await gannet.sessions.delete(session)).status).toBe('expired');
    await expect(gannet.sessions.get(session)).rejects.toMatchObject({ code: 'not_found' });
  });

  test('is renewed once for all the pages that meet the wall together', async () => {
    const site = await serveMembers();
    const renew = { flow: site.loginFlow, variables: ADA };
    await gannet.sessions.put('renewed', { cookies: 'sid=stale', url: site.url(), renew });
    const pages = await all(
      gannet.batch(['/a', '/b', '/c'].map(site.url), { session: 'renewed', delayMs: 0 }),
    );
    expect(pages.map(({ status }) => status)).toEqual(['ok', 'ok', 'ok']);
    expect(site.signIns).toEqual(['ada']);
  });

  test('is renewed before a flow begins', async () => {
    const site = await serveMembers();
    await gannet.sessions.put('flow', { renew: { flow: site.loginFlow, variables: ADA } });
    const flow = {
      startUrl: site.url('/a'),
      options: { session: 'flow' },
      steps: [{ type: 'wait', selector: 'text=Hello' }],
    };
    expect(await gannet.run(flow)).toMatchObject({
      status: 'completed',
      warnings: [{ code: 'session_renewed' }],
    });
  });

  test('does not try a wrong password again and again', async () => {
    const site = await serveMembers();
    const renew = { flow: site.loginFlow, variables: { ...ADA, password: 'mistaken' } };
    await gannet.sessions.put('wrong', { cookies: 'sid=stale', url: site.url(), renew });
    for (const path of ['/a', '/b'])
      expect((await gannet.scrape(site.url(path), { session: 'wrong' })).error.code).toBe('session_expired');
    expect(site.signIns).toHaveLength(1);
  });

  test('keeps its identity and its proxy', async () => {
    const [site, proxy] = [await serve({ '*': PROSE }), await serveProxy()];
    await gannet.scrape(site.url(), { session: 'stable', proxy: proxy.url, identity: { locale: 'de-DE' } });
    await proxy.stop();
    expect((await gannet.scrape(site.url(), { session: 'stable' })).error.code).toBe('proxy_unavailable');
    await gannet.scrape(site.url(), { session: 'stable', proxy: false });
    expect(site.requests.map(({ headers }) => headers['accept-language'])).toEqual(['de-DE', 'de-DE']);
  });

  test('runs its flows one at a time, each on what the last one left', async () => {
    const site = await serve({
      '/': ({ headers }) => ({ body: PROSE, headers: { 'set-cookie': `${headers.cookie ?? 'count='}I` } }),
    });
    const flow = { startUrl: site.url(), options: { useSession: true }, steps: [] };
    await Promise.all([gannet.run(flow), gannet.run(flow), gannet.run(flow)]);
    const seen = site.requests.filter(({ path }) => path === '/').map(({ headers }) => headers.cookie);
    expect(seen).toEqual([undefined, 'count=I', 'count=II']);
  });

  test("is warmed by a form's profiler", async () => {
    const site = await serve({
      '/warm': `<div id="banner"><button onclick="document.cookie = 'agreed=1'; banner.remove()">Accept</button></div>`,
      '/': '<h1>Form</h1>',
    });
    const sites = [
      { url: site.url('/warm'), cookie_consent: { banner_selector: '#banner' } },
      { url: site.url('/gone') },
    ];
    const profiler = { sites, visit_count: 2, ignore_errors: true, storage_path: './profiles/quote' };
    const result = await gannet.run({ url: site.url(), profiler, steps: [], final_page: { wait_for: 'h1' } });
    expect(result).toMatchObject({ status: 'completed', warnings: [{ code: 'warm_up_failed' }] });
    expect(site.requests.find(({ path }) => path === '/').headers.cookie).toBe('agreed=1');
    expect((await gannet.sessions.get('profile-profiles-quote')).cookies).toBe(1);
  });
});
