import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cli } from '../support/cli.js';
import { serve, tempFile } from '../support/scoped.js';
import { redirect, startSite } from '../support/site.js';

const EXAMPLE = readFileSync('examples/page.html', 'utf8');

test('prints the main content as Markdown, and nothing else', async () => {
  const site = await serve({ '/': EXAMPLE });
  const { code, stdout, stderr } = await cli(['scrape', site.url()]);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(stdout).toMatch(/^# How gannets dive\n/);
  expect(stdout).toContain('| Cape gannet | *Morus capensis* | Southern Africa |');
  expect(stdout).toContain('```js\nconst speed');
  expect(stdout).not.toMatch(/Privacy|cookies/);
  expect(site.requests[0].headers['user-agent']).toContain('Gannet/');
});

test('--json gives the Page, with the formats and headers asked for', async () => {
  const site = await serve({
    '/old': redirect('/new/'),
    '/new/': '<title>New</title><nav><a href="next">Next</a></nav><p>Hello</p>',
  });
  const flags = ['--json', '--formats', 'text,links', '--whole-page', '--header', 'X-Token: a: b'];
  const page = JSON.parse((await cli(['scrape', site.url('/old').replace('http://', ''), ...flags])).stdout);
  expect(page).toEqual({
    url: site.url('/old'),
    finalUrl: site.url('/new/'),
    redirects: [site.url('/old')],
    statusCode: 200,
    status: 'ok',
    engine: 'http',
    text: 'Next\n\nHello',
    links: [site.url('/new/next')],
    metadata: expect.objectContaining({ title: 'New' }),
    warnings: [],
    fetchedAt: expect.stringMatching(/^\d{4}-.*Z$/),
    durationMs: expect.any(Number),
  });
  expect(site.requests[1].headers['x-token']).toBe('a: b');
});

test('reads a saved page, or standard input, without a browser', async () => {
  const file = tempFile('saved.html', Buffer.from('<p>Caf\xe9 <a href="menu">menu</a></p>', 'latin1'));
  expect((await cli(['scrape', file, '--base-url', 'https://example.com/a/'])).stdout).toBe(
    'Café [menu](https://example.com/a/menu)\n',
  );
  const shell = await cli(['scrape', '-'], { input: '<div id="app"></div><script src="app.js"></script>' });
  expect(shell.stderr).toContain('warning (needs_browser)');
});

test('--fields prints the data', async () => {
  const fields = tempFile('fields.json', { name: 'td:first-child' });
  const { stdout } = await cli([
    'scrape',
    'examples/page.html',
    '--fields',
    fields,
    '--item-selector',
    'tr:has(td)',
  ]);
  expect(JSON.parse(stdout)).toEqual([
    { name: 'Northern gannet' },
    { name: 'Cape gannet' },
    { name: 'Australasian gannet' },
  ]);
});

test.concurrent.for([
  [['not a url'], 'Give an address such as'],
  [['ftp://localhost/file'], 'not an http or https URL'],
  [['missing.html'], 'no such file'],
  [['http://localhost:1', '--formats', 'markdwon'], 'Did you mean "markdown"?'],
  [['http://localhost:1', '--timeout', '5s'], 'Give a whole number'],
  [['http://localhost:1', '--hole-page'], 'Did you mean --whole-page?'],
  [['http://localhost:1', '--include-tags', 'p['], 'not a CSS selector'],
  [['examples/page.html', '--engine', 'browser'], 'Give a URL instead'],
])('a wrong call exits 2 with the remedy: %j', async ([args, remedy], { expect }) => {
  expect(await cli(['scrape', ...args])).toEqual({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(remedy),
  });
});

test('a failed page exits 1 with one line that names the cause', async () => {
  const closed = await startSite({});
  await closed.close();
  const site = await serve({ '/challenge': '<title>Just a moment...</title>', '/slow': () => undefined });
  const failures = {
    not_found: [site.url('/gone')],
    blocked: [site.url('/challenge'), '--engine', 'http'],
    timeout: [site.url('/slow'), '--timeout', '500'],
    connection_failed: [closed.url()],
  };
  for (const [cause, args] of Object.entries(failures)) {
    const stderr = expect.stringMatching(new RegExp(`^error \\(${cause}\\): .*\\n$`));
    expect(await cli(['scrape', ...args])).toEqual({ code: 1, stdout: '', stderr });
  }
});

test('a static page loads no browser, database, server or model code', async () => {
  const site = await serve({ '/': EXAMPLE });
  const { stderr } = await cli(['scrape', site.url()], { env: { NODE_DEBUG: 'esm,module' } });
  expect(stderr).toContain('undici');
  expect(
    stderr.match(
      /node_modules\/(?:playwright-core|better-sqlite3|kysely|pg|piscina|fastify|ai|parse5|unpdf)\/|chunks\/(?:mcp|server|store)-/g,
    ),
  ).toBeNull();
});
