// Files, responses and pages that are just too large, too many or too deep.
import { text as readAll } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { Operation, readJsonFile, readTable } from '../../src/core/index.js';
import { readUrlList } from '../../src/crawl/index.js';
import { entriesOf } from '../../src/crawl/sitemap-file.js';
import { convert } from '../../src/index.js';
import { csv } from '../../src/jobs/export/csv.js';
import { parseRobots } from '../../src/net/index.js';
import { readProxyList } from '../../src/net/proxy/list.js';
import { Classifier } from '../../src/reviews/classify/index.js';
import { loadTaxonomy } from '../../src/reviews/taxonomy/index.js';
import { pdfOf } from '../../test/support/pdf.js';
import { type Reply, redirect } from '../../test/support/site.js';
import { workbook } from '../../test/support/workbook.js';
import { list, record, type Trial, text } from './trial.js';

const large = (limit: string, run: Trial['run'], says?: RegExp): Trial => ({
  limit,
  run,
  says,
  isLarge: true,
});

const answering =
  (replyOf: (past: number) => Reply): Trial['run'] =>
  async (past, { gannet, serve }) =>
    (await gannet.scrape(await serve({ '/': replyOf(past) }), { engine: 'http' })).error;

/** The page's text must survive whatever becomes of its structure. */
const keepingText = (limit: string, htmlOf: (past: number) => string): Trial => ({
  limit,
  run: async (past) =>
    (await convert(`${htmlOf(past)}Kept`, { onlyMainContent: false })).markdown?.slice(-30),
  says: /Kept/,
});

export const SIZE_TRIALS: Trial[] = [
  large('core/MAX_FILE_BYTES', (n, { file }) => readUrlList(file(Buffer.alloc(n, 'a')))),
  large('core/MAX_LINES', (n, { file }) => readUrlList(file('https://a.test/\n'.repeat(n)))),
  large('core/MAX_CELLS', (n, { file }) => readTable(file('1,2,3,4,5\n'.repeat(n / 5 + 1)))),
  large('core/MAX_CELLS', async (n, { file }) =>
    readTable(file(await workbook([{ rows: '<row><c r="ALL1"><v>1</v></c></row>'.repeat(n / 1000 + 1) }]))),
  ),
  large('core/MAX_JSON_VALUES', (n, { file }) => readJsonFile(file(`[${'[],'.repeat(n - 1)}]`))),
  large('core/MAX_JSON_VALUES', (n, { file }) => readTable(file(`[${'{"a":1},'.repeat(n / 2)}]`))),
  large('core/MAX_UNPACKED_BYTES', async (n, { file }) => {
    const book = await workbook([{ rows: [] }]);
    book.writeUInt32LE(n, book.indexOf('PK\x01\x02') + 24);
    return readTable(file(book));
  }),
  { limit: 'core/MAX_COLUMNS', run: (n, { file }) => readTable(file(list(n, String).join())) },

  large(
    'net/MAX_BODY_BYTES',
    answering((n) => ({ body: Buffer.alloc(n, 'a') })),
  ),
  large(
    'net/MAX_BODY_BYTES',
    answering((n) => ({ headers: { 'content-encoding': 'gzip' }, body: gzipSync(Buffer.alloc(n, 'a')) })),
  ),
  {
    limit: 'net/MAX_HEADER_BYTES',
    run: answering((n) => ({ headers: { a: text(n) } })),
    says: /too_large.*256 KiB/,
  },
  {
    limit: 'net/MAX_CODINGS',
    run: answering((n) => ({ headers: { 'content-encoding': list(n, () => 'gzip').join() }, body: 'a' })),
    says: /"code".*gzip/,
  },
  {
    limit: 'net/MAX_REDIRECTS',
    run: async (n, { gannet, serve }) =>
      (
        await gannet.scrape(
          await serve({ '*': ({ path }) => (path.length > n ? '<p>There' : redirect(`${path}a`)) }),
        )
      ).error,
    says: /too_many_redirects/,
  },
  {
    limit: 'net/MAX_ROBOTS_BYTES',
    run: (n) =>
      ['/a', '/b'].map(
        parseRobots(Buffer.from(`User-agent: *\nDisallow: /a\n#${text(n)}\nDisallow: /b`), 'Gannet').allows,
      ),
    says: /^\[false,true\]$/,
  },
  large('net/MAX_PROXIES', (n) => readProxyList(Buffer.from('a.test:80\n'.repeat(n)), 'The list')),
  large(
    'crawl/MAX_SITEMAP_BYTES',
    async (n) => {
      for await (const _entries of entriesOf(gzipSync(Buffer.alloc(n, ' ').fill('<urlset>', 0, 8))));
    },
    /too_large: .*50 MB/,
  ),

  keepingText('content/MAX_DEPTH', (n) => '<div>'.repeat(n)),
  keepingText('content/MAX_BLOCK_NESTING', (n) => '<ul><li>'.repeat(n)),
  keepingText('content/MAX_MARK_NESTING', (n) => '<b><i>a'.repeat(n)),
  keepingText('content/MAX_REOPENED_TAGS', (n) => `<p>${list(n, (id) => `<b id=${id}>`).join('')}<p>`),
  keepingText('content/MAX_LINKED_BLOCKS', (n) => `<a href=/a>${'<div>a</div>'.repeat(n)}`),
  keepingText('content/MAX_URL_LENGTH', (n) => `<a href="${text(n)}">`),
  keepingText('content/MAX_COLSPAN', (n) => `<table><tr><th>a<th>b<tr><td colspan=${n}>`),
  keepingText('content/MAX_COLUMNS', (n) => `<table><tr>${'<td>a'.repeat(n)}`),
  {
    limit: 'content/MAX_INDENTED_JSON_LENGTH',
    run: async (n) => (await convert(`["${text(n)}","Kept"]`)).markdown?.slice(-30),
    says: /a\\",\\"Kept/,
  },
  large(
    'content/MAX_PDF_PAGES',
    async (n) => (await convert(pdfOf(list(n, (page) => [{ text: `Text of ${page}`, y: 400 }])))).warnings,
    /content_truncated/,
  ),
  large('extract/MAX_VALUES', (n) =>
    convert('<p>a'.repeat(n), {
      formats: ['rawHtml'],
      extract: { fields: { a: { selector: 'p', multiple: true } } },
    }),
  ),
  large('extract/MAX_XPATH_STEPS', () =>
    convert('<p>a'.repeat(3000), { extract: { fields: { a: '//p[count(//p[//b]) > 0]' } } }),
  ),
  large(
    'extract/MAX_RECORDS',
    async (n) =>
      (
        await convert(
          list(n, (id) => `<div class=item><a href=/${id}>Item ${id}</a> <b>$${id}</b></div>`).join(''),
          { extract: { preset: 'records' } },
        )
      ).warnings,
    /too_many_records/,
  ),
  { limit: 'jobs/MAX_COLUMNS', run: (n) => readAll(csv([{ url: 'a', data: record(n, 1) }])) },
  ...Object.entries({
    MAX_REVIEW_CHARACTERS: text,
    MAX_SPANS: (n: number) => 'The food was great. The staff were rude. '.repeat(n),
  }).map(
    ([name, reviewOf]): Trial => ({
      limit: `reviews/${name}`,
      async run(n): Promise<unknown> {
        const classifier = new Classifier(await loadTaxonomy());
        return (await Operation.run({}, (operation) => classifier.classify(reviewOf(n), {}, operation)))
          .warnings;
      },
      says: /review_truncated/,
    }),
  ),
];
