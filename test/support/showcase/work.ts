// Real work against the shop, which leaves something of every kind for the dashboard to show.
import { setTimeout as sleep } from 'node:timers/promises';
import type { GannetClient } from '../../../src/client/index.js';
import type { Shop } from './shop.js';

const product = { extract: { preset: 'product' as const }, delayMs: 0 };

export async function crawlShop(client: GannetClient, shop: Shop, hookUrl: string) {
  const job = await client
    .crawl(shop.url(), {
      ...product,
      name: 'Hearth Kitchen catalogue',
      formats: ['markdown'],
      requester: { source: 'pricing-app', purpose: 'price_monitoring', metadata: { region: 'EU' } },
      webhook: { url: hookUrl },
    })
    .finished();
  await until(
    async () => (await client.webhooks.deliveries({ jobId: job.id, status: 'dead' }).all()).length > 0,
  );
  return job;
}

/** Its last step fails, on a button that has been renamed. */
export function runOrdersFlow(client: GannetClient, shop: Shop) {
  const steps = [
    { type: 'input', selector: '#account', value: 'T-1180' },
    { type: 'click', selector: '#show' },
    { type: 'extract', name: 'orders', selector: '.order', multiple: true },
    { type: 'click', selector: '#download-invoice', timeout: 500 },
  ];
  const flow = { startUrl: shop.url('/trade'), steps };
  return client.start('flow', { flow, name: 'Trade invoices', debug: 'all' }).finished();
}

export async function addScraper({ scrapers }: GannetClient) {
  const name = 'shop-prices';
  const description = 'Name, price and stock of a product page.';
  await scrapers.create({ name, description, builtIn: 'product', version: '1.0.0' });
  await scrapers.addVersion(name, { builtIn: 'product', version: '1.1.0', variant: 'stable' });
  const options = { engine: 'http' };
  return scrapers.addVersion(name, {
    builtIn: 'product',
    options,
    version: '1.2.0',
    variant: 'beta',
    trafficPercent: 25,
  });
}

/** It has run twice, and between the runs a price fell, an article sold out and another was withdrawn. */
export async function addSchedule({ schedules }: GannetClient, shop: Shop) {
  const job = { type: 'batch', name: 'Morning prices', urls: shop.productUrls.slice(0, 6), ...product };
  const { id } = await schedules.create({
    name: 'Morning prices',
    cron: '0 7 * * MON-FRI',
    timezone: 'Europe/Paris',
    job,
    trackChanges: true,
  });
  const run = async () => {
    await schedules.runNow(id);
    await until(async () => (await schedules.get(id)).lastRun?.status === 'completed');
  };
  const before = structuredClone(shop.goods);
  await run();
  shop.goods[0].price = 11.9;
  shop.goods[1].inStock = false;
  shop.goods.splice(2, 1);
  await run();
  Object.assign(shop.goods, before);
  // So that it does not fire in the middle of a test.
  return schedules.update(id, { cron: `0 7 * * ${(new Date().getUTCDay() + 3) % 7}` });
}

async function until(isMet: () => Promise<boolean>) {
  for (const deadline = Date.now() + 45_000; !(await isMet()); await sleep(50))
    if (Date.now() > deadline) throw new Error(`Still waiting for ${isMet}`);
}
