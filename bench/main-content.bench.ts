// Accuracy of main content and metadata on labelled pages.
//   npm run bench -- main-content DATA [--split check|tune] [--peers] [--worst 10] [--floor 0.86]
import { parseArgs } from 'node:util';
import { HtmlDocument, renderContent } from '../src/content/index.js';
import { METADATA_CHECKS } from './main-content/metadata-checks.js';
import { mean, meanByType, readPages, scoreMarkdown } from './main-content/pages.js';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    split: { type: 'string', default: 'check' },
    peers: { type: 'boolean', default: false },
    worst: { type: 'string', default: '10' },
    floor: { type: 'string', default: '0' },
  },
});
const [data] = positionals;
const [worst, floor] = [Number(flags.worst), Number(flags.floor)];
if (!data || Number.isNaN(worst + floor)) {
  console.error(
    'Usage: npm run bench -- main-content DATA [--split NAME] [--peers] [--worst N] [--floor F1]',
  );
  process.exit(2);
}

const rows = Array.from(readPages(data, flags.split), (page) => {
  const document = new HtmlDocument(page.html, page.url);
  const { markdown = '', metadata } = renderContent(document, {
    formats: ['markdown'],
    onlyMainContent: true,
  });
  const verdicts = METADATA_CHECKS.map((check) => check.verdictOf(metadata, page));
  return { id: page.id, type: page.type, url: page.url, verdicts, ...scoreMarkdown(markdown, page.truth) };
});

const table: Record<string, object> = {
  'Gannet F1': meanByType(rows, (row) => row.f1),
  'Gannet precision': meanByType(rows, (row) => row.precision),
  'Gannet recall': meanByType(rows, (row) => row.recall),
};
if (flags.peers) {
  const { PEERS } = await import('./main-content/peers.js');
  for (const [name, convert] of Object.entries(PEERS)) {
    const scores = [];
    for (const { html, url, type, truth } of readPages(data, flags.split)) {
      scores.push({ type, ...scoreMarkdown(await convert(html, url), truth) });
    }
    table[`${name} F1`] = meanByType(scores, (score) => score.f1);
  }
}
console.log(`${rows.length} pages of ${flags.split}-*`);
console.table(table);

METADATA_CHECKS.forEach(({ name }, at) => {
  const judged = rows.map((row) => row.verdicts[at]).filter((verdict) => verdict !== undefined);
  console.log(`${name}: ${(100 * mean(judged.map(Number))).toFixed(1)}% of ${judged.length}`);
});

console.log('\nWorst pages (F1, precision, recall):');
for (const row of rows.toSorted((a, b) => a.f1 - b.f1).slice(0, worst)) {
  const figures = [row.f1, row.precision, row.recall].map((figure) => figure.toFixed(2));
  console.log(figures.join(' '), row.id, row.type.padEnd(13), row.url.slice(0, 100));
}

const f1 = mean(rows.map((row) => row.f1));
if (f1 < floor) {
  console.error(`F1 is ${f1.toFixed(4)}, under the floor of ${floor}.`);
  process.exitCode = 1;
}
