import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { Gannet, type ReviewsOptions } from '../../src/index.js';
import { markedPage, markedRoutes, siteReviews } from '../fixtures/reviews/marked.js';
import { cli } from '../support/cli.js';
import { serveProxy } from '../support/proxy.js';
import { serve, tempDir, tempFile } from '../support/scoped.js';

const dataDir = mkdtempSync(join(tmpdir(), 'gannet-reviews-'));
const gannet = new Gannet({ dataDir });
afterAll(async () => {
  await gannet.close();
  rmSync(dataDir, { recursive: true, force: true });
});

const collect = (url: string, options: ReviewsOptions = {}) =>
  gannet.reviews(url, { classify: false, delayMs: 0, ...options });
const read = (name: string, content: unknown, options: ReviewsOptions = {}) =>
  gannet.reviews(tempFile(name, content), { classify: false, ...options });

describe('pages with schema.org reviews', () => {
  test.each([
    ['rel=next', undefined],
    ['a word', (page: number) => `<a href="?page=${page}">Nächste Seite</a>`],
    [
      'numbers',
      (page: number) => `<nav><b class="current">${page - 1}</b> <a href="?page=${page}">${page}</a></nav>`,
    ],
  ])('are followed by %s', async (_, link) => {
    const listed = siteReviews(14);
    const site = await serve(markedRoutes(listed, link));
    const { status, business, reviews, warnings } = await collect(site.url('/acme'));
    expect([status, warnings]).toEqual(['completed', []]);
    expect(business).toMatchObject({ name: 'Acme', totalReviews: 14, rating: 4.3, url: site.url('/acme') });
    expect(reviews.map(({ text, publishedAt }) => [text, publishedAt])).toEqual(
      listed.map(({ text, date }) => [text, date]),
    );
  });

  test.each([
    [
      'a loop',
      {},
      { '/acme?page=2': markedPage(siteReviews(8).slice(6), 14, '<a rel="next" href="/acme">On</a>') },
      'end',
      8,
    ],
    [
      'a page that repeats',
      {},
      { '/acme?page=2': markedPage(siteReviews(14).slice(0, 6), 14, '<a rel="next" href="?page=3">On</a>') },
      'end',
      6,
    ],
    ['robots.txt', {}, { '/robots.txt': 'User-agent: *\nDisallow: /acme' }, 'error', 6],
    ['a page that fails', {}, { '/acme?page=3': { status: 403 } }, 'error', 12],
    ['maxPages', { maxPages: 2 }, {}, 'max_pages', 12],
    ['maxReviews', { maxReviews: 7 }, {}, 'max_reviews', 7],
  ])('end at %s, as a partial result', async (_, options, routes, stoppedBy, count) => {
    const site = await serve({ ...markedRoutes(siteReviews(14)), ...routes });
    const result = await collect(site.url('/acme'), options);
    expect([result.status, result.stoppedBy, result.reviews.length]).toEqual(['partial', stoppedBy, count]);
    expect(result.warnings).toEqual([
      { code: 'partial_reviews', message: expect.stringContaining(`${count} of 14`) },
    ]);
  });

  test("go by the user's proxy, cookies and pace", async () => {
    const [site, proxy] = await Promise.all([serve(markedRoutes(siteReviews(13))), serveProxy()]);
    const startedAt = performance.now();
    const url = `http://reviews.test:${site.port}/acme`;
    expect((await collect(url, { proxy: proxy.url, cookies: 'a=1', delayMs: 150 })).reviews).toHaveLength(13);
    expect(performance.now() - startedAt).toBeGreaterThan(290);
    expect(site.requests.find(({ path }) => path.endsWith('page=3'))?.headers.cookie).toBe('a=1');
  });

  test('add only what is new or edited, and stop early when asked for only that', async () => {
    const listed = siteReviews(20);
    const site = await serve(markedRoutes(listed));
    await collect(site.url('/acme'));
    listed.splice(0, 1, ...siteReviews(21).slice(0, 1), { ...listed[0], text: 'On second thoughts, no.' });
    const again = await collect(site.url('/acme?utm_source=mail'), { onlyNew: true });
    expect(again).toMatchObject({
      status: 'completed',
      stoppedBy: 'known_reviews',
      reviews: [{ change: 'new' }, { change: 'edited' }],
    });
    expect(site.hits('/acme?page=3')).toBe(1);

    const whole = await collect(site.url('/acme'));
    expect([whole.reviews.length, whole.counts]).toEqual([21, { new: 0, edited: 0, unchanged: 21 }]);
  });

  test('are read to the end where the newest do not come first', async () => {
    const listed = siteReviews(14).reverse();
    const site = await serve(markedRoutes(listed));
    await collect(site.url('/acme'));
    listed.push(...siteReviews(15).slice(0, 1));
    expect((await collect(site.url('/acme'), { onlyNew: true })).reviews).toMatchObject([
      { text: 'This was visit 15.' },
    ]);
  });

  test('fail where there are none', async () => {
    const site = await serve({ '/': '<h1>Acme</h1><p>We sell anvils.</p>' });
    expect(await collect(site.url())).toMatchObject({
      status: 'failed',
      error: { code: 'extraction_failed' },
    });
  });
});

