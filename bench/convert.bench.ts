// CPU time of `convert` against Readability + linkedom + Turndown, and how it grows with a page's size.
//   npm run build && npm run bench -- convert DATA [--split check] [--no-peer]
import { parseArgs } from 'node:util';
import { convert } from '../dist/index.js';
import { readPages } from './main-content/pages.js';
import { readabilityMarkdown } from './main-content/peers.js';

const WARM_UP_PAGES = 40;
const GROWTH = 10;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { split: { type: 'string', default: 'check' }, 'no-peer': { type: 'boolean', default: false } },
});
const [data] = positionals;
if (!data) {
  console.error('Usage: npm run bench -- convert DATA [--split NAME] [--no-peer]');
  process.exit(2);
}

type Input = { html: string; url?: string };
type Converter = (page: Input) => unknown;

const gannet: Converter = ({ html, url }) => convert(html, { url: url || undefined, formats: ['markdown'] });

/** Mean CPU milliseconds a page, on all threads, so that collecting garbage counts. */
async function cpuMs(converter: Converter, pages: Input[]): Promise<number> {
  const before = process.cpuUsage();
  for (const page of pages) await converter(page);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000 / pages.length;
}

async function warmCpuMs(converter: Converter, pages: Input[]): Promise<number> {
  await cpuMs(converter, pages.slice(0, WARM_UP_PAGES));
  return cpuMs(converter, pages);
}

const pages = [...readPages(data, flags.split)];
const ours = await warmCpuMs(gannet, pages);
console.log(`${pages.length} pages of ${flags.split}-*, CPU time a page`);
console.log(`Gannet: ${ours.toFixed(1)} ms`);
if (!flags['no-peer']) {
  const theirs = await warmCpuMs(({ html }) => readabilityMarkdown(html), pages);
  console.log(
    `Readability + linkedom + Turndown: ${theirs.toFixed(1)} ms (${(theirs / ours).toFixed(1)} times)`,
  );
}

const paragraph = (at: number) =>
  `<p>Paragraph ${at} has a <a href="/${at}">link</a>, and enough words to pass for prose.</p>`;
const repeat = (count: number, part: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => part(at)).join('');
const sample = pages.filter((_, at) => at % 20 === 0);

const SHAPES: Record<string, (scale: number) => Input[]> = {
  'Real pages, repeated': (scale) => sample.map(({ html, url }) => ({ html: html.repeat(scale), url })),
  'Wide: sibling paragraphs': (scale) => [{ html: repeat(5000 * scale, paragraph) }],
  'Wide: table rows': (scale) => [
    { html: `<table>${repeat(5000 * scale, (at) => `<tr><td>${at}<td>cell`)}` },
  ],
  'Wide: links in one line': (scale) => [
    { html: repeat(5000 * scale, (at) => `<a href="/${at}">link</a> `) },
  ],
  'Deep: nested boxes': (scale) => [{ html: repeat(5000 * scale, (at) => `<div>${paragraph(at)}`) }],
  'Deep: nested lists': (scale) => [
    { html: repeat(2000 * scale, (at) => `<ul><li>Item ${at}<img src="/a.png">`) },
  ],
};

const growth: Record<string, object> = {};
for (const [name, shape] of Object.entries(SHAPES)) {
  const small = await warmCpuMs(gannet, shape(1));
  const large = await cpuMs(gannet, shape(GROWTH));
  growth[name] = {
    ms: Math.round(small),
    [`ms at ${GROWTH}x`]: Math.round(large),
    growth: Number((large / small).toFixed(1)),
  };
}
console.table(growth);
