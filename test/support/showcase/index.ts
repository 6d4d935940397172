// A server with realistic data, for the dashboard's tests and screenshots.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deadProxy, startHttpProxy } from '../proxy.js';
import { startTestServer } from '../server.js';
import { startSite } from '../site.js';
import { type HistoryOptions, writeHistory } from './history.js';
import { startShop } from './shop.js';
import { addSchedule, addScraper, crawlShop, runOrdersFlow } from './work.js';

export { addReviews } from './reviews.js';
export { HOSTILE } from './shop.js';

export type Showcase = Awaited<ReturnType<typeof startShowcase>>;

/** All the live work is alice's. The receiver of her webhook answers 503 until its routes are changed. */
export async function startShowcase(options: HistoryOptions & { port?: number; demoUrl?: string } = {}) {
  const dataDir = mkdtempSync(join(tmpdir(), 'gannet-showcase-'));
  await writeHistory(dataDir, options);
  const [shop, receiver, proxy] = await Promise.all([
    startShop(),
    startSite({ '*': { status: 503, body: 'Down for maintenance' } }),
    startHttpProxy(false, []),
  ]);
  const proxies = [
    { ip: '127.0.0.1', port: proxy.port, country: 'DE', city: 'Berlin' },
    { ip: '127.0.0.1', port: Number(new URL(await deadProxy()).port), country: 'FR', city: 'Lyon' },
  ];
  const server = await withQuickRetries(() =>
    startTestServer({ dataDir, port: options.port, demoUrl: options.demoUrl, proxies }),
  );
  const { client } = server.alice;
  const [crawl, flow, scraper] = await Promise.all([
    crawlShop(client, shop, receiver.url('/hooks/gannet')),
    runOrdersFlow(client, shop),
    addScraper(client),
  ]);
  const schedule = await addSchedule(client, shop);
  await server.admin.client.admin.limitClient('alice', {
    concurrency: 16,
    quota: { pages: 250_000, costUsd: 25 },
  });
  async function close() {
    await server.close();
    await Promise.all([shop.close(), receiver.close(), proxy.close()]);
    rmSync(dataDir, { recursive: true, force: true });
  }
  return { ...server, shop, receiver, crawl, flow, scraper, schedule, close };
}

/** So that a webhook dies at once. Scripts use this too, where Vitest's stubs are not to be had. */
async function withQuickRetries<T>(start: () => Promise<T>) {
  const { GANNET_WEBHOOK_RETRY_MS: before = '' } = process.env;
  process.env.GANNET_WEBHOOK_RETRY_MS = '0,0';
  return start().finally(() => Object.assign(process.env, { GANNET_WEBHOOK_RETRY_MS: before }));
}