describe('files', () => {
  const CLEAN = [
    { author: { name: 'Zoë' }, rating: 4, text: 'Good, "mostly".', publishedAt: '2026-01-15T00:00:00.000Z' },
    { author: { name: 'Bo' }, rating: 1.5, text: 'Slow.', publishedAt: '2026-02-03T00:00:00.000Z' },
  ];
  const lines = (...rows: unknown[]) => rows.map((row) => JSON.stringify(row)).join('\n');

  test.each([
    ['a.csv', 'text,rating,author,date\n"Good, ""mostly"".",4,Zoë,2026-01-15\nSlow.,1.5,Bo,2026-02-03\n'],
    [
      'b.csv',
      Buffer.from(
        'Export of reviews\r\n\r\nReviewer;STARS (1-5);Review Date;Comment\r\nZoë;4;15/01/2026;Good, "mostly".\r\n;;;\r\nBo;1,5;03/02/2026;Slow.\r\n',
        'latin1',
      ),
    ],
    [
      'c.tsv',
      Buffer.from(
        '\uFEFFName\tScore\tPosted\tReview_Text\nZoë\t8/10\t1/15/2026\tGood, "mostly".\nBo\t★½\t2/3/2026\tSlow.\n',
        'utf16le',
      ),
    ],
    [
      'd.jsonl',
      lines(
        {
          reviewer: { displayName: 'Zoë' },
          starRating: 'FOUR',
          comment: 'Good, "mostly".',
          time: 1768435200,
        },
        { reviewer: { displayName: 'Bo' }, starRating: 1.5, comment: 'Slow.', time: 46056 },
      ),
    ],
    ['e.json', { business: { name: 'Acme' }, reviews: CLEAN, warnings: [{ code: 'partial_reviews' }] }],
  ])('read %s like a clean one', async (name, content) => {
    expect(await read(name, content)).toMatchObject({
      status: 'completed',
      source: 'file',
      reviews: CLEAN,
      warnings: [],
    });
  });

  test('keep a review whose date or rating cannot be read, and name the line', async () => {
    const { reviews, warnings } = await read(
      'odd.csv',
      'text,date,rating\nOne,03/04/2026,5\nTwo,,4\nSix,,4.0E+00\nOdd,,#DIV/0!\nTen,n/a,44\n',
    );
    expect(reviews.map(({ publishedAt, rating }) => [publishedAt, rating])).toEqual([
      [null, 5],
      [null, 4],
      [null, 4],
      [null, null],
      [null, null],
    ]);
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/line 2.*Set "language"/),
      expect.stringMatching(/line 5: "#DIV.*Rows like it: 1/),
    ]);
    const told = await read('told.csv', 'text,date\nOne,03/04/2026\n', { language: 'en-GB' });
    expect(told.reviews[0]?.publishedAt).toMatch(/^2026-04-03/);
  });

  test('keep unsigned rows that say the same, and know an edit without an id', async () => {
    const rows = (text: string) => `text,author,date\nGreat,,\nGreat,,\n${text},Ada,2026-01-01\n`;
    expect((await read('same.csv', rows('Fine'))).counts).toEqual({ new: 3, edited: 0, unchanged: 0 });
    expect((await read('same.csv', rows('Awful'))).counts).toEqual({ new: 0, edited: 1, unchanged: 2 });
  });

  test('read a saved page, and say that it is only one', async () => {
    const { status, reviews, warnings } = await read('acme.html', markedPage(siteReviews(2), 9));
    expect([status, reviews.length, warnings[0]?.message]).toEqual([
      'partial',
      2,
      expect.stringMatching(/2 of 9.*Give its URL/),
    ]);
  });

  test.each([
    ['price,colour\n1,red\n', {}, /no column for the text.*price, colour/],
    ['', {}, /is empty/],
    ['text\nGood\n', { session: 'a' }, /session: a file is read with no browser/],
  ])('refuse %j at once', async (content, options, message) => {
    await expect(read('bad.csv', content, options)).rejects.toMatchObject({
      code: 'invalid_request',
      message: expect.stringMatching(message),
    });
  });
});

test('the command prints all each time, with spans if asked, and can store no name', async () => {
  const complaint = {
    author: 'Quentin Zabriskie',
    text: 'The service was very slow.',
    reply: 'Sorry, Quentin.',
  };
  const listed = siteReviews(2).map((one) => ({ ...one, ...complaint }));
  const site = await serve(markedRoutes(listed));
  const folder = tempDir();
  const run = (...flags: string[]) =>
    cli(['reviews', site.url('/acme'), '--data', folder, '--omit-authors', ...flags]);

  const first = await run();
  expect(JSON.parse(first.stdout)).toMatchObject({
    business: { name: 'Acme' },
    reviews: [{ author: { name: null, profileUrl: null }, ownerResponse: { text: 'Sorry, [name].' } }, {}],
  });
  expect(first.stdout).not.toContain('spans');

  const second = await run('--classify');
  expect([second.code, second.stderr]).toEqual([0, expect.stringContaining('0 new, 0 edited, 2 unchanged.')]);
  expect(JSON.parse(second.stdout).reviews[1].spans).toMatchObject([
    { primary_code: 'J1.02', valence: 'V-' },
  ]);
  const stored = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const bytes = stored.map((file) => readFileSync(join(file.parentPath, file.name), 'latin1')).join('');
  expect(bytes).toContain('very slow');
  expect(bytes).not.toContain('Quentin');
});
