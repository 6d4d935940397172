// Several engines on one PostgreSQL, each with its own connections, as on several machines.
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { NEVER, openEngine, tasksOf, until } from '../../../test/support/engine.js';
import { engineBackends, type TestDatabase } from '../../../test/support/store.js';
import { Broker } from './broker.js';

/** A worker that finds nothing by looking in the database, so that all it does has come by a ticket or a call. */
async function blindWorker(database: TestDatabase, slots: number, work?: (url: string) => unknown) {
  const node = await openEngine(database, work);
  vi.spyOn(node.store.backlog, 'shortHanded').mockResolvedValue([]);
  return { ...node, shift: await node.engine.serve(slots) };
}

describe.each(engineBackends().slice(1))('on $name', ({ createDatabase }) => {
  test('the queue hands a job to a worker that has room, past one that is full', async () => {
    const database = await createDatabase();
    const work = (url: string) => url.startsWith('long') && NEVER;
    const [api, full] = await Promise.all([openEngine(database), blindWorker(database, 1, work)]);
    await api.submit(tasksOf('long', 1), { concurrency: 1 });
    await until(() => expect(full.started).toEqual(['long0']));
    const idle = await blindWorker(database, 1, work);
    for (const host of 'abcd') await api.results(await api.submit(tasksOf(host, 1), { concurrency: 1 }));
    expect(idle.started).toEqual(['a0', 'b0', 'c0', 'd0']);
  });

  test('a worker that joins late gets its share of a job that another could run alone', async () => {
    const database = await createDatabase();
    const ends: (() => void)[] = [];
    const first = await blindWorker(database, 64, () => new Promise<void>((end) => ends.push(end)));
    await first.submit(tasksOf('a', 1000), { concurrency: 8 });
    await until(() => expect(ends).toHaveLength(8));
    const late = await blindWorker(database, 64, () => NEVER);
    await until(() => {
      for (const end of ends.splice(4)) end();
      expect(late.started).toHaveLength(4);
    });
    expect(ends).toHaveLength(4);
  });

  test('unequal workers fill every place of a job', async () => {
    const database = await createDatabase();
    const [small, large] = await Promise.all(
      [1, 64].map((slots) => blindWorker(database, slots, () => NEVER)),
    );
    await small.reaches(await small.submit(tasksOf('a', 20), { concurrency: 10 }), { status: 'processing' });
    await until(() => expect(small.started.length + large.started.length).toBe(10));
  });

  test('workers that are all full use one ticket for each job, and few claims for each task', async () => {
    const database = await createDatabase();
    const tickets = vi.spyOn(Broker.prototype, 'add');
    onTestFinished(() => tickets.mockRestore());
    const nodes = await Promise.all([1, 2, 3].map(() => openEngine(database, () => sleep(30))));
    const claims = nodes.map(({ store }) => vi.spyOn(store.jobs, 'claim'));
    await Promise.all(nodes.map(({ engine }) => engine.serve(2)));
    const [{ submit, results }] = nodes;
    const ids = await Promise.all([...'abcdef'].map((host) => submit(tasksOf(host, 8), { concurrency: 3 })));
    for (const id of ids) await results(id);
    expect(tickets.mock.calls.flat(2)).toHaveLength(6);
    expect(claims.flatMap(({ mock }) => mock.calls).length).toBeLessThan(2 * 6 * 8);
    for (const { started } of nodes) expect(started.length).toBeGreaterThan(0);
  });

  test('what a worker hands back goes through the queue to another', async () => {
    const database = await createDatabase();
    const leaving = await blindWorker(database, 1, () => NEVER);
    const id = await leaving.submit(tasksOf('a', 1), { concurrency: 1 });
    await until(() => expect(leaving.started).toEqual(['a0']));
    const staying = await blindWorker(database, 1);
    leaving.shift.stop();
    expect(await staying.results(id)).toEqual(['a0']);
  });

  test('a job whose ticket was lost is found in the database', async () => {
    const { engine, submit, results } = await openEngine(await createDatabase());
    await engine.serve(1);
    await results(await submit(tasksOf('a', 1)));
    const unannounced = await (
      await engine.prepare({ client: 'client' }, 'test', { tasks: tasksOf('b', 1) })
    )();
    expect(await results(unannounced.id)).toEqual(['b0']);
  });

  test("a node hears of another's progress and commands, also after its connections were cut", async () => {
    const database = await createDatabase();
    const [one, other] = await Promise.all([openEngine(database), openEngine(database)]);
    const heard: string[] = [];
    other.engine.context.notices.onCommand((jobId) => heard.push(`command ${jobId}`));
    other.engine.context.notices.onProgress('job_b', () => heard.push('progress job_b'));
    const isHeard = () =>
      until(() => {
        one.engine.context.notices.commanded('job_a');
        one.engine.context.notices.progressed('job_b');
        expect(new Set(heard)).toEqual(new Set(['command job_a', 'progress job_b']));
      });
    await isHeard();
    await database.query(
      'select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = current_database() and pid != pg_backend_pid()',
    );
    heard.length = 0;
    await isHeard();
  });
});
