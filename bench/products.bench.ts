// Scores the product preset on the pages of Zyte's product extraction benchmark.
// Usage: npm run bench -- products DATA [--misses]
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { HtmlDocument } from '../src/content/index.js';
import { isRecord } from '../src/core/index.js';
import { extract } from '../src/extract/index.js';

const FIELDS = ['price', 'sku', 'gtin', 'brand', 'availability'] as const;

type Field = (typeof FIELDS)[number];
type Labelled = { url: string; html: string; truth: Record<Field, string[]> };
type Result = { url: string; truth: Labelled['truth']; product: Record<string, unknown> };

const [data, flag] = process.argv.slice(2);
if (!data) throw new Error('Name the folder of evaluation data: npm run bench -- products DATA');

const lines = brotliDecompressSync(readFileSync(join(data, 'products.jsonl.br'))).toString();
const results = lines
  .trim()
  .split('\n')
  .map((line): Result => {
    const { url, html, truth }: Labelled = JSON.parse(line);
    const product = extract(new HtmlDocument(html, url), { preset: 'product' }).data;
    return { url, truth, product: isRecord(product) ? product : {} };
  });

function isRight({ truth, product }: Result, field: Field): boolean {
  return truth[field].some((value) => (field === 'price' ? Number(value) : value) === product[field]);
}

function f1(pages: Result[], field: Field): string {
  const right = pages.filter((page) => isRight(page, field)).length;
  const given = pages.filter(({ product }) => product[field]).length;
  const wanted = pages.filter(({ truth }) => truth[field].length > 0).length;
  return ((2 * right) / (given + wanted)).toFixed(3);
}

// Every third page is kept out of sight while the rules are changed, so `--misses` leaves those out.
const development = results.filter((_, index) => index % 3 !== 2);
const splits = { all: results, development, 'held out': results.filter((_, index) => index % 3 === 2) };
for (const [name, pages] of Object.entries(flag === '--misses' ? { development } : splits)) {
  console.log(
    `${name} (${pages.length} pages):`,
    FIELDS.map((field) => `${field} ${f1(pages, field)}`).join(', '),
  );
}
for (const page of flag === '--misses' ? development : []) {
  for (const field of FIELDS.filter((name) => !isRight(page, name))) {
    const [given, wanted] = [page.product[field], page.truth[field]];
    if (given || wanted.length > 0) console.log(`${field}: ${given} for [${wanted}] on ${page.url}`);
  }
}
