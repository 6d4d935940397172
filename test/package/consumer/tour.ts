// A user's program. It is compiled and run in a project that has only installed Gannet.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { after, test } from 'node:test';
import { convert, Gannet, type Page, type ScrapeOptions } from 'gannet-scraper';
import { GannetClient } from 'gannet-scraper/client';

const KEY = 'a-key-for-the-tour-of-the-package';

const cli = (...args: string[]) => execFileSync('gannet', args, { encoding: 'utf8', stdio: 'pipe' });
const markdownOf = (page: Page) => (page.status === 'ok' ? (page.markdown ?? '') : page.error.message);

const server = spawn('gannet', ['serve', '--demo', '--port', '0', '--data', 'server'], {
  env: { ...process.env, GANNET_API_KEY: KEY },
});
let [greeting, log] = ['', ''];
server.stderr.on('data', (text) => (log += text));
for await (const line of createInterface(server.stdout)) {
  greeting += `${line}\n`;
  if (line.includes('curl')) break;
}
const url = /listening on (\S+)/.exec(greeting)?.[1] ?? assert.fail(log);
const demo = /try it on is at (\S+)\//.exec(greeting)?.[1] ?? assert.fail(greeting);
const gannet = new Gannet();

after(async () => {
  server.kill();
  await Promise.all([once(server, 'exit'), gannet.close()]);
  assert.doesNotMatch(log, /\(node:\d+\)/);
});

test('the CLI', () => {
  assert.match(cli('--help'), /The manual is in .*gannet-scraper/);
  assert.match(cli('scrape', 'node_modules/gannet-scraper/examples/page.html'), /^# /m);
  assert.equal(cli('crawl', `${demo}/shop`, '--max-pages', '3', '--delay', '0').trim().split('\n').length, 3);
  assert.match(cli('reviews', `${demo}/cafe`, '--classify'), /"spans": \[\s+\{/);
});

test('the library scrapes, with and without a browser', async () => {
  assert.equal((await convert('<h1>Tides</h1>')).markdown?.trim(), '# Tides');
  assert.match(markdownOf(await gannet.scrape(`${demo}/guide`)), /^# /m);
  assert.match(markdownOf(await gannet.scrape(`${demo}/tides`)), /\| Monday/);
});

test('the library crawls, and keeps the job', async () => {
  const statuses: Page['status'][] = [];
  for await (const page of gannet.crawl(`${demo}/shop`, { maxPages: 3, delayMs: 0 }))
    statuses.push(page.status);
  assert.deepEqual(statuses, ['ok', 'ok', 'ok']);
  assert.equal((await gannet.jobs.list({ type: 'crawl' }))[0]?.completed, 3);
});

test('the library classifies reviews', async () => {
  const { reviews } = await gannet.reviews(`${demo}/cafe`, { classify: true });
  assert.ok(reviews.some(({ spans }) => spans?.length));
});

test('the client scrapes through the server', async () => {
  const client = new GannetClient({ url, apiKey: KEY });
  assert.match(markdownOf(await client.scrape(`${demo}/guide`)), /^# /m);
});

test('the dashboard signs in, and /docs lists the routes', async () => {
  const shown = async (path: string, waitFor: string) =>
    markdownOf(await gannet.scrape(url + path, { waitFor, onlyMainContent: false, timeoutMs: 90_000 }));
  assert.match(await shown(`/#key=${KEY}`, 'nav a'), /Playground/);
  assert.match(await shown('/docs', '.opblock'), /Give this document/);
});

test('MCP lists its tools', async () => {
  const mcp = spawn('gannet', ['mcp']);
  mcp.stdin.write(`${JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/list' })}\n`);
  let answer = '';
  for await (answer of createInterface(mcp.stdout)) break;
  mcp.stdin.end();
  assert.match(answer, /"name":"\w*scrape"/);
});

/** Compiles only if the types have not decayed to `any`, which every check above would let pass. */
type Refuses<Shape, Value> = [Value] extends [Shape] ? never : true;
true satisfies Refuses<ScrapeOptions, { engine: 'lynx' }>;
true satisfies Refuses<Awaited<ReturnType<GannetClient['scrape']>>, string>;
