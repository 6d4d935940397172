import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { tempDir, tempFile } from '../../test/support/scoped.js';
import { backends, openStore } from '../../test/support/store.js';
import { type NewJob, type NewTask, type Report, Store, type Task } from './index.js';

const ALL = { after: 0, limit: 1000 };
const ERROR = { code: 'http_error', message: 'It broke.', retryable: false } as const;

const task = (url: string, more: Partial<NewTask> = {}) => ({
  key: url,
  kind: 'page',
  url,
  host: 'a',
  depth: 0,
  ...more,
});
const ok = (held: Task, discovered: NewTask[] = [], more = {}): Report => ({
  task: held,
  outcome: { status: 'ok', result: held.url, ...more },
  discovered,
});
const failed = (held: Task): Report => ({
  task: held,
  outcome: { status: 'failed', result: held.url, error: ERROR },
});
const urlsOf = (rows: { url: string }[]) => rows.map(({ url }) => url);

async function jobIn(store: Store, tasks: NewTask[], more: Partial<NewJob> = {}) {
  const defaults = {
    client: 'one',
    type: 'test',
    priority: 0,
    concurrency: 100,
    fingerprint: 'f',
    options: {},
  };
  const { id } = await store.jobs.create({
    ...defaults,
    sealed: store.vault.seal('password'),
    tasks,
    ...more,
  });
  return {
    id,
    get: () => store.jobs.get(id),
    claim: async (request = {}) => {
      const roomFor = (_host: string, share: number) => share;
      return (
        await store.jobs.claim(id, { workerId: 'w', limit: 100, acceptsSuspect: true, roomFor, ...request })
      ).tasks;
    },
    commit: (...reports: Report[]) => store.jobs.commit(id, reports),
    results: async () => (await store.history.results(id, ALL)).map(({ result }) => result),
    events: async () => (await store.history.events(id, ALL)).map(({ type }) => type),
    skips: async () =>
      (await store.history.items(id, ALL, 'skipped')).map(({ url, reason }) => `${url} ${reason?.code}`),
  };
}

