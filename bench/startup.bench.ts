// Times `gannet scrape` of a small static page as a whole process, beside a Node that does nothing.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { BIN } from '../test/support/cli.js';
import { startSite } from '../test/support/site.js';

const RUNS = 21;

async function time(args: string[]) {
  const startedAt = performance.now();
  await promisify(execFile)(process.execPath, args);
  return performance.now() - startedAt;
}

const median = (times: number[]) => Math.round(times.toSorted((a, b) => a - b)[times.length >> 1] ?? 0);

const site = await startSite({
  '/': readFileSync(new URL('../examples/page.html', import.meta.url), 'utf8'),
});
const idle: number[] = [];
const scrape: number[] = [];
for (let run = 0; run < RUNS; run++) {
  idle.push(await time(['-e', '0']));
  scrape.push(await time([BIN, 'scrape', site.url()]));
}
await site.close();

console.log(
  `Median of ${RUNS} runs: node -e 0 takes ${median(idle)} ms, gannet scrape ${median(scrape)} ms.`,
);
console.log(`The difference is ${median(scrape) - median(idle)} ms; the target is at most 400.`);
