import { describe, expect, test } from 'vitest';
import { range } from '../../../test/support/crawl.js';
import { backends, openStore } from '../../../test/support/store.js';
import type { NewJob, Task } from '../index.js';

describe.each(backends())('on $name', ({ createDatabase }) => {
  async function setUp(limits = {}) {
    const database = await createDatabase();
    const store = await openStore(database);
    await store.clients.put('acme', limits);
    const create = (count: number, more: Partial<NewJob> = {}) =>
      store.jobs.create({
        client: 'acme',
        type: 'test',
        priority: 0,
        concurrency: 100,
        fingerprint: '',
        options: {},
        sealed: new Uint8Array(1),
        tasks: range(count).map((n) => ({ key: `${n}`, kind: 'page', url: `${n}`, host: '', depth: 0 })),
        ...more,
      });
    const claim = (id: string) =>
      store.jobs.claim(id, { workerId: 'worker', limit: 100, acceptsSuspect: true, roomFor: () => 100 });
    const finish = (id: string, tasks: Task[], usage = {}) =>
      store.jobs.commit(
        id,
        tasks.map((task) => ({ task, outcome: { status: 'ok', result: {} }, usage })),
      );
    return { database, store, create, claim, finish };
  }

  test("claims made together keep within the client's concurrency", async () => {
    const { store, create, claim } = await setUp({ concurrency: 3 });
    const jobs = await Promise.all(range(4).map(() => create(2)));
    const claims = await Promise.all(jobs.map(({ id }) => claim(id)));
    expect(claims.flatMap(({ tasks }) => tasks)).toHaveLength(3);
    expect(await store.load()).toMatchObject({
      jobs: { queued: 2, processing: 2 },
      tasks: { queued: 5, running: 3 },
    });
  });

  test('a quota is never overshot, and a retry goes on once it is raised', async () => {
    const { store, create, claim, finish } = await setUp({ quota: { pages: 3 } });
    const { id } = await create(5);
    await finish(id, (await claim(id)).tasks);
    await claim(id);
    expect(await store.jobs.get(id)).toMatchObject({
      status: 'failed',
      completed: 3,
      error: { code: 'quota_exceeded' },
    });
    await expect(create(1)).rejects.toMatchObject({ code: 'quota_exceeded' });
    await store.clients.put('acme', {}, { quota: null });
    await store.jobs.retry(id);
    await finish(id, (await claim(id)).tasks);
    expect(await store.jobs.get(id)).toMatchObject({ status: 'completed', completed: 5 });
  });

  test('usage counts against a limit on cost, and outlives the job', async () => {
    const { store, create, claim, finish } = await setUp({ quota: { costUsd: 1 } });
    const { id } = await create(2);
    await store.artifacts.add(id, { url: '1', kind: 'log', name: 'a.txt', bytes: new Uint8Array(3) });
    await finish(id, (await claim(id)).tasks, { costUsd: 0.5, inputTokens: 10, browserMs: 7 });
    await store.retention.prune(Date.now());
    const used = { pages: 2, costUsd: 1, inputTokens: 20, browserMs: 14 };
    expect(await store.clients.usage({ client: 'acme' })).toMatchObject(used);
    expect(await store.clients.totals()).toMatchObject([{ client: 'acme', ...used }]);
    await expect(create(1)).rejects.toThrow('quota of $1');
    const all = { after: 0, limit: 10 };
    expect([await store.clientEvents.read('acme', all), await store.artifacts.list(id, all)]).toEqual([
      [],
      [],
    ]);
  });

  test('submissions made together keep within the queue, and one idempotency key makes one job', async () => {
    const { store, create } = await setUp({ maxOpenJobs: 2 });
    const twins = await Promise.all(
      range(4).map(() => create(1, { idempotency: { key: 'k', digest: 'd' } })),
    );
    expect(new Set(twins.map(({ id }) => id)).size).toBe(1);
    await Promise.allSettled(range(4).map(() => create(1, { url: 'http://Shop/', priority: 1 })));
    expect(await store.jobs.list({ limit: 10 })).toMatchObject([{ position: 1 }, { position: 2 }]);
    expect(await store.jobs.list({ url: 'shop', from: 0, limit: 10 })).toHaveLength(1);
  });

  test("one client's backlog does not keep another's job from the workers", async () => {
    const { store, create } = await setUp();
    for (const _ of range(3)) await create(1);
    const { id } = await create(1, { client: 'other' });
    expect(await store.jobs.waiting(2)).toContain(id);
  });

  test("a client's events are numbered without a gap, however their commits interleave", async () => {
    const { store, create, claim, finish } = await setUp();
    await Promise.all(
      range(5).map(async () => {
        const { id } = await create(1);
        await finish(id, (await claim(id)).tasks);
      }),
    );
    const events = await store.clientEvents.read('acme', { after: 0, limit: 100 });
    expect(events.map(({ seq }) => seq)).toEqual(range(await store.clientEvents.last('acme')));
    expect(events.filter(({ type }) => type === 'job:completed')).toHaveLength(5);
  });

  test("a key's requests are counted afresh each minute", async () => {
    const { store, database } = await setUp();
    await store.keys.add('secret', { client: 'acme', scopes: ['admin'], rateLimit: 5 });
    const uses = await Promise.all(range(3).map(() => store.keys.use('secret')));
    expect(uses.map((use) => use?.requests).sort()).toEqual([1, 2, 3]);
    await database.query('update api_keys set window_start = window_start - 60000');
    expect(await store.keys.use('secret')).toMatchObject({ requests: 1 });
    expect(await store.keys.hasAdmin()).toBe(true);
  });
});
