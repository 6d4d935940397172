// Several engines on one database, as on several machines.
import { describe, expect, onTestFinished, test } from 'vitest';
import { range } from '../../../test/support/crawl.js';
import { eventually, serveReceiver } from '../../../test/support/receiver.js';
import { clusterOf, engineBackends, openStore } from '../../../test/support/store.js';
import { GannetError, silentLogger } from '../../core/index.js';
import { HttpClient, Routing } from '../../net/index.js';
import { Engine } from '../engine/engine.js';
import type { JobType } from '../engine/job-type.js';
import { Notices } from '../engine/notices.js';
import { Schedules } from '../schedules/schedules.js';
import { BuiltIns } from '../scrapers/built-in.js';
import { Scrapers } from '../scrapers/scrapers.js';
import { Stats } from '../stats/stats.js';
import { Webhooks } from '../webhooks/webhooks.js';
import { serveWithDuties } from './duties.js';

const ACME = { client: 'acme' };
const ALL = { limit: 1000 };

/** Each URL gives the time as its data, but for "bad", which fails. */
const clock: JobType = {
  plan: (request) => ({
    priority: 0,
    concurrency: 10,
    settings: {},
    shown: {},
    identity: null,
    tasks: Object(request).urls.map((url: string, n: number) => ({
      key: `${n}`,
      kind: 'page',
      url,
      host: '',
      depth: 0,
    })),
  }),
  open: () => ({
    run: async ({ url }) => {
      if (url === 'bad') throw new GannetError('blocked', 'It is blocked.');
      return {
        outcome: { status: 'ok', result: { url, data: { at: Date.now() } } },
        usage: { costUsd: 0.5 },
      };
    },
    deadlineMs: () => 10_000,
    readyInMs: () => 0,
    close: async () => undefined,
  }),
  failure: (url, error) => ({ url, error }),
};

