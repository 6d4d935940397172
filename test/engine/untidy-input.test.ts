// What each reader adds to the shared ones, which are tested in src/core.
import { expect, test } from 'vitest';
import { readTextOrSheet } from '../../src/core/index.js';
import { readUrlList } from '../../src/crawl/index.js';
import { convert, Gannet } from '../../src/index.js';
import { readCookies } from '../../src/net/index.js';
import { readProxyList } from '../../src/net/proxy/list.js';
import { gatherFile } from '../../src/reviews/sources/index.js';
import { serve, tempDir, tempFile } from '../support/scoped.js';
import { workbook } from '../support/workbook.js';

const covered = (...rows) => workbook([{ rows: [] }, { rows: [['Summary', 'May']] }, { rows }]);
const reviewsOf = async (name, bytes) =>
  gatherFile({ name, base64: Buffer.from(bytes).toString('base64') }, {});

test('URLs, proxies and reviews are found behind the cover sheet of a workbook', async () => {
  const urls = await covered(['Link'], ['https://a.test/']);
  const proxies = await covered(['Host', 'Port'], ['proxy.test', [8080]]);
  const reviews = await covered(['Date', 'Text'], [[45366], 'Good']);

  expect(await readUrlList(tempFile('a.xlsx', urls))).toEqual([{ line: 2, url: 'https://a.test/' }]);
  expect((await readProxyList(proxies, 'a.xlsx')).entries).toMatchObject([{ address: { port: 8080 } }]);
  expect((await reviewsOf('a.xlsx', reviews)).reviews).toMatchObject([
    { text: 'Good', publishedAt: '2024-03-15T00:00:00.000Z' },
  ]);
});

test('two URLs with a space between them are not taken for one', async () => {
  const [entry] = await readUrlList(tempFile('a.txt', 'https://a.test/ https://b.test/'));
  expect(entry.error.message).toMatch(/Line 1: this is several URLs/);
});

test('cookies read from a workbook and from JSON Lines, and a serial date does not expire them', async () => {
  const sheet = await workbook([
    {
      rows: [
        ['Name', 'Value', 'Expires'],
        ['a', '1', [48717]],
        ['b', '2'],
      ],
    },
  ]);
  const clean = readCookies('a=1; b=2');

  expect(readCookies(await readTextOrSheet(tempFile('a.xlsx', sheet)))).toEqual(clean);
  expect(readCookies('{"name": "a", "value": "1"}\n{"name": "b", "value": "2"}')).toEqual(clean);
});

test('reviews beside their business get the care of any table', async () => {
  const json = (text) =>
    `{"business": "Kiln", // ours\n"reviews": [{"id": 12345678901234567891, "text": "${text}"},], "warnings": [{}]}`;

  expect(await reviewsOf('a.json', json('Good'))).toMatchObject({
    business: { name: 'Kiln' },
    reviews: [{ reviewId: '12345678901234567891' }],
  });
  await expect(reviewsOf('a.json', Buffer.from(json('\xcc\xee\xf1\xea'), 'latin1'))).rejects.toThrow(/UTF-8/);
});

test.each([
  ['windows-1252', 'utf8'],
  ['utf-8', 'latin1'],
])('a page that declares %s and was saved as %s has a warning', async (declared, saved) => {
  const { warnings } = await convert(Buffer.from(`<meta charset="${declared}"><p>Café crème</p>`, saved));
  expect(warnings.map(({ code }) => code)).toContain('encoding_mismatch');
});

test('a page saved as a single file is refused with the cause', async () => {
  const page = Buffer.from('From: <Saved by Blink>\r\nMIME-Version: 1.0\r\n\r\n<p class=3D"a">');
  await expect(convert(page)).rejects.toThrow(/web archive .* Save the page as HTML/);
});

test.each([
  [{ fields: { price: { selector: 'p', type: 'MONEY' } } }, /fields.price.type: .* Did you mean "money"/],
  [{ recipe: { title: 'h1' } }, /recipe.format: this is not a recipe/],
  [{ fields: { a: { x: 1 }, b: { x: 1 }, c: { x: 1 } } }, /fields.a: unknown key "x"/],
])('the fault inside %j is the one that is named', (extract, message) =>
  expect(convert('<p>', { extract })).rejects.toThrow(message),
);

test('headers past the limit fail as too large, and are not asked for again', async () => {
  const site = await serve({ '/': { headers: { 'x-long': 'a'.repeat(300_000) } } });
  const gannet = new Gannet({ dataDir: tempDir() });
  const { error } = await gannet.scrape(site.url(), { engine: 'http' }).finally(() => gannet.close());

  expect(error).toMatchObject({ code: 'too_large', retryable: false });
  expect(site.hits('/')).toBe(1);
});
