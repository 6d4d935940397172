import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { inflateRawSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { tempDir, tempFile } from '../../../test/support/scoped.js';
import { GannetError } from '../../core/index.js';
import { failedPage } from '../../scrape/index.js';
import { FileNames } from './file-names.js';
import { checkExportPath, exportPages, writePages } from './index.js';

const page = (path, extras = {}) => ({
  url: `https://example.com${path}`,
  status: 'ok',
  statusCode: 200,
  metadata: { title: 'Title' },
  markdown: `# ${path}`,
  ...extras,
});
const FAILED = failedPage('https://example.com/gone', new GannetError('not_found', 'Gone.'));

async function exported(pages, name) {
  const path = join(tempDir(), 'new', name);
  await exportPages(pages, path);
  return path;
}
const textOf = async (pages, name) => readFileSync(await exported(pages, name), 'utf8');
const rowsOf = async (pages) => parse(await textOf(pages, 'out.csv'), { columns: true, bom: true });

/** Reads the files that the ZIP's directory lists. */
function unzip(zip) {
  const files = {};
  let at = zip.readUInt32LE(zip.length - 6);
  while (zip.readUInt32LE(at) === 0x02014b50) {
    const [nameLength, extraLength, local] = [
      zip.readUInt16LE(at + 28),
      zip.readUInt16LE(at + 30),
      zip.readUInt32LE(at + 42),
    ];
    const start = local + 30 + nameLength + zip.readUInt16LE(local + 28);
    files[zip.toString('utf8', at + 46, at + 46 + nameLength)] = String(inflateRawSync(zip.subarray(start)));
    at += 46 + nameLength + extraLength;
  }
  return files;
}

test.each([[[]], [[page('/a'), FAILED]]])('JSON and JSON Lines hold every page', async (pages) => {
  expect(JSON.parse(await textOf(pages, 'out.JSON'))).toEqual(pages);
  const lines = (await textOf(pages, 'out.jsonl')).split('\n').slice(0, -1);
  expect(lines.map((line) => JSON.parse(line))).toEqual(pages);
});

test('CSV has a row for each record, and the columns of the last one too', async () => {
  const rows = await rowsOf([
    FAILED,
    page('/a', { data: [{ title: 'Café "A"' }, { title: 'B', price: -5 }] }),
    page('/b', { data: { size: { width: 2 }, tags: ['x', 'y'] } }),
    page('/c', { data: [] }),
  ]);
  expect(rows).toMatchObject([
    { status: 'failed', error: 'not_found: Gone.' },
    { url: 'https://example.com/a', title: 'Café "A"', 'page.title': 'Title', price: '', markdown: '# /a' },
    { url: 'https://example.com/a', title: 'B', price: '-5', markdown: '' },
    { 'size.width': '2', tags: '["x","y"]' },
    { url: 'https://example.com/c' },
  ]);
});

test('CSV defuses formulas, in names too', async () => {
  const values = ['=1+1', '+A1', '-2+3', '@SUM(A1)', '\t=1', ' =1'];
  const rows = await rowsOf([page('/', { data: values.map((value) => ({ '=name': value })) })]);
  expect(rows.map((row) => row["'=name"])).toEqual(values.map((value) => `'${value}`));
});

test('CSV keeps long text whole, and gives a map three columns', async () => {
  const markdown = 'é\u2028,\n'.repeat(50_000);
  expect((await rowsOf([page('/', { markdown })]))[0].markdown).toBe(markdown);
  expect(await textOf([{ url: 'u', title: 't' }], 'map.csv')).toBe('url,title,description\r\nu,t,\r\n');
});

test('a folder and a ZIP hold the same Markdown files', async () => {
  const pages = [page('/docs/caf%C3%A9.html', { metadata: { title: 'A\nkey: "b"' } }), FAILED, page('/')];
  const folder = await exported(pages, 'pages');
  const files = Object.fromEntries(
    readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]),
  );
  expect(Object.keys(files)).toEqual(['example.com-docs-café.md', 'example.com.md']);
  expect(files['example.com-docs-café.md']).toContain('\ntitle: "A\\nkey: \\"b\\""\n---\n\n# /docs');
  expect(unzip(readFileSync(await exported(pages, 'pages.zip')))).toEqual(files);
});

test('file names are safe and unique on any disk', () => {
  const piece = fc.constantFrom(
    'a',
    'A',
    '/',
    '..',
    '%2F',
    '%00',
    '\\',
    '?',
    ':',
    'é',
    'e\u0301',
    '語'.repeat(60),
    '%',
  );
  const url = fc.tuple(fc.constantFrom('con', 'nul.example.com', 'example.com'), fc.string({ unit: piece }));
  const areSafe = (urls) => {
    const names = new FileNames();
    const all = urls.map(([host, path]) => names.next(`https://${host}/${path}`));
    expect(new Set(all.map((name) => name.normalize().toLowerCase())).size).toBe(all.length);
    for (const name of all) {
      expect(name).toMatch(/^(?!con\.|nul\.|[.-])[\p{L}\p{M}\w.-]+\.md$/u);
      expect(Buffer.byteLength(name)).toBeLessThan(140);
    }
  };
  fc.assert(fc.property(fc.array(url, { maxLength: 30, size: 'max' }), areSafe), { seed: 1 });
});

test.each(['jsonl', 'json', 'zip'])(
  '%s goes no faster than it is read, and stops with its reader',
  async (format) => {
    let made = 0;
    let hasEnded = false;
    async function* endless() {
      try {
        for (;;) yield page(`/${made++}`);
      } finally {
        hasEnded = true;
      }
    }
    const output = new PassThrough();
    const writing = writePages(endless(), output, format);
    await vi.waitFor(() => expect(output.writableNeedDrain).toBe(true), { timeout: 20_000 });
    output.destroy(new Error('Hung up'));
    await expect(writing).rejects.toThrow();
    await vi.waitFor(() => expect(hasEnded).toBe(true), { timeout: 20_000 });
    expect(made).toBeLessThan(5000);
  },
);

test('an interrupted export is a whole file of the pages so far', async () => {
  async function* interrupted() {
    yield page('/a');
    throw new Error('Stopped');
  }
  const path = join(tempDir(), 'out.json');
  await expect(exportPages(interrupted(), path)).rejects.toThrow('Stopped');
  expect(JSON.parse(readFileSync(path, 'utf8'))).toHaveLength(1);
});

test.runIf(existsSync('/dev/full')).each(['jsonl', 'csv', 'zip'])(
  'a full disk is a clear error for %s',
  async (format) => {
    const path = join(tempDir(), `out.${format}`);
    symlinkSync('/dev/full', path);
    await expect(exportPages([page('/')], path)).rejects.toMatchObject({
      code: 'storage_failed',
      message: expect.stringContaining('the disk is full'),
    });
  },
);

test('an output that cannot work is refused beforehand, and no file is touched', async () => {
  const file = tempFile('old.json', 'kept');
  const folder = join(tempDir(), 'folder.csv');
  mkdirSync(folder);
  await expect(checkExportPath(join(file, 'out.csv'))).rejects.toThrow(/a file is in the way/);
  await expect(checkExportPath(folder)).rejects.toThrow(/it is a folder/);
  await expect(checkExportPath(join(folder, 'out.xls'))).rejects.toThrow(/End it in .jsonl/);
  await expect(checkExportPath(join(folder, 'out.zip'), { formats: ['html'] })).rejects.toThrow(
    /markdown format/,
  );
  await checkExportPath(file);
  expect(readFileSync(file, 'utf8')).toBe('kept');
});