describe.each(backends())('on $name', ({ createDatabase }) => {
  const newStore = async () => openStore(await createDatabase());

  test('stores that open together migrate once, and a newer schema is refused', async () => {
    const database = await createDatabase({ isEmpty: true });
    await Promise.all([1, 2, 3].map(() => openStore(database)));
    const versions = await database.query('select version from migrations order by version');
    expect(versions).toEqual(versions.map((_, index) => ({ version: index + 1 })));

    await database.query('insert into migrations values (999, 0)');
    await expect(Store.open(database.options)).rejects.toThrow(/schema 999.*Upgrade/);
  });

  test('jobs, results and log lines are searched for text as it is written', async () => {
    const store = await newStore();
    const job = await jobIn(store, [task('/50%'), task('/500')]);
    const [first, second] = await job.claim();
    const step = (row: number, message: string) => ({
      level: 'info' as const,
      category: 'step',
      message,
      fields: { row },
    });
    await job.commit({ ...ok(first), logs: [step(1, 'Said "Été"'), step(12, 'In a row')] }, failed(second));
    const messages = async (search: object) =>
      (await store.history.logs(job.id, { after: 0, limit: 1, ...search })).map(({ message }) => message);
    expect(await messages({ search: 'said "Été"' })).toEqual(['Said "Été"']);
    expect(await messages({ search: 'row' })).toEqual(['In a row']);
    expect(await messages({ row: 1, order: 'newest' })).toEqual(['Said "Été"']);
    expect(await store.history.results(job.id, { ...ALL, url: '0%' })).toMatchObject([{ result: '/50%' }]);
    expect(await store.history.results(job.id, { ...ALL, code: ERROR.code })).toMatchObject([
      { result: '/500' },
    ]);
    expect(await store.jobs.list({ errorCode: ERROR.code, search: job.id, limit: 9 })).toHaveLength(1);
    expect(await store.jobs.list({ errorCode: 'timeout', limit: 9 })).toEqual([]);
  });

  test('a result, its links, the counters and the usage are saved together, and done is the last event', async () => {
    const job = await jobIn(await newStore(), [task('/')]);
    const [first] = await job.claim();
    await job.commit({
      ...ok(first, [task('/a'), task('/b\0'), task('/a'), task('/')]),
      usage: { costUsd: 0.5, browserMs: 7 },
    });
    expect(await job.get()).toMatchObject({ status: 'processing', total: 3, completed: 1 });

    const [a, b] = await job.claim();
    await job.commit({ ...ok(a), usage: { costUsd: 0.25, inputTokens: 3 } }, failed(b));
    expect(await job.get()).toMatchObject({
      status: 'completed',
      completed: 2,
      failed: 1,
      summary: { errors: { http_error: 1 } },
      usage: { costUsd: 0.75, inputTokens: 3, browserMs: 7 },
    });
    expect((await job.events()).filter((type) => type !== 'progress')).toEqual([
      'page',
      'page',
      'error',
      'done',
    ]);
    expect((await job.events()).at(-1)).toBe('done');
  });

  test('a commit that fails part-way leaves nothing behind', async () => {
    const job = await jobIn(await newStore(), [task('/')]);
    const [held] = await job.claim();
    await expect(job.commit(ok(held, [task('/a'), task('/b', { host: null })]))).rejects.toThrow();
    expect(await job.get()).toMatchObject({ total: 1, completed: 0 });
    expect((await job.commit(ok(held))).status).toBe('completed');
  });

  test('a worker that has lost its lease writes nothing, and a report counts once', async () => {
    const job = await jobIn(await newStore(), [task('/'), task('/other')]);
    const [stale] = await job.claim({ limit: 1 });
    await job.commit({ task: stale, outcome: { status: 'queued' } });
    const [fresh] = await job.claim({ limit: 1 });

    expect((await job.commit(ok(stale, [task('/stale')]))).accepted.size).toBe(0);
    expect((await job.commit(ok(fresh), ok(fresh))).accepted.size).toBe(1);
    expect((await job.commit(ok(fresh))).accepted.size).toBe(0);
    expect(await job.get()).toMatchObject({ total: 2, completed: 1 });
  });

  test('racing workers meet the page limit exactly, each page once, on any link graph', async () => {
    const database = await createDatabase();
    const stores = [await openStore(database), await openStore(database)];
    const graphs = fc.array(fc.array(fc.nat(14), { maxLength: 5 }), { minLength: 15, maxLength: 15 });
    await fc.assert(
      fc.asyncProperty(graphs, fc.integer({ min: 1, max: 16 }), async (links, maxResults) => {
        const job = await jobIn(stores[0], [task('0')], { maxResults, concurrency: 4 });
        const work = async ({ jobs }: Store) => {
          for (let status = 'queued'; status !== 'completed'; ) {
            const claim = await jobs.claim(job.id, {
              workerId: 'w',
              limit: 2,
              acceptsSuspect: true,
              roomFor: () => 4,
            });
            const reports = claim.tasks.map((held) =>
              ok(
                held,
                links[Number(held.url)].map((to) => task(`${to}`)),
              ),
            );
            status = (await jobs.commit(job.id, reports)).status;
          }
        };
        await Promise.all([...stores, ...stores].map(work));

        const reachable = new Set([0]);
        for (const page of reachable) for (const to of links[page]) reachable.add(to);
        const results = await job.results();
        expect(new Set(results).size).toBe(results.length);
        expect(results.length).toBe(Math.min(maxResults, reachable.size));
      }),
      { seed: 4, numRuns: 8 },
    );
  });

  test('a duplicate gives its place in the budget back, and every URL left out has a reason', async () => {
    const tasks = ['/a', '/copy', '/target', '/b', '/c', '/beyond'].map((url) => task(url));
    const job = await jobIn(await newStore(), tasks, { maxResults: 2, maxTasks: 5 });
    const [a, copy] = await job.claim();
    await job.commit(
      ok(a, [], { identities: ['/target', 'text'], supersedes: '/target' }),
      ok(copy, [], { identities: ['/copy', 'text'] }),
    );
    const rest = await job.claim();
    expect(urlsOf(rest)).toEqual(['/b']);
    await job.commit(ok(rest[0]));

    expect(await job.results()).toEqual(['/a', '/b']);
    expect(await job.skips()).toEqual([
      '/copy duplicate',
      '/target duplicate',
      '/c max_pages',
      '/beyond max_pages',
    ]);
    expect(await job.get()).toMatchObject({ status: 'completed', total: 2, skipped: 4 });
  });

  test('a URL that one link skipped is queued when another follows it', async () => {
    const skip = { code: 'nofollow', message: '' };
    const job = await jobIn(await newStore(), [task('/'), task('/x', { skip })]);
    await job.commit(ok((await job.claim())[0], [task('/x'), task('/', { skip })]));
    expect(urlsOf(await job.claim())).toEqual(['/x']);
    const { skipped, summary } = await job.get();
    expect([skipped, summary.skips]).toEqual([0, {}]);
  });

  test('shallow tasks go first, deferred ones last, and a levelled job finishes each depth', async () => {
    const store = await newStore();
    const tasks = [task('/later', { deferred: true }), task('/2', { depth: 2 }), task('/1', { depth: 1 })];
    const job = await jobIn(store, tasks);
    const held = await job.claim();
    expect(urlsOf(held)).toEqual(['/1', '/2']);
    expect(await job.claim()).toEqual([]);
    await job.commit(...held.map((one) => ok(one)));
    expect(urlsOf(await job.claim())).toEqual(['/later']);

    const levelled = await jobIn(store, tasks, { levelled: true });
    expect(urlsOf(await levelled.claim())).toEqual(['/1']);
    expect(await levelled.claim()).toEqual([]);
  });

  test('a host at the head of the line gets only its share of the slots', async () => {
    const tasks = ['slow', 'fast'].flatMap((host) =>
      Array.from({ length: 600 }, (_, n) => task(`${host}${n}`, { host })),
    );
    const job = await jobIn(await newStore(), tasks, { concurrency: 4 });
    expect(urlsOf(await job.claim())).toEqual(['slow0', 'slow1', 'fast0', 'fast1']);
  });

  test('a paused job starts nothing, and a cancelled one keeps its pages and takes no more', async () => {
    const store = await newStore();
    const job = await jobIn(store, [task('/a'), task('/b'), task('/c')]);
    const [a, b] = await job.claim({ limit: 2 });
    await store.jobs.pause(job.id);
    await job.commit(ok(a));
    expect(await job.claim()).toEqual([]);

    await store.jobs.cancel(job.id);
    await job.commit(ok(b));
    expect(await job.results()).toEqual(['/a']);
    expect((await job.events()).filter((type) => type !== 'progress')).toEqual(['page', 'done']);
    expect(await store.jobs.sealedOptions(job.id)).toBeUndefined();
    for (const verb of ['cancel', 'pause', 'resume', 'retry'] as const) {
      await expect(store.jobs[verb](job.id)).rejects.toMatchObject({ code: 'conflict' });
    }
  });

  test('a retry redoes only what failed, and secrets go once nothing can run', async () => {
    const database = await createDatabase();
    const store = await openStore(database);
    const sealed = store.vault.seal('typed');
    const job = await jobIn(store, [task('/a', { sealed }), task('/b', { sealed })]);
    const [a, b] = await job.claim();
    await job.commit(failed(a), ok(b));
    expect(await database.query('select url from tasks where sealed is not null')).toEqual([{ url: '/a' }]);

    await store.jobs.retry(job.id);
    const again = await job.claim();
    expect(again.map((held) => [held.url, store.vault.unseal(held.sealed)])).toEqual([['/a', 'typed']]);
    await job.commit(ok(again[0]));

    expect(await job.results()).toEqual(['/b', '/a']);
    expect((await job.events()).indexOf('done')).toBe((await job.events()).length - 1);
    expect(
      await database.query(
        'select 1 from tasks where sealed is not null union select 1 from jobs where sealed is not null',
      ),
    ).toEqual([]);
    await expect(store.jobs.retry(job.id)).rejects.toMatchObject({ code: 'invalid_request' });
  });

  test("a silent worker's tasks and job are abandoned, and a living one's are not", async () => {
    const store = await newStore();
    const workerId = 'of another process';
    await store.leases.renew(workerId);
    const job = await jobIn(store, [task('/')], { ownerId: workerId });
    await job.claim({ workerId });
    expect(await store.leases.abandoned()).toEqual({ tasks: [], jobs: [] });

    await store.leases.renew(workerId, 0);
    expect(await store.leases.abandoned()).toMatchObject({
      tasks: [{ url: '/', jobType: 'test' }],
      jobs: [{ id: job.id }],
    });
  });

  test('a worker whose own process has only slept keeps its tasks', async () => {
    const store = await newStore();
    const workerId = await store.leases.join();
    await (await jobIn(store, [task('/')], { ownerId: workerId })).claim({ workerId });
    await store.leases.renew(workerId, 0);
    expect(await store.leases.abandoned()).toEqual({ tasks: [], jobs: [] });
  });

  test("clients see neither each other's jobs nor each other's cache", async () => {
    const store = await newStore();
    const jobs = [await jobIn(store, []), await jobIn(store, [], { client: 'two' }), await jobIn(store, [])];
    const listed = async (filter = {}) =>
      (await store.jobs.list({ client: 'one', limit: 9, ...filter })).map(({ id }) => id);
    expect(await listed()).toEqual([jobs[2].id, jobs[0].id]);
    expect(await listed({ before: jobs[2].id })).toEqual([jobs[0].id]);
    await expect(store.jobs.get(jobs[1].id, 'one')).rejects.toMatchObject({ code: 'not_found' });

    await store.cache.set('one', 'key', Buffer.from('old'));
    await store.cache.set('one', 'key', Buffer.from('new'));
    expect([await store.cache.get('one', 'key'), await store.cache.get('two', 'key')]).toEqual([
      Buffer.from('new'),
      undefined,
    ]);
  });

  test('large results are read a few at a time', async () => {
    const store = await newStore();
    const job = await jobIn(store, [task('/a'), task('/b'), task('/c')]);
    await job.commit(...(await job.claim()).map((held) => ok(held, [], { result: 'x'.repeat(1_500_000) })));
    const first = await store.history.results(job.id, ALL);
    const second = await store.history.results(job.id, { after: first[1].seq, limit: 9 });
    expect([first.length, second.length]).toEqual([2, 1]);
  });

  test('pruning removes all of an old job, and spares newer and running ones', async () => {
    const database = await createDatabase();
    const store = await openStore(database);
    const old = await jobIn(store, [task('/')]);
    await old.commit(ok((await old.claim())[0], [], { identities: ['text'] }));
    await store.blobs.put(old.id, [{ name: 'page', bytes: new Uint8Array([1]) }]);
    expect(await store.blobs.get(old.id, 'page')).toEqual(Buffer.from([1]));
    await store.cache.set('one', 'key', Buffer.from('old'));
    const running = await jobIn(store, [task('/')]);

    expect(await store.retention.prune(Date.now() - 60_000)).toBe(0);
    expect(await store.retention.prune(Date.now(), 'two')).toBe(0);
    expect(await store.retention.prune(Date.now())).toBe(1);
    const jobIds = ['tasks', 'results', 'events', 'logs', 'identities'].map(
      (table) => `select job_id from ${table}`,
    );
    const left = [...jobIds, 'select id from jobs', 'select folder from blobs', 'select key from cache'].join(
      ' union ',
    );
    expect(await database.query(left)).toEqual([{ job_id: running.id }]);
  });
});

