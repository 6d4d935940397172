import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { createCluster } from './support/cluster.js';
import { serveTree } from './support/linked-site.js';
import { serveReceiver } from './support/receiver.js';
import { type Postgres, startPostgres } from './support/services.js';

let postgres: Postgres;
beforeAll(async () => {
  postgres = await startPostgres();
});
afterAll(() => postgres.stop());

it('has a worker run what an API node accepted, and send its webhook', async () => {
  const cluster = createCluster(await postgres.createDatabase());
  onTestFinished(cluster.close);
  const [site, receiver] = await Promise.all([serveTree(10), serveReceiver()]);
  const [api, worker] = await Promise.all([cluster.startApi(), cluster.startWorker()]);
  await api.admin.post('/v1/crawl', { url: site.start, depth: 9, webhook: receiver.webhook });
  expect(await receiver.received(1)).toMatchObject([{ type: 'job.completed' }]);
  expect(site.pageRequests()).toBe(10);
  expect(await worker.isReady()).toBe(true);
  expect(await worker.stop()).toBe(0);
}, 120_000);
