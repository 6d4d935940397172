// npm run bench -- structured DATA: compares JSON-LD and microdata with extruct's results in DATA/structured.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { HtmlDocument } from '../src/content/index.js';

const [data] = process.argv.slice(2);
if (!data) throw new Error('Usage: npm run bench -- structured DATA');

/** The expected results were made with these bases where they resolve addresses at all. */
const BASES: Record<string, string> = {
  'microdata.7.1.html': 'http://blog.example.com/progress-report',
  'microdata.object.html': 'http://www.example.com/microdata/test',
};

const FORMATS = [
  { key: 'microdata', extension: '.json' },
  { key: 'jsonLd', extension: '.jsonld' },
] as const;

/** One `path = value` for each leaf. A list of one equals its value, and white space is collapsed. */
function factsOf(value: unknown, path = ''): string[] {
  if (Array.isArray(value))
    return value.flatMap((item, index) => factsOf(item, index > 0 ? `${path}[${index}]` : path));
  if (typeof value !== 'object' || value === null)
    return [`${path} = ${String(value).replace(/\s+/g, ' ').trim()}`];
  return Object.entries(value).flatMap(([key, item]) => factsOf(item, `${path}/${key}`));
}

const folder = join(data, 'structured');
const pages = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) =>
  file.endsWith('.html'),
);
for (const { key, extension } of FORMATS) {
  const total = { pages: 0, exact: 0, facts: 0, found: 0 };
  for (const page of pages) {
    const expectedFile = join(folder, page.replace(/\.html$/, extension));
    if (!existsSync(expectedFile)) continue;
    const document = new HtmlDocument(
      readFileSync(join(folder, page), 'utf8'),
      BASES[page.split(/[\\/]/).at(-1) ?? ''],
    );
    const expected = factsOf(JSON.parse(readFileSync(expectedFile, 'utf8')));
    const found = factsOf(document.structured[key]);
    const missing = expected.filter((fact) => !found.includes(fact));
    const extra = found.filter((fact) => !expected.includes(fact));
    for (const fact of missing) console.log(`${page}: missing ${fact}`);
    for (const fact of extra) console.log(`${page}: extra   ${fact}`);
    total.pages++;
    total.exact += Number(missing.length + extra.length === 0);
    total.facts += expected.length;
    total.found += expected.length - missing.length;
  }
  console.log(
    `${key}: ${total.exact} of ${total.pages} pages exact, ${total.found} of ${total.facts} values found.`,
  );
}
