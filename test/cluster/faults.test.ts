// Real processes, harmed in the middle of a crawl. The scenarios of a cluster run in turn, on the nodes that survive.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { MAX_CRASHES } from '../../src/store/index.js';
import { markedRoutes, siteReviews } from '../fixtures/reviews/marked.js';
import { type Cluster, type ClusterNode, createCluster } from '../support/cluster.js';
import { serveTree } from '../support/linked-site.js';
import { eventually, serveReceiver } from '../support/receiver.js';
import { serve } from '../support/scoped.js';
import {
  type Postgres,
  type PostgresDatabase,
  type RedisServer,
  startPostgres,
  startRedis,
  withRedis,
} from '../support/services.js';

const PAGES = 40;
const FIRST_HELD = 13;
const SLOTS = 3;
const LEASE = { GANNET_LEASE_MS: '4000' };
const CRAWL = { depth: 9, concurrency: 2 * SLOTS, delayMs: 0, timeoutMs: 120_000 };

let postgres: Postgres;
let database: PostgresDatabase;
let cluster: Cluster;
let api: ClusterNode;
let workers: ClusterNode[];

beforeAll(async () => {
  postgres = await startPostgres();
});
afterAll(() => postgres.stop());

const startWorker = () => cluster.startWorker(['--slots', `${SLOTS}`]);

async function startNodes(env: Record<string, string> = {}) {
  database = await postgres.createDatabase();
  cluster = createCluster(database, { ...LEASE, ...env });
  [api, ...workers] = await Promise.all([cluster.startApi(), startWorker(), startWorker()]);
}

const readiness = () => Promise.all([api, ...workers].map((node) => node.isReady()));
const health = async () => (await api.admin.get('/health')).body;

/** The processes that hold tasks. */
async function busyPids() {
  const rows = await database.query(
    "select distinct pid from workers join tasks on worker_id = workers.id where status = 'running'",
  );
  return rows.map(({ pid }) => pid).sort();
}

/** Starts a crawl, and returns once every worker is waiting for pages of its last level. */
async function midCrawl() {
  let firstHeld = FIRST_HELD;
  const held = new Set<{ page: number; release(): void }>();
  const site = await serveTree(
    PAGES,
    (page) => page >= firstHeld && new Promise<void>((release) => held.add({ page, release })),
  );
  const receiver = await serveReceiver();
  const { id } = (await api.admin.post('/v1/crawl', { url: site.start, ...CRAWL, webhook: receiver.webhook }))
    .body;
  await eventually(() => expect(held.size).toBe(SLOTS * workers.length));
  const releaseBelow = (limit: number) => {
    firstHeld = limit;
    for (const { page, release } of held) if (page < limit) release();
  };
  const reaches = (state: object) =>
    eventually(async () => expect((await api.admin.get(`/v1/jobs/${id}`)).body).toMatchObject(state));
  return {
    id,
    site,
    releaseBelow,
    reaches,
    async expectWhole() {
      releaseBelow(PAGES);
      await reaches({ status: 'completed', total: PAGES, completed: PAGES, failed: 0 });
      const { data } = (await api.admin.get(`/v1/jobs/${id}/results?limit=1000`)).body;
      expect(data.map(({ url }: { url: string }) => url).sort()).toEqual(site.urls);
      expect((await receiver.received(1))[0]).toMatchObject({ type: 'job.completed', data: { jobId: id } });
      await eventually(async () => expect(await readiness()).not.toContain(false));
    },
  };
}

