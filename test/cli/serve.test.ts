import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { cli, startCli } from '../support/cli.js';
import { linking, range } from '../support/crawl.js';
import { serve, tempDir } from '../support/scoped.js';
import { tenant } from '../support/server.js';

const until = <T>(check: () => T | Promise<T>) => vi.waitFor(check, { timeout: 40_000, interval: 50 });

async function startServe(data: string, env: Record<string, string> = {}, flags: string[] = []) {
  const { child, ended } = startCli(['serve', '--port', '0', '--data', data, ...flags], {
    env: { GANNET_ALLOW_HOSTS: '127.0.0.1', GANNET_API_KEY: '', ...env },
  });
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await ended;
  });
  let greeting = '';
  child.stdout.on('data', (text) => (greeting += text));
  await until(() => expect(greeting).toContain('curl'));
  return { child, ended, greeting, url: String(/http:\S+/.exec(greeting)) };
}

test('the first start shows a key and a curl line that works, and `keys` manages it meanwhile', async () => {
  const data = tempDir();
  const site = await serve({ '/': linking('Home') });
  const { child, ended, greeting, url } = await startServe(data, { GANNET_ALLOW_HOSTS: '' }, ['--demo']);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  const linked = tenant(url, greeting.split(`${url}/#key=`)[1]?.split('\n')[0]);
  expect((await linked.client.me()).key.scopes).toContain('admin');
  const line = String(/curl .*/.exec(greeting));
  const { stdout } = await promisify(execFile)('sh', ['-c', line], { env: { PATH: process.env.PATH } });
  expect(JSON.parse(stdout).markdown).toContain('# How to count a gannet colony');
  expect(greeting).toContain(`at ${(await linked.client.demo()).url}/`);
  await expect(linked.client.scrape(site.url())).resolves.toMatchObject({
    error: { code: 'address_refused' },
  });

  const keys = (...args: string[]) => cli(['keys', ...args, '--data', data]);
  const made = tenant(url, (await keys('create', 'acme', '--scopes', 'read')).stdout.trim());
  await keys('limit', 'acme', '--pages', '100', '--concurrency', 'none');
  const { key, client } = await made.client.me();
  expect([key.scopes, client.quota.pages, client.concurrency]).toEqual([['read'], 100, null]);
  await keys('revoke', key.id);
  expect((await made.get('/v1/me')).status).toBe(401);
  expect((await keys()).stdout).toMatch(/admin\tread,submit,admin.*\n.*acme\tread\t6000\/min\trevoked/);

  const second = await cli(['serve', '--port', new URL(url).port, '--data', tempDir()]);
  expect([second.code, second.stderr]).toEqual([2, expect.stringContaining('another program is using it')]);
  child.kill('SIGTERM');
  const { code, stderr } = await ended;
  expect(code).toBe(0);
  expect(
    stderr
      .trim()
      .split('\n')
      .map((entry) => JSON.parse(entry).message),
  ).toContain('Accepted a job.');
  expect(stderr).not.toContain('gnt_');
});

test('SIGTERM hands work back, and after kill -9 a restart takes it up but submits nothing twice', async () => {
  const data = tempDir();
  const env = { GANNET_API_KEY: 'a-key-of-my-own' };
  const site = await serve({
    '/form': '<form method="post" action="/order"><button>Order</button></form>',
    '/order': () => undefined,
    '*': ({ path }) => (Number(path.slice(1)) > 2 ? undefined : linking(path)),
  });
  const urls = range(4).map((n) => site.url(`/${n}`));

  const first = await startServe(data, env);
  const batch = await tenant(first.url, env.GANNET_API_KEY).client.jobs.submit('batch', { urls, delayMs: 0 });
  await until(() => expect(site.hits('/4')).toBe(1));
  first.child.kill('SIGTERM');
  expect(await first.ended).toMatchObject({
    code: 0,
    stdout: expect.not.stringContaining(env.GANNET_API_KEY),
  });

  const second = await startServe(data, env);
  const order = {
    startUrl: site.url('/form'),
    steps: [{ type: 'click', selector: 'button', waitFor: '#done' }],
  };
  const flow = await tenant(second.url, env.GANNET_API_KEY).client.jobs.submit('flow', order);
  await until(() => expect([site.hits('/4'), site.hits('/order')]).toEqual([2, 1]));
  second.child.kill('SIGKILL');
  await second.ended;

  site.routes['*'] = ({ path }) => linking(path);
  const third = await startServe(data, { GANNET_API_KEY: 'a-newer-key' });
  await until(() => expect(site.hits('/4')).toBe(3));
  const { jobs } = tenant(third.url, 'a-newer-key').client;
  expect(await jobs.wait(batch.id)).toMatchObject({ status: 'completed', completed: 4 });
  expect((await jobs.results(batch.id).all()).map(({ url }) => url).sort()).toEqual(urls);
  expect(await jobs.wait(flow.id)).toMatchObject({
    status: 'failed',
    summary: { errors: { interrupted: 1 } },
  });
  expect(site.hits('/order')).toBe(1);
  expect((await tenant(third.url, env.GANNET_API_KEY).get('/v1/me')).status).toBe(401);
});