describe.each(engineBackends())('on $name', ({ createDatabase }) => {
  async function setUp() {
    const database = await createDatabase();
    const faults: string[] = [];
    async function newEngine() {
      const store = await openStore(database);
      const routing = new Routing({ guarded: true, allowHosts: ['127.0.0.1'] });
      const logger = { ...silentLogger, error: (message: string) => void faults.push(message) };
      const types = new Map([['batch', async () => clock]]);
      const context = { store, types, builtIns: new BuiltIns(), notices: new Notices(), routing, logger };
      const engine = new Engine(context, 30, 0, clusterOf(database, context));
      onTestFinished(() => engine.stop());
      return engine;
    }
    const engine = await newEngine();
    const { store } = engine.context;
    await store.clients.put('acme', {});
    return {
      database,
      engine,
      store,
      submit: async (request: object, caller = ACME, type = 'batch') =>
        (await engine.prepare(caller, type, request))(),
      async serve(count: number) {
        for (const worker of await Promise.all(range(count).map(newEngine))) {
          const http = new HttpClient();
          await serveWithDuties(worker, http, 10, []);
          onTestFinished(async () => {
            await worker.stop();
            await http.close();
            expect(faults).toEqual([]);
          });
        }
      },
    };
  }

  test('each webhook is sent once, by one of three workers', async () => {
    const receiver = await serveReceiver();
    const { engine, submit, serve } = await setUp();
    for (const _ of range(15))
      await submit({ urls: ['a'], webhook: { ...receiver.webhook, events: ['page', 'completed'] } });
    await serve(3);
    const webhooks = new Webhooks(engine.context, ACME);
    await eventually(async () =>
      expect(await webhooks.deliveries({ status: 'delivered', ...ALL })).toHaveLength(30),
    );
    expect(receiver.requests).toHaveLength(30);
  });

  test('a delivery whose sender has died is sent by another, and the first can no longer record it', async () => {
    const receiver = await serveReceiver();
    const { store, submit, serve } = await setUp();
    await store.jobs.cancel((await submit({ urls: ['a'], webhook: receiver.webhook })).id);
    const ids = (await store.deliveries.list(ALL)).map(({ id }) => id);
    const [lost] = await store.outbox.claim(ids, 0);
    await serve(1);
    await eventually(async () =>
      expect(await store.deliveries.list(ALL)).toMatchObject([{ status: 'delivered' }]),
    );
    if (!lost) throw new Error('Nothing was claimed.');
    await store.outbox.record(lost, {
      at: '',
      durationMs: 0,
      statusCode: 500,
      error: { code: '', message: '' },
    });
    expect(await store.deliveries.list(ALL)).toMatchObject([
      { status: 'delivered', attempts: [{ statusCode: 204 }] },
    ]);
    await store.deliveries.prune(Date.now());
    expect(await store.deliveries.list(ALL)).toEqual([]);
  });

  test('a schedule fires once for each time, and once for all that were missed', async () => {
    const { database, engine, store, serve } = await setUp();
    await new Scrapers(engine.context, ACME).create({ name: 'clock', builtIn: 'product' });
    const schedules = new Schedules(engine, ACME);
    const job = { type: 'scraper', scraper: 'clock', urls: ['a'] };
    const { id } = await schedules.create({ cron: '* * * * * *', job, trackChanges: true });
    await database.query('update schedules set next_run_at = 1000');
    await serve(3);
    await eventually(async () =>
      expect((await schedules.runs(id, ALL)).filter(({ changes }) => changes?.changed)).not.toEqual([]),
    );
    await schedules.update(id, { enabled: false });
    const runs = await schedules.runs(id, ALL);
    expect(new Set(runs.map(({ dueAt }) => dueAt)).size).toBe(runs.length);
    expect(runs.filter(({ dueAt }) => dueAt?.startsWith('1970'))).toHaveLength(1);
    expect(runs.filter(({ status }) => status === 'failed')).toEqual([]);
    expect(await store.jobs.list(ALL)).toHaveLength(runs.filter(({ jobId }) => jobId).length);

    await store.schedules.prune(Date.now() + 1000);
    await schedules.remove(id);
    for (const table of ['snapshots', 'changes', 'schedule_runs'])
      expect(await database.query(`select * from ${table}`)).toEqual([]);
  });

  test('a run can be asked for as soon as the job before has ended, or has been removed', async () => {
    const { engine, store } = await setUp();
    const schedules = new Schedules(engine, ACME);
    const { id } = await schedules.create({ cron: '@yearly', job: { type: 'batch', urls: ['a'] } });
    await store.jobs.cancel((await schedules.runNow(id)).id);
    await store.jobs.cancel((await schedules.runNow(id)).id);
    await engine.prune(0);
    await schedules.runNow(id);
    expect((await schedules.runs(id, ALL)).map(({ status }) => status)).toEqual([
      'running',
      'cancelled',
      'cancelled',
    ]);
  });

  test('statistics count all work, keep clients apart and outlive the jobs', async () => {
    const { database, engine, store, submit, serve } = await setUp();
    const stats = new Stats(store, ACME);
    const admin = new Stats(store, { client: 'root', isAdmin: true });
    const troubled = await submit({
      urls: ['a', 'b', 'c', 'bad', 'bad'],
      requester: { purpose: 'research' },
    });
    await store.jobs.cancel((await submit({ urls: ['a'] })).id);
    await submit({ urls: ['a'] }, { client: 'other' });
    expect((await stats.overview({})).now).toMatchObject({ queued: 1, pagesQueued: 5 });
    await serve(1);
    await eventually(async () => expect((await admin.overview({})).totals.completed).toBe(2));

    await database.query(`update jobs set started_at = started_at - 600000 where id = '${troubled.id}'`);
    expect(await stats.problems({})).toMatchObject({
      failures: [{ code: 'blocked', count: 2, jobs: [{ id: troubled.id }] }],
      slowJobs: [{ id: troubled.id }],
      clients: [{ client: 'acme', errorRate: 0.4 }],
      webhooks: { dead: 0 },
    });
    expect((await new Stats(store, { client: 'other' }).problems({})).failures).toEqual([]);

    expect(await engine.prune(0)).toBe(3);
    const totals = {
      jobs: 2,
      completed: 1,
      cancelled: 1,
      pages: 3,
      failedPages: 2,
      successRate: 1,
      pageSuccessRate: 0.6,
      costUsd: 1.5,
    };
    for (const [period, points] of [
      ['24h', 24],
      ['7d', 7],
      ['30d', 30],
    ] as const) {
      const overview = await stats.overview({ period });
      expect(overview).toMatchObject({ totals, previous: { jobs: 0, successRate: null } });
      expect([overview.series.length, overview.series.reduce((sum, { pages }) => sum + pages, 0)]).toEqual([
        points,
        3,
      ]);
    }
    expect((await stats.overview({ period: 'all' })).totals).toMatchObject(totals);
    expect(await stats.byType({})).toMatchObject([{ type: 'batch', ...totals }]);
    expect(await admin.byClient({})).toMatchObject([
      { client: 'acme', purposes: [{ purpose: 'research', jobs: 1 }] },
      { client: 'other', pages: 1 },
    ]);
    await expect(stats.overview({ client: 'other' })).rejects.toMatchObject({ code: 'forbidden' });
  });
});
