import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { cli, startCli } from '../support/cli.js';
import { linking, pathOf, range } from '../support/crawl.js';
import { serve, tempDir, tempFile } from '../support/scoped.js';

const ROUTES = { '/': linking('Home', '/a', '/A', '/gone'), '/a': linking('=1+1'), '/A': linking('Café') };

const run = (args, input?) => cli([...args, '--delay', '0', '--data', tempDir()], { input });
const linesOf = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

test('batch reads a list as a spreadsheet saved it, and a bad line fails alone', async () => {
  const site = await serve(ROUTES);
  const text = `\uFEFFOur pages\t\r\n\t\r\nName\tURL\r\nOne\t${site.url('/a')}\r\nTwo\tnot yet known\r\nThree\t127.0.0.1:${site.port}/A\r\n`;
  const { code, stdout, stderr } = await run(['batch', tempFile('list.txt', Buffer.from(text, 'utf16le'))]);
  expect(
    linesOf(stdout)
      .map(({ metadata, error }) => error?.message.slice(0, 6) ?? metadata.title)
      .sort(),
  ).toEqual(['=1+1', 'Café', 'Line 5']);
  expect(stderr).toMatch(/2 pages, 1 failed/);
  expect(code).toBe(0);
});

test('what map prints, batch reads', async () => {
  const site = await serve(ROUTES);
  const { stdout } = await run(['batch', '-'], (await run(['map', site.url()])).stdout);
  expect(
    linesOf(stdout)
      .map(({ url }) => pathOf(url))
      .sort(),
  ).toEqual(['/', '/A', '/a']);
});

const titlesOf = (pages) => pages.flatMap(({ metadata }) => metadata.title ?? []);

test.each([
  ['out.jsonl', (path) => titlesOf(linesOf(readFileSync(path, 'utf8'))), ['=1+1', 'Café', 'Home']],
  ['out.json', (path) => titlesOf(JSON.parse(readFileSync(path, 'utf8'))), ['=1+1', 'Café', 'Home']],
  [
    'out.csv',
    (path) => parse(readFileSync(path), { columns: true, bom: true }).map(({ title }) => title),
    ['', "'=1+1", 'Café', 'Home'],
  ],
  [
    'out',
    (path) =>
      readdirSync(path).map((name) => /^title: "(.*)"/m.exec(readFileSync(join(path, name), 'utf8'))[1]),
    ['=1+1', 'Café', 'Home'],
  ],
  [
    'out.zip',
    (path) =>
      readFileSync(path, 'latin1')
        .split('PK\x01\x02')
        .slice(1)
        .map((entry) => entry.includes('.md')),
    [true, true, true],
  ],
])('crawl --out %s', async (name, read, expected) => {
  const path = join(tempDir(), name);
  const { code, stdout } = await run(['crawl', (await serve(ROUTES)).url(), '--out', path]);
  expect([code, stdout]).toEqual([0, '']);
  expect(read(path).sort()).toEqual(expected);
});

test.each([
  [() => ['--out', join(tempFile('file', ''), 'out.csv')], /Cannot write/],
  [() => ['--out', join(tempDir(), 'out.docx')], /End it in/],
  [() => ['--include', '*.html'], /this is a glob/],
])('a wrong call is refused before any request', async (args, message) => {
  const site = await serve(ROUTES);
  const { code, stderr } = await run(['crawl', site.url(), ...args()]);
  expect(stderr).toMatch(message);
  expect([code, site.requests.length]).toEqual([2, 0]);
});

test('Ctrl-C leaves a whole file and says how to resume, which then gives every page once', async () => {
  const all = range(12).map((number) => `/p/${number}`);
  let interrupt = () => first.child.kill('SIGINT');
  const site = await serve({
    '/': linking('Home', all),
    '*': ({ path }) => (path === '/p/6' && interrupt?.() ? undefined : linking(path)),
  });
  const out = join(tempDir(), 'out.json');
  const args = ['crawl', site.url(), '--delay', '0', '--concurrency', '1', '--out', out, '--data', tempDir()];
  const written = () => JSON.parse(readFileSync(out, 'utf8')).map(({ url }) => pathOf(url));
  const first = startCli(args);
  expect((await first.ended).stderr).toMatch(/--resume/);
  expect(written().length).toBeLessThan(13);

  interrupt = undefined;
  expect((await cli([...args, '--resume'])).code).toBe(0);
  expect(written()).toEqual(['/', ...all]);
  expect(site.hits('/p/1')).toBe(1);
});
