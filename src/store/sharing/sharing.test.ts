import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { range } from '../../../test/support/crawl.js';
import { startPostgres } from '../../../test/support/services.js';
import { openStore } from '../../../test/support/store.js';
import { Pacer } from '../../net/index.js';
import type { NewJob, NewTask, Report, Store, Task } from '../index.js';

const postgres = await startPostgres({ shared_preload_libraries: 'pg_stat_statements', autovacuum: 'off' });
afterAll(() => postgres.stop());
afterEach(() => vi.useRealTimers());

const HOUR_MS = 3_600_000;
const ERROR = { code: 'http_error', message: 'It broke.', retryable: false } as const;

async function twoNodes() {
  const database = await postgres.createDatabase();
  return { database, one: await openStore(database), other: await openStore(database) };
}

const task = (n: number, host = 'a'): NewTask => ({
  key: `${n}`,
  kind: 'page',
  url: `/${n}`,
  host,
  depth: 0,
});
const ok = (held: Task, discovered: NewTask[] = [], more = {}): Report => ({
  task: held,
  outcome: { status: 'ok', result: held.url, ...more },
  discovered,
});

async function create(store: Store, tasks: NewTask[], more: Partial<NewJob> = {}) {
  const job = { client: 'ada', type: 'test', priority: 0, concurrency: 8, fingerprint: 'f', options: {} };
  return (await store.jobs.create({ ...job, sealed: store.vault.seal(''), tasks, ...more })).id;
}

async function claim(store: Store, id: string, request = {}) {
  const roomFor = (_host: string, share: number) => share;
  return (await store.jobs.claim(id, { workerId: 'w', limit: 8, acceptsSuspect: true, roomFor, ...request }))
    .tasks;
}

function setMachineClock(offMs: number) {
  vi.useFakeTimers({ toFake: ['Date'], now: vi.getRealSystemTime() + offMs });
}

test('a machine whose clock is fast keeps to the pace, the pauses and the locks of one that is slow', async () => {
  const { one, other } = await twoNodes();
  const [slow, fast] = [new Pacer(one.paces), new Pacer(other.paces)];
  const session = { client: 'ada', name: 'shop' };
  setMachineClock(-HOUR_MS);
  expect(await slow.tryTurn('paced', { delayMs: 300_000 })).toBe(0);
  await slow.record('paused', { statusCode: 429, retryAfterMs: 300_000 });
  expect(await one.sessions.lock(session, 'slow', 300_000)).toBe(true);

  setMachineClock(HOUR_MS);
  expect(await fast.tryTurn('paced', { delayMs: 300_000 })).toBeCloseTo(300_000, -5);
  expect(await fast.tryTurn('paused', { delayMs: 0 })).toBeCloseTo(300_000, -5);
  expect(await other.sessions.lock(session, 'fast', 300_000)).toBe(false);
  const { createdAt } = await other.jobs.get(await create(other, [task(1)]));
  expect(Date.parse(createdAt)).toBeCloseTo(vi.getRealSystemTime(), -5);
});

test('of many that ask for a turn together, one gets it', async () => {
  const { one, other } = await twoNodes();
  const pacers = [new Pacer(one.paces), new Pacer(other.paces)];
  for (const host of ['a', 'b', 'c']) {
    const turns = pacers.flatMap((pacer) => range(5).map(() => pacer.tryTurn(host, { delayMs: HOUR_MS })));
    expect((await Promise.all(turns)).filter((waitMs) => waitMs === 0)).toHaveLength(1);
  }
});

test('a claim passes over the hosts that other workers have just visited, or have their share of', async () => {
  const { one, other } = await twoNodes();
  const hosts = ['visited', 'slow', 'free'];
  const id = await create(
    one,
    range(30).map((n) => task(n, hosts[Math.floor((n - 1) / 10)])),
    { concurrency: 6 },
  );
  await new Pacer(one.paces).tryTurn('visited', { delayMs: HOUR_MS });
  await claim(one, id, {
    workerId: 'one',
    roomFor: (host: string, share: number) => (host === 'slow' ? share : 0),
  });

  const pacer = new Pacer(other.paces);
  const roomFor = (host: string, share: number) =>
    pacer.readyInMs(host, { delayMs: HOUR_MS }) > 0 ? 0 : share;
  expect((await claim(other, id, { roomFor })).map(({ host }) => host)).toEqual(['free', 'free']);
});

test('workers that claim, commit, submit and cancel at once lose nothing, and never deadlock', async () => {
  const { one, other } = await twoNodes();
  await one.clients.put('ada', { concurrency: 12 });
  const clients = ['ada', 'ada', 'local', 'local'];
  const ids = await Promise.all(clients.map((client) => create(one, [task(1)], { client, maxResults: 40 })));
  const reportOn = (held: Task): Report => {
    const n = Number(held.url.slice(1));
    const links = range(4).map((step) => task(2 * n + step, `host ${step}`));
    if (n % 5 > 0) return ok(held, links, { identities: [`content ${n}`] });
    const error = { ...ERROR, code: n % 2 ? ERROR.code : 'timeout' } as const;
    return { task: held, outcome: { status: 'failed', result: held.url, error } };
  };
  const work = async (store: Store, workerId: string) => {
    for (let open = ids; open.length > 0; open = await store.jobs.waiting(10)) {
      for (const id of open.filter((id) => ids.includes(id)))
        await store.jobs.commit(id, (await claim(store, id, { workerId, limit: 2 })).map(reportOn));
    }
  };
  const meddle = async (store: Store, client: string) => {
    for (const n of range(8)) await store.jobs.cancel(await create(store, [task(n)], { client }));
  };
  await Promise.all([
    ...range(8).map((n) => work(n % 2 ? one : other, `worker ${n}`)),
    ...clients.map((client, index) => meddle(index % 2 ? one : other, client)),
  ]);
  for (const id of ids) {
    const results = await one.history.results(id, { after: 0, limit: 100 });
    expect(new Set(results.map(({ result }) => result)).size).toBe(40);
    const { status, completed, failed } = await one.jobs.get(id);
    expect([status, completed + failed]).toEqual(['completed', 40]);
  }
  const { pages, failedPages } = await one.clients.usage({ client: 'ada' });
  expect(pages + failedPages).toBe(80);
});

test('the work for a page does not grow with a job that is newer than the statistics', async () => {
  const database = await postgres.createDatabase();
  const store = await openStore(database);
  const line = range(6000).map((n) => task(n, `host ${Math.floor(n / 2001)}`));
  await store.jobs.cancel(await create(store, line));
  await database.query('vacuum analyze');
  const id = await create(store, line);
  await database.query('create extension pg_stat_statements; select pg_stat_statements_reset()');

  const roomFor = (host: string, share: number) => (host === 'host 2' ? share : 0);
  const [held] = await claim(store, id, { roomFor });
  await store.jobs.commit(id, [ok(held as Task, [task(1), task(7000)], { supersedes: '2' })]);
  const worst = await database.query(`select query from pg_stat_statements
    where shared_blks_hit + shared_blks_read > 60 * calls and query like '%tasks%'`);
  expect(worst).toEqual([]);
});
