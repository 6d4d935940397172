// The dashboard's first load: a new browser profile follows a sign-in link until the Playground is ready.
// Usage, after a build: npm run bench -- dashboard [RUNS]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { launchBrowser } from '../src/browser/launch/launch.js';
import { Operation } from '../src/core/index.js';
import { Gannet } from '../src/index.js';
import { createLog, startServer } from '../src/server/index.js';

const RUNS = Number(process.argv[2] ?? 5);
const KEY = 'bench-admin-key';

const LINKS = {
  loopback: { latency: 0, downloadThroughput: -1 },
  '10 Mbit/s, 40 ms': { latency: 40, downloadThroughput: 10e6 / 8 },
  '4 Mbit/s, 100 ms': { latency: 100, downloadThroughput: 4e6 / 8 },
};

async function firstLoad(browser: Browser, url: string, link: (typeof LINKS)['loopback']) {
  const context = await browser.newContext();
  const page = await context.newPage();
  const devTools = await context.newCDPSession(page);
  await devTools.send('Network.enable');
  await devTools.send('Network.emulateNetworkConditions', { ...link, offline: false, uploadThroughput: -1 });
  // Browsers ask for Brotli only over HTTPS and on loopback, so gzip is the larger case.
  await devTools.send('Network.setExtraHTTPHeaders', { headers: { 'accept-encoding': 'gzip' } });
  const sizes: number[] = [];
  devTools.on('Network.loadingFinished', ({ encodedDataLength }) => sizes.push(encodedDataLength));
  await page.addInitScript(`window.ready = new Promise((resolve) =>
    new MutationObserver(() => document.querySelector('.starters') && requestAnimationFrame(() => resolve(performance.now())))
      .observe(document, { childList: true, subtree: true }))`);
  await page.goto(`${url}/#key=${KEY}`);
  const ms = await page.evaluate<number>('window.ready');
  await page.waitForLoadState('networkidle');
  await context.close();
  return { ms, requests: sizes.length, bytes: sizes.reduce((sum, size) => sum + size, 0) };
}

const dataDir = mkdtempSync(join(tmpdir(), 'gannet-bench-'));
const gannet = new Gannet({ dataDir, guarded: true });
const server = await startServer(gannet, { port: 0, adminKey: KEY }, createLog(process.stderr, 'silent'));
const { browser, process: browserProcess } = await Operation.run({ timeoutMs: 60_000 }, launchBrowser);
try {
  const rows = [];
  for (const [name, link] of Object.entries(LINKS)) {
    const loads = [];
    for (let run = 0; run < RUNS; run++) loads.push(await firstLoad(browser, server.url, link));
    const times = loads.map(({ ms }) => Math.round(ms)).sort((a, b) => a - b);
    rows.push({
      link: name,
      'median ms': times[times.length >> 1],
      'slowest ms': times.at(-1),
      'kB with gzip and headers': Math.ceil(Math.max(...loads.map(({ bytes }) => bytes)) / 1000),
      requests: loads[0]?.requests,
    });
  }
  console.table(rows);
} finally {
  await browser.close();
  browserProcess?.kill();
  await server.close();
  await gannet.close();
  rmSync(dataDir, { recursive: true, force: true });
}
