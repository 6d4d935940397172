// The job engine on a real database, with a job type that does as the test says.
import { expect, onTestFinished, vi } from 'vitest';
import { silentLogger } from '../../src/core/index.js';
import { Engine } from '../../src/jobs/engine/engine.js';
import type { JobPlan, JobType, PlannedTask, Runner } from '../../src/jobs/engine/job-type.js';
import { Notices } from '../../src/jobs/engine/notices.js';
import { Routing } from '../../src/net/index.js';
import { clusterOf, openStore, type TestDatabase } from './store.js';

export const NEVER = new Promise<never>(() => undefined);
export const until = (check: () => unknown) => vi.waitFor(check, { timeout: 30_000, interval: 10 });

export const tasksOf = (host: string, count: number, more: Partial<PlannedTask> = {}) =>
  Array.from({ length: count }, (_, n) => ({
    key: `${host}${n}`,
    url: `${host}${n}`,
    kind: 'page',
    host,
    depth: 0,
    ...more,
  }));

/** An engine with one job type, whose tasks do `work` and then succeed. */
export async function openEngine(
  database: TestDatabase,
  work: (url: string) => unknown = () => undefined,
  runner: Partial<Runner> = {},
) {
  const store = await openStore(database);
  const started: string[] = [];
  const type: JobType = {
    plan: (plan) => ({
      priority: 0,
      concurrency: 4,
      settings: {},
      shown: {},
      identity: 0,
      ...(plan as JobPlan<object>),
    }),
    open: () => ({
      run: async ({ url }) => {
        started.push(url);
        await work(url);
        return { outcome: { status: 'ok', result: url } };
      },
      deadlineMs: () => 60_000,
      readyInMs: () => 0,
      close: async () => undefined,
      ...runner,
    }),
    failure: (url, { code }) => `${url} ${code}`,
  };
  const context = {
    store,
    types: new Map([['test', async () => type]]),
    notices: new Notices(),
    routing: new Routing(),
    logger: silentLogger,
  };
  const engine = new Engine(context, 30, 0, clusterOf(database, context));
  onTestFinished(() => engine.stop());
  const submit = async (tasks: PlannedTask[], more = {}) => {
    const { id } = await (await engine.prepare({ client: 'client' }, 'test', { tasks, ...more }))();
    engine.context.notices.commanded(id);
    return id;
  };
  const reaches = (id: string, state: object) =>
    until(async () => expect(await store.jobs.get(id)).toMatchObject(state));
  const results = async (id: string) => {
    await reaches(id, { status: 'completed' });
    return (await store.history.results(id, { after: 0, limit: 1000 })).map(({ result }) => result).sort();
  };
  /** Claims what it can for a worker that is then found dead. */
  const crash = async (id: string, limit = 9) => {
    const { tasks } = await store.jobs.claim(id, {
      workerId: 'dead',
      limit,
      acceptsSuspect: true,
      roomFor: () => 9,
    });
    await engine.recover();
    return tasks.map(({ url }) => url);
  };
  return { database, engine, store, started, submit, reaches, results, crash };
}
