// npm run bench -- learn-once [PAGES] [SEEDS]   Needs `npm run build`.
// Model calls and accuracy over two templates, one redesigned half-way. The model is a stand-in that is always right.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Gannet } from '../src/index.js';
import { productSchema, startRedesignedSite } from '../test/fixtures/shops/redesigned-site.js';
import { startModel } from '../test/support/model.js';

const MAX_CALLS = 30;
const MIN_SHARE_RIGHT = 0.99;

const [pageCount = 1000, seeds = 5] = process.argv.slice(2).map(Number);

async function measure(seed: number) {
  const site = await startRedesignedSite(pageCount, seed);
  const model = await startModel([site.answer]);
  const dataDir = mkdtempSync(join(tmpdir(), 'gannet-bench-'));
  const gannet = new Gannet({ dataDir, model: model.options });
  try {
    const run = gannet.batch(site.urls, { extract: { schema: productSchema }, delayMs: 0 });
    let wrong = 0;
    for await (const page of run) wrong += site.wrongFields(page).length;
    const { failed, summary } = await run.finished();
    const right = 1 - wrong / site.valueCount;
    return { seed, calls: model.calls.length, saved: summary.model?.callsSaved, failed, wrong, right };
  } finally {
    await Promise.all([gannet.close(), site.close(), model.close()]);
    rmSync(dataDir, { recursive: true });
  }
}

const rows = [];
for (let seed = 1; seed <= seeds; seed++) rows.push(await measure(seed));
console.table(rows.map((row) => ({ ...row, right: `${(row.right * 100).toFixed(2)}%` })));
const isMet = rows.every(({ calls, right }) => calls <= MAX_CALLS && right >= MIN_SHARE_RIGHT);
console.log(
  `${pageCount} pages in at most ${MAX_CALLS} calls, ${MIN_SHARE_RIGHT * 100}% right: ${isMet ? 'met' : 'missed'}.`,
);
process.exitCode = isMet ? 0 : 1;
