// npm run build && npm run bench -- crawl [manual] [scripts] [large] [--pages N] [--runs N] [--alone]
// Whole crawls beside Crawlee (unless --alone), each against a site on loopback and kept to its origin.
// `manual` needs Debian's postgresql-doc-15, `large` openjdk-17-doc, and `scripts` an installed browser.
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { findBrowsers } from '../src/browser/launch/locate.js';
import { BIN } from '../test/support/cli.js';
import { measure, type Run, type Sample } from './crawl/process.js';
import { SCRIPT_TEXT, serveFolder, serveScriptSite } from './crawl/sites.js';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    pages: { type: 'string', default: '100000' },
    runs: { type: 'string', default: '3' },
    alone: { type: 'boolean', default: false },
  },
});

const gannet = (url: string, concurrency: string) => [
  ...[BIN, 'crawl', url],
  ...['--max-pages', flags.pages, '--concurrency', concurrency, '--delay', '0'],
];
const crawlee = (kind: string, url: string, concurrency: string) => [
  fileURLToPath(new URL(`./crawl/crawlee-${kind}.js`, import.meta.url)),
  ...[url, flags.pages, concurrency],
];

const describe = ({ pages, seconds, peakMb }: Run) =>
  `${pages} pages in ${seconds.toFixed(1)} s, at most ${peakMb.toFixed(0)} MB`;

/** Takes turns, so that a change in the machine's load falls on both. Reports the run of median time. */
async function compare(ours: () => Promise<Run>, theirs: () => Promise<Run>) {
  const runs: Record<string, Run[]> = { Gannet: [], Crawlee: [] };
  for (let run = 0; run < Number(flags.runs); run++) {
    runs.Gannet.push(await ours());
    if (!flags.alone) runs.Crawlee.push(await theirs());
  }
  const [own, other] = Object.entries(runs).map(([name, all]) => {
    const median = all.toSorted((a, b) => a.seconds - b.seconds)[all.length >> 1];
    const times = all.map(({ seconds }) => seconds.toFixed(1)).join(', ');
    if (median) console.log(`  ${name.padEnd(8)}${describe(median)} (runs: ${times} s)`);
    return median;
  });
  if (own && other) console.log(`  Gannet is ${(other.seconds / own.seconds).toFixed(1)} times as fast.`);
}

async function manual() {
  console.log('The PostgreSQL manual to Markdown, 16 at a time');
  const site = await serveFolder('/usr/share/doc/postgresql-doc-15/html');
  const url = site.url('/index.html');
  await compare(
    () => measure(gannet(url, '16')),
    () => measure(crawlee('cheerio', url, '16')),
  ).finally(site.close);
}

async function scripts() {
  const browser = findBrowsers().find(({ source }) => source !== 'bundled' && source !== 'remote')?.location;
  if (!browser)
    throw new Error('Both crawlers need the same installed browser. Set GANNET_BROWSER to its path.');
  console.log(`Script-built pages, 4 at a time, in ${browser} (whose memory is not counted)`);
  const site = await serveScriptSite(Math.min(100, Number(flags.pages)));
  const url = site.url('/page/0');
  const options = { mustHold: SCRIPT_TEXT, env: { GANNET_BROWSER: browser } };
  await compare(
    () => measure(gannet(url, '4'), options),
    () => measure([...crawlee('playwright', url, '4'), browser], options),
  ).finally(site.close);
}

async function large() {
  console.log('The OpenJDK docs, 16 at a time');
  const site = await serveFolder('/usr/share/doc/openjdk-17-jre-headless/api');
  const run = await measure(gannet(site.url('/index.html'), '16'), site).finally(site.close);
  console.log(`  Gannet  ${describe(run)}`);

  const thousands = new Map<number, Sample[]>();
  for (const sample of run.samples) {
    const thousand = Math.floor(sample.pages / 1000);
    thousands.set(thousand, [...(thousands.get(thousand) ?? []), sample]);
  }
  let before = { seconds: 0, bytes: 0 };
  for (const [thousand, samples] of thousands) {
    const last = samples[samples.length - 1];
    const memoryMb = Math.max(...samples.map((sample) => sample.memoryMb));
    const megabytes = (last.bytes - before.bytes) / 1e6;
    const msPerMb = ((last.seconds - before.seconds) * 1000) / megabytes;
    const figures = `${memoryMb.toFixed(0)} MB of memory, ${msPerMb.toFixed(0)} ms for each of ${megabytes.toFixed(1)} MB`;
    console.log(`  From page ${String(thousand * 1000).padStart(5)}: ${figures}`);
    before = last;
  }
}

const ROWS: Record<string, () => Promise<void>> = { manual, scripts, large };
for (const name of positionals.length > 0 ? positionals : Object.keys(ROWS)) {
  if (!ROWS[name]) throw new Error(`Unknown row "${name}". Use: ${Object.keys(ROWS).join(', ')}.`);
  await ROWS[name]();
}
