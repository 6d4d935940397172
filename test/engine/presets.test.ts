import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, onTestFinished, test } from 'vitest';
import { convert, Gannet } from '../../src/index.js';
import { cli } from '../support/cli.js';
import { serve, tempDir, tempFile } from '../support/scoped.js';

const NAMES = ['Oak table', 'Pine chair', 'Elm bench'];
const card = (name: string, at: number) =>
  `<li><h2><a href="/p${at}">${name}</a></h2><p class="price">£${at + 1}0.50</p><p>Made by hand from wood that grew ${at + 2} miles from here.</p></li>`;
const LIST = `<title>Furniture</title><main><h1>Furniture</h1><ul>${NAMES.map(card).join('')}</ul><a rel="next" href="/p0">Next</a></main>`;
const product = (name: string, at: number) =>
  `<title>${name}</title><h1>${name}</h1><p class="price">£${at + 1}0.50</p><p>SKU: W-10${at}</p><button>Add to basket</button>`;
const SHOP = { '/': LIST, ...Object.fromEntries(NAMES.map((name, at) => [`/p${at}`, product(name, at)])) };

test('convert and both engines read the same records', { timeout: 60_000 }, async () => {
  const site = await serve(SHOP);
  const gannet = new Gannet({ dataDir: tempDir() });
  onTestFinished(() => gannet.close());
  const [url, extract] = [`${site.origin}/`, { preset: 'records' } as const];
  const { data, evidence, nextPageUrl } = await convert(LIST, { url, extract });
  expect(data).toMatchObject([{ title: 'Oak table', price: 10.5, currency: 'GBP' }, {}, {}]);
  expect(nextPageUrl).toBe(`${url}p0`);
  for (const engine of ['http', 'browser'] as const)
    expect(await gannet.scrape(url, { engine, extract })).toMatchObject({
      engine,
      data,
      evidence,
      nextPageUrl,
    });
});

test('a crawl exports a row for each record, and is extracted again with no request', {
  timeout: 90_000,
}, async () => {
  const site = await serve(SHOP);
  const dir = tempDir();
  const run = (...args: string[]) => cli(args, { env: { GANNET_DATA_DIR: join(dir, 'data') }, cwd: dir });
  const rowsOf = (name: string) =>
    parse<Record<string, string>>(readFileSync(join(dir, name)), { columns: true, bom: true });
  const valuesOf = (name: string, column: string) =>
    rowsOf(name)
      .flatMap((row) => row[column] || [])
      .sort();

  await run('crawl', site.origin, '--delay', '0', '--preset', 'records', '--out', 'records.csv');
  expect(valuesOf('records.csv', 'price')).toEqual(['10.5', '20.5', '30.5']);

  const [{ id }] = JSON.parse((await run('jobs', '--json')).stdout);
  const requests = site.requests.length;
  const [byPreset, byFields, byNothing] = await Promise.all([
    run('jobs', 'extract', id, '--preset', 'product', '--out', 'products.csv'),
    run('jobs', 'extract', id, '--fields', tempFile('fields.json', { name: 'h1' }), '--out', 'names.csv'),
    run('jobs', 'extract', id),
  ]);
  expect([byPreset.code, byFields.code, byNothing.code]).toEqual([0, 0, 2]);
  expect(valuesOf('products.csv', 'sku')).toEqual(['W-100', 'W-101', 'W-102']);
  expect(valuesOf('names.csv', 'name')).toEqual(['Furniture', ...NAMES].sort());
  expect(site.requests).toHaveLength(requests);
});
