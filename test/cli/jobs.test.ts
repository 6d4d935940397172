import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { BIN, cli, startCli } from '../support/cli.js';
import { serveTree } from '../support/linked-site.js';
import { serve, tempDir, tempFile } from '../support/scoped.js';

const CONCURRENCY = 4;
const FAST = ['--delay', '0', '--concurrency', `${CONCURRENCY}`];
const NEVER = new Promise<never>(() => undefined);
const until = (check: () => unknown) => vi.waitFor(check, { timeout: 50_000, interval: 10 });

const linesOf = (jsonLines: string) =>
  jsonLines
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const urlsOf = (pages: { url: string }[]) => pages.map(({ url }) => url).sort();

function workspace() {
  const dir = tempDir();
  const env = { GANNET_DATA_DIR: join(dir, 'data') };
  const run = (...args: string[]) => cli(args, { env, cwd: dir });
  return {
    dir,
    env,
    run,
    start: (...args: string[]) => {
      const started = startCli(args, { env, cwd: dir });
      onTestFinished(() => void started.child.kill('SIGKILL'));
      return started;
    },
    read: (name: string) => readFileSync(join(dir, name), 'utf8'),
    jobs: async () => JSON.parse((await run('jobs', '--json')).stdout),
  };
}

test('a crawl that is killed again and again ends with every page once, refetching only what was in flight', {
  timeout: 180_000,
}, async () => {
  const PAGES = 150;
  // Each kill comes some milliseconds after the site has seen that many more requests.
  const moment = fc.record({ requests: fc.integer({ min: 10, max: 30 }), delayMs: fc.nat(12) });
  const moments = [{ requests: 1, delayMs: 0 }, ...fc.sample(moment, { seed: 9, numRuns: 4 })];
  let onRequest: (() => void) | undefined;
  const site = await serveTree(PAGES, () => onRequest?.());
  const { start, run, read, jobs } = workspace();
  const command = ['crawl', site.start, ...FAST, '--out', 'pages.jsonl', '--resume'];

  for (const { requests, delayMs } of moments) {
    const { child, ended } = start(...command);
    let seen = 0;
    onRequest = () => void (++seen === requests && setTimeout(() => child.kill('SIGKILL'), delayMs));
    expect((await ended).code).toBeNull();
  }
  onRequest = undefined;
  expect(await jobs()).toMatchObject([{ status: 'paused' }]);

  expect((await run(...command)).code).toBe(0);
  const pages = linesOf(read('pages.jsonl'));
  expect(urlsOf(pages.filter(({ status }) => status === 'ok'))).toEqual(site.urls);
  expect(pages).toHaveLength(PAGES);
  const requests = site.pageRequests();
  expect(requests).toBeLessThanOrEqual(PAGES + moments.length * CONCURRENCY);

  // The kill may also come after the last page, while the output is still being written.
  expect((await run(...command)).stderr).toContain('had already finished');
  expect([linesOf(read('pages.jsonl')), site.pageRequests()]).toEqual([pages, requests]);
});

test('Ctrl-C leaves a whole file and says how to resume', async () => {
  let isOpen = false;
  const site = await serveTree(13, (page) => page > 0 && !isOpen && NEVER);
  const { start, run, read } = workspace();
  const { child, ended } = start('crawl', site.start, ...FAST, '--out', 'pages.json');
  await until(() => expect(site.hits('/1')).toBe(1));
  child.kill('SIGINT');
  const { code, stderr } = await ended;
  expect(code).toBe(130);
  expect(urlsOf(JSON.parse(read('pages.json')))).toEqual([site.start]);

  isOpen = true;
  const [, id] = /--resume, or: gannet jobs resume (\w+) --out "pages.json"/.exec(stderr) ?? [];
  expect((await run('jobs', 'resume', id, '--out', 'pages.json')).code).toBe(0);
  expect(urlsOf(JSON.parse(read('pages.json')))).toEqual(site.urls);
});