describe('the data folder', () => {
  test('is private, and keeps its secret from one start to the next', async () => {
    const dataDir = join(tempDir(), 'new', 'folder');
    const sealed = (await openStore({ options: { dataDir } })).vault.seal('password');
    expect((await openStore({ options: { dataDir } })).vault.unseal(sealed)).toBe('password');
    for (const name of ['', 'gannet.db', 'secret.key'])
      expect(statSync(join(dataDir, name)).mode & 0o077).toBe(0);

    const { vault } = await openStore({ options: { dataDir, secret: 'another' } });
    expect(() => vault.unseal(sealed)).toThrow(/GANNET_SECRET/);
  });

  test('is refused with a remedy if it is a file, or its database is damaged', async () => {
    await expect(Store.open({ dataDir: tempFile('data', '') })).rejects.toThrow(/--data or GANNET_DATA_DIR/);
    const dataDir = tempDir();
    writeFileSync(join(dataDir, 'gannet.db'), 'These are not the bytes of a database.'.repeat(200));
    await expect(Store.open({ dataDir })).rejects.toThrow(/damaged/);
  });

  test('shrinks when jobs are pruned', async () => {
    const dataDir = tempDir();
    const store = await openStore({ options: { dataDir } });
    await store.blobs.put((await jobIn(store, [])).id, [{ name: 'page', bytes: Buffer.alloc(8_000_000) }]);
    await store.retention.prune(Date.now());
    const sizes = ['gannet.db', 'gannet.db-wal'].map((name) => statSync(join(dataDir, name)).size);
    expect(sizes[0] + sizes[1]).toBeLessThan(500_000);
  });
});
