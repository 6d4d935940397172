// One API node and one worker, as real processes that share nothing but PostgreSQL.
import { createHmac } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { cli } from '../support/cli.js';
import { type Cluster, type ClusterNode, createCluster } from '../support/cluster.js';
import { serveTree } from '../support/linked-site.js';
import { eventually, serveReceiver } from '../support/receiver.js';
import { serve } from '../support/scoped.js';
import { type Postgres, startPostgres } from '../support/services.js';
import { tenant } from '../support/tenant.js';

let postgres: Postgres;
let cluster: Cluster;
let api: ClusterNode;

beforeAll(async () => {
  postgres = await startPostgres();
  cluster = createCluster(await postgres.createDatabase());
  api = await cluster.startApi();
});
afterAll(async () => {
  await cluster.close();
  await postgres.stop();
});

test('with no worker, every synchronous call says so, and its job waits', async () => {
  const { start: url } = await serveTree(1);
  const call = {
    jsonrpc: '2.0',
    id: 1,
    method: 'tools/call',
    params: { name: 'scrape', arguments: { url } },
  };
  const [scrape, ...others] = await Promise.all([
    ...['/v1/scrape', '/v1/discover', '/v2/scrape', '/v2/map'].map((path) => api.admin.post(path, { url })),
    api.admin.post('/mcp', call, { accept: 'application/json, text/event-stream' }),
  ]);
  expect(scrape).toMatchObject({ status: 503, body: { error: { code: 'worker_unavailable' } } });
  expect(others.map(({ status }) => status)).toEqual([503, 503, 503, 200]);
  for (const { body } of others) expect(JSON.stringify(body)).toContain('No worker is running');

  const { data } = (await api.admin.get('/v1/jobs?status=queued')).body;
  expect(data).toHaveLength(5);
  for (const { id } of data) await api.admin.delete(`/v1/jobs/${id}`);
});

describe('with a worker', () => {
  let worker: ClusterNode;
  beforeAll(async () => {
    worker = await cluster.startWorker();
  });

  test('a synchronous scrape goes through the queue, with a key that the CLI made in the database', async () => {
    const site = await serveTree(1);
    const key = (await cli(['keys', 'create', 'acme'], { env: cluster.env })).stdout.trim();
    const { body, headers } = await tenant(api.url, key).post('/v1/scrape', { url: site.start });
    expect(body).toMatchObject({ status: 'ok', metadata: { title: 'Page 0' } });
    await eventually(() => expect(worker.output.stderr).toContain(headers.get('x-job-id')));
  });

  test("it sends Firecrawl's webhooks too", async () => {
    const [site, receiver] = await Promise.all([serveTree(1), serveReceiver()]);
    const webhook = { url: receiver.webhook.url, events: ['completed'] };
    await api.admin.post('/v2/crawl', { url: site.start, webhook });
    await eventually(() => expect(receiver.requests).toHaveLength(1));
    const [{ body, headers }] = receiver.requests;
    expect(JSON.parse(body.toString())).toMatchObject({ success: true, type: 'crawl.completed' });
    const { secret } = (await api.admin.get('/v1/webhooks/secret')).body;
    expect(headers['x-firecrawl-signature']).toBe(
      `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`,
    );
  });

  test('a cancel at the API node ends the request that the worker has under way', async () => {
    const hungUp = vi.fn();
    const site = await serve({ '/': (_request, response) => void response.on('close', hungUp) });
    const { id } = (await api.admin.post('/v1/batch', { urls: [site.url()], timeoutMs: 120_000 })).body;
    await eventually(() => expect(site.hits('/')).toBe(1));
    await api.admin.delete(`/v1/jobs/${id}`);
    await eventually(() => expect(hungUp).toHaveBeenCalled());
  });

  test('it answers probes and gives metrics, but serves no API', async () => {
    expect((await worker.admin.get('/health/ready')).body).toEqual({ status: 'ready' });
    expect((await worker.admin.get('/metrics')).body).toContain('gannet_workers 1');
    expect((await worker.admin.get('/v1/jobs')).status).toBe(404);
  });

  test('no node has written to its data folder', () => {
    expect(readdirSync(cluster.dataDir)).toEqual([]);
  });
});
