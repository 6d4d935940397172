// Times `gannet batch` and Crawlee, as whole processes with the same browser, on script-built pages of one site.
// Arguments: the tools to run (gannet, crawlee); both by default.
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { bundledProgram } from '../src/browser/launch/bundled.js';
import { findBrowsers } from '../src/browser/launch/locate.js';
import { BIN } from '../test/support/cli.js';
import { json, startSite } from '../test/support/site.js';

const PAGES = 100;
const AT_A_TIME = 4;
const CALL_MS = 50;

const APP = `fetch('/api' + location.pathname).then((response) => response.json()).then(({ title, text }) => {
  document.getElementById('root').innerHTML = '<article><h1>' + title + '</h1><p>' + text + '</p></article>';
});`;

/** Crawlee is told which element to wait for. Gannet is told nothing. */
const CRAWLEE = `
  import { readFileSync } from 'node:fs';
  import { Configuration, log, PlaywrightCrawler } from '@crawlee/playwright';
  import { chromium } from 'playwright-core';
  const [list, executablePath] = process.argv.slice(1);
  log.setLevel(log.LEVELS.ERROR);
  const options = {
    minConcurrency: ${AT_A_TIME},
    maxConcurrency: ${AT_A_TIME},
    launchContext: { launcher: chromium, launchOptions: { executablePath } },
    requestHandler: async ({ page }) => console.log(await page.locator('article').innerText()),
  };
  const crawler = new PlaywrightCrawler(options, new Configuration({ persistStorage: false }));
  await crawler.run(readFileSync(list, 'utf8').split('\\n'));`;

const site = await startSite({
  '/app.js': { headers: { 'content-type': 'text/javascript' }, body: APP },
  '*': ({ path }) =>
    path.startsWith('/api/')
      ? sleep(
          CALL_MS,
          json({ title: `Item ${path.split('/').at(-1)}`, text: 'A sentence about it. '.repeat(40) }),
        )
      : '<!doctype html><title>Shop</title><div id="root"></div><script src="/app.js"></script>',
});
const folder = mkdtempSync(join(tmpdir(), 'gannet-bench-'));
const list = join(folder, 'urls.txt');
writeFileSync(list, Array.from({ length: PAGES }, (_, item) => site.url(`/items/${item}`)).join('\n'));

const [found] = findBrowsers();
const browser = found.source === 'bundled' ? await bundledProgram(found.location) : { path: found.location };
const TOOLS: Record<string, string[]> = {
  gannet: [BIN, '--data', folder, 'batch', list, '--concurrency', String(AT_A_TIME), '--delay', '0'],
  crawlee: ['--input-type=module', '-e', CRAWLEE, list, browser.path],
};

try {
  console.log(
    `${PAGES} pages, each making one ${CALL_MS} ms call, ${AT_A_TIME} at a time, in ${browser.path}`,
  );
  for (const tool of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(TOOLS)) {
    const startedAt = performance.now();
    const { stdout } = await promisify(execFile)(process.execPath, TOOLS[tool], {
      env: { ...process.env, ...browser.env },
    });
    const seconds = ((performance.now() - startedAt) / 1000).toFixed(1);
    console.log(`${tool}: ${seconds} s, ${new Set(stdout.match(/Item \d+/g)).size} pages with their content`);
  }
} finally {
  await site.close();
  rmSync(folder, { recursive: true });
}