test('a full disk is a clear error, and the job can be resumed', async () => {
  const site = await serveTree(100);
  const { run, env } = workspace();
  const command = ['crawl', site.start, ...FAST];
  // A limit on the size of files makes writes fail as on a full disk, with no need for root.
  const limited = spawn('sh', ['-c', 'ulimit -f 2000; exec "$@"', 'sh', process.execPath, BIN, ...command], {
    env: { ...process.env, ...env },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const [stderr, [code]] = await Promise.all([text(limited.stderr), once(limited, 'close')]);
  expect(stderr).toMatch(/storage_failed.*disk is full.*\n.*--resume/);
  expect(code).toBe(1);

  const resumed = await run(...command, '--resume');
  expect(urlsOf(linesOf(resumed.stdout))).toEqual(site.urls);
  expect(site.pageRequests()).toBeLessThanOrEqual(100 + CONCURRENCY);
});

test('processes that share a data folder each run their own job, and one can cancel another', async () => {
  const [stuck, quick] = [await serveTree(9, (page) => page > 0 && NEVER), await serveTree(20)];
  const { start, run, jobs } = workspace();
  const { ended } = start('crawl', stuck.start, ...FAST, '--timeout', '600000');
  expect(urlsOf(linesOf((await run('crawl', quick.start, ...FAST)).stdout))).toEqual(quick.urls);
  await until(() => expect(stuck.pageRequests()).toBe(4));

  const { id, status } = (await jobs()).find(({ url }) => url === stuck.start);
  expect(status).toBe('processing');
  expect((await run('jobs', 'cancel', id)).code).toBe(0);
  expect(await ended).toMatchObject({ code: 1, stderr: expect.stringContaining('Cancelled: 1 page') });
});

test('jobs are started, listed, shown, retried, exported and pruned', async () => {
  const site = await serveTree(3, undefined, { '/2': { status: 403 } });
  const { run, read, jobs } = workspace();
  const started = await run('jobs', 'start', 'crawl', JSON.stringify({ url: site.start, delayMs: 0 }));
  const [, id] = /gannet jobs retry (\w+)/.exec(started.stderr) ?? [];
  const [list, show, urls, logs, missing, mistyped] = await Promise.all([
    run('jobs'),
    run('jobs', 'show', id),
    run('jobs', 'urls', id, '--status', 'failed'),
    run('jobs', 'logs', id),
    run('jobs', 'show', 'job_0'),
    run('jobs', 'shw', id),
  ]);
  expect(list.stdout).toMatch(new RegExp(`${id} +crawl +completed +2/3 +1 `));
  expect(show.stdout).toMatch(/Pages +2 of 3 completed, 1 failed/);
  expect(urls.stdout).toMatch(/^failed\t\S+\/2\t\w+\t.*403.*\n$/);
  expect(logs.stdout).toMatch(/warn +page: .*403/);
  expect(mistyped).toMatchObject({ code: 2, stderr: expect.stringContaining('Did you mean "show"?') });
  expect(missing).toMatchObject({ code: 1, stderr: expect.stringContaining('There is no job job_0') });

  delete site.routes['/2'];
  expect((await run('jobs', 'retry', id)).stderr).toContain('3 pages, 0 failed');
  await run('jobs', 'export', id, '--out', 'pages.json');
  expect(urlsOf(JSON.parse(read('pages.json')))).toEqual(site.urls);
  expect((await run('jobs', 'prune', '--older-than', '0')).stderr).toContain('Removed 1 job.');
  expect(await jobs()).toEqual([]);
});

test('after a kill, a page whose actions may have submitted is interrupted, and only a retry runs it again', async () => {
  let isOpen = false;
  const site = await serve({
    '/': '<h1>Order</h1><form method="post" action="/order"><button>Send</button></form>',
    '/order': () => (isOpen ? '<h1>Thank you</h1>' : NEVER),
  });
  const { start, run, jobs } = workspace();
  const actions = tempFile('actions.json', [{ type: 'click', selector: 'button' }]);
  const command = ['batch', tempFile('urls.txt', site.url()), '--actions', actions];
  const { child, ended } = start(...command);
  await until(() => expect(site.hits('/order')).toBe(1));
  child.kill('SIGKILL');
  await ended;

  isOpen = true;
  expect(linesOf((await run(...command, '--resume')).stdout)).toMatchObject([
    { error: { code: 'interrupted' } },
  ]);
  expect(site.hits('/order')).toBe(1);
  const [{ id }] = await jobs();
  expect(linesOf((await run('jobs', 'retry', id)).stdout)).toMatchObject([
    { markdown: expect.stringContaining('Thank you') },
  ]);
});