describe('on PostgreSQL alone, a crawl ends whole after', () => {
  beforeAll(() => startNodes());
  afterAll(() => cluster.close());

  test('a worker is killed, and a new one joins in', async () => {
    const crawl = await midCrawl();
    await workers[0].stop('SIGKILL');
    await eventually(async () => expect((await health()).checks.workers.alive).toBe(1));
    workers[0] = await startWorker();
    const pids = workers.map(({ child }) => child.pid).sort();
    await eventually(async () => expect(await busyPids()).toEqual(pids));
    await crawl.expectWhole();
  });

  test('a worker is frozen past its lease, and wakes with pages that are no longer its own', async () => {
    const crawl = await midCrawl();
    workers[0].child.kill('SIGSTOP');
    crawl.releaseBelow(PAGES - 1);
    await crawl.reaches({ completed: PAGES - 1 });
    expect((await health()).checks.workers.alive).toBe(1);
    workers[0].child.kill('SIGCONT');
    await eventually(async () => expect((await health()).checks.workers.alive).toBe(2));
    await crawl.expectWhole();
    expect(crawl.site.pageRequests()).toBeGreaterThan(PAGES);
  });

  test('the API node that took it is killed, and its stream goes on at another', async () => {
    const [crawl, other] = await Promise.all([midCrawl(), cluster.startApi()]);
    await api.stop('SIGKILL');
    api = other;
    const stream = api.admin.get(`/v1/jobs/${crawl.id}/stream`);
    await crawl.expectWhole();
    expect((await stream).body.match(/^event: page$/gm)).toHaveLength(PAGES);
    expect(crawl.site.pageRequests()).toBe(PAGES);
  });

  test('PostgreSQL is restarted, while no node is ready', async () => {
    const crawl = await midCrawl();
    await postgres.restart(async () => {
      crawl.releaseBelow(PAGES);
      expect(await readiness()).toEqual([false, false, false]);
      expect((await workers[0].admin.get('/health/live')).status).toBe(200);
      expect(await api.admin.get(`/v1/jobs/${crawl.id}`)).toMatchObject({
        status: 503,
        body: { error: { code: 'storage_failed' } },
      });
      for (const { output } of workers)
        await eventually(() => expect(output.stderr).toMatch('will try again'));
    });
    await crawl.expectWhole();
    for (const { output } of [api, ...workers]) expect(output.stderr).not.toContain(':password@');
  });

  test('a worker is told to stop, and hands its pages back unblamed', async () => {
    const crawl = await midCrawl();
    expect(await workers.pop()?.stop()).toBe(0);
    expect(await busyPids()).toEqual([workers[0].child.pid]);
    await crawl.expectWhole();
    expect(await database.query(`select 1 from tasks where crashes > 0 and job_id = '${crawl.id}'`)).toEqual(
      [],
    );
  });

  test('a worker is killed between two pages of reviews, which are then stored once', async () => {
    const [victim] = workers;
    const nextLink = (page: number) => {
      if (page === 3) victim.stop('SIGKILL');
      return `<a rel="next" href="?page=${page}">On</a>`;
    };
    const site = await serve(markedRoutes(siteReviews(15), nextLink));
    const request = { url: site.url('/acme'), delayMs: 0, classify: true };
    const { id } = (await api.admin.post('/v1/scrapers/schema-reviews/run', request)).body;
    await victim.exited;
    workers[0] = await startWorker();
    await eventually(async () =>
      expect((await api.admin.get(`/v1/jobs/${id}`)).body.status).toBe('completed'),
    );
    const { data } = (await api.admin.get(`/v1/jobs/${id}/results`)).body;
    expect(data).toMatchObject([{ status: 'completed', counts: { new: 15 } }]);
    expect(await database.query('select count(*)::int as count from reviews')).toEqual([{ count: 15 }]);
  });

  test('a page kills its worker every time, but for that page', async () => {
    const deadly = '/7';
    const site = await serveTree(FIRST_HELD, (page) => `/${page}` === deadly && workers[0].stop('SIGKILL'));
    const receiver = await serveReceiver();
    const { id } = (
      await api.admin.post('/v1/crawl', { url: site.start, ...CRAWL, webhook: receiver.webhook })
    ).body;
    for (let deaths = 0; deaths < MAX_CRASHES; deaths++) {
      await workers[0].exited;
      workers[0] = await startWorker();
    }
    await receiver.received(1);
    const { data } = (await api.admin.get(`/v1/jobs/${id}/results`)).body;
    expect(data).toHaveLength(FIRST_HELD);
    expect(data.filter(({ error }: { error?: object }) => error)).toMatchObject([
      { url: site.url(deadly), error: { code: 'interrupted' } },
    ]);
  }, 120_000);
});

describe.runIf(withRedis)('with the queue in Redis', () => {
  let redis: RedisServer;
  beforeAll(async () => {
    redis = await startRedis();
    await startNodes({ GANNET_REDIS_URL: redis.url });
  });
  afterAll(() => Promise.all([cluster.close(), redis.stop()]));

  test('a crawl ends whole after Redis is restarted empty, while the nodes work on and say that they are not ready', async () => {
    const crawl = await midCrawl();
    await redis.restart(async () => {
      await eventually(async () =>
        expect(await health()).toMatchObject({ status: 'degraded', checks: { queue: { ok: false } } }),
      );
      await eventually(async () => expect(await readiness()).toEqual([false, false, false]));
      crawl.releaseBelow(PAGES - 1);
      await crawl.reaches({ completed: PAGES - 1 });
      expect((await api.admin.post('/v1/scrape', { url: crawl.site.start })).body.status).toBe('ok');
    });
    await crawl.expectWhole();
    await eventually(async () => expect((await health()).status).toBe('ok'));
    for (const { output } of [api, ...workers]) expect(output.stderr).not.toContain('redis-password');
  });

  test('nodes that are told to stop while Redis is away still end cleanly', async () => {
    await redis.restart(async () => {
      expect(await Promise.all([api, ...workers].map((node) => node.stop()))).toEqual([0, 0, 0]);
    });
  });
});
