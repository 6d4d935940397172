import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { NEVER, openEngine, tasksOf, until } from '../../../test/support/engine.js';
import { engineBackends } from '../../../test/support/store.js';
import { silentLogger } from '../../core/index.js';
import { MAX_CRASHES } from '../../store/index.js';
import type { Runner } from './job-type.js';

describe.each(engineBackends())('on $name', ({ createDatabase }) => {
  const setUp = async (work?: (url: string) => unknown, runner?: Partial<Runner>) =>
    openEngine(await createDatabase(), work, runner);

  test('a task that throws or never ends fails alone', async () => {
    const work = (url: string) => (url === 'a0' ? NEVER : url === 'a1' && Promise.reject(new Error('bug')));
    const { engine, submit, results } = await setUp(work, {
      deadlineMs: ({ url }) => (url === 'a0' ? 50 : 60_000),
    });
    await engine.serve(1);
    expect(await results(await submit(tasksOf('a', 3)))).toEqual(['a0 timeout', 'a1 internal_error', 'a2']);
  });

  test('a huge job does not starve a small one that comes later', async () => {
    const { engine, submit, results, started } = await setUp(() => sleep(20));
    await engine.serve(2);
    await submit(tasksOf('huge', 3000));
    await until(() => expect(started.length).toBeGreaterThan(2));
    await results(await submit(tasksOf('small', 5)));
    expect(started.indexOf('small4') - started.indexOf('small0')).toBeLessThan(20);
  });

  test('an urgent job gets more of the slots, but not all', async () => {
    const { engine, submit, started } = await setUp(() => NEVER);
    await submit(tasksOf('normal', 20), { concurrency: 20 });
    await submit(tasksOf('urgent', 20), { concurrency: 20, priority: 2 });
    await engine.serve(10);
    await until(() => expect(started).toHaveLength(10));
    expect(started.filter((url) => url.startsWith('urgent'))).toHaveLength(8);
  });

  test('hosts that hang or are paused do not hold up the others', async () => {
    const readyInMs = (host: string) => (host === 'paused' ? 60_000 : 0);
    const { engine, submit, reaches, started } = await setUp((url) => url.startsWith('hung') && NEVER, {
      readyInMs,
    });
    await engine.serve(9);
    await reaches(await submit([...tasksOf('hung', 50), ...tasksOf('paused', 50), ...tasksOf('quick', 20)]), {
      completed: 20,
    });
    expect(started.filter((url) => url.startsWith('paused'))).toEqual([]);
  });

  test('two workers share a job, within its concurrency, and run each task once', async () => {
    let running = 0;
    let most = 0;
    const { engine, submit, results, started } = await setUp(async () => {
      most = Math.max(most, ++running);
      await sleep(2);
      running--;
    });
    await Promise.all([engine.serve(3), engine.serve(3)]);
    expect(await results(await submit(tasksOf('a', 60)))).toHaveLength(60);
    expect(started).toHaveLength(60);
    expect(most).toBeLessThanOrEqual(4);
  });

  test('after a crash, reading is repeated and acting is not', async () => {
    const { engine, submit, results, crash, started } = await setUp();
    const id = await submit([...tasksOf('read', 1), ...tasksOf('act', 1, { repeatable: false })]);
    await crash(id);
    await engine.serve(4);
    expect(await results(id)).toEqual(['act0 interrupted', 'read0']);
    expect(started).toEqual(['read0']);
  });

  test('a task that crashes its worker every time fails, and its neighbours do not', async () => {
    const { engine, submit, results, crash } = await setUp();
    const id = await submit(tasksOf('a', 3));
    const victims = [];
    for (let crashes = 0; crashes < MAX_CRASHES; crashes++) victims.push((await crash(id)).join());
    expect(victims).toEqual(['a0,a1,a2', 'a0,a1,a2', 'a0', 'a0', 'a0']);
    await engine.serve(4);
    expect(await results(id)).toEqual(['a0 interrupted', 'a1', 'a2']);
  });

  test('a worker that stops hands reading back at once, and gives acting time to finish', async () => {
    let finish: () => void;
    const finishing = new Promise<void>((resolve) => {
      finish = resolve;
    });
    const { engine, store, submit, started } = await setUp((url) => (url === 'act0' ? finishing : NEVER));
    const id = await submit([...tasksOf('read', 1), ...tasksOf('act', 2, { repeatable: false })]);
    const shift = await engine.serve(4);
    await until(() => expect(started).toHaveLength(3));
    shift.stop(200);
    await sleep(20).then(finish);
    await shift.ended;
    const items = await store.history.items(id, { after: 0, limit: 9 });
    expect(items.map(({ status, reason }) => reason?.code ?? status)).toEqual([
      'queued',
      'ok',
      'interrupted',
    ]);
  });

  test('a server leaves alone the job of a process that runs only its own', async () => {
    const { engine, store, submit, results, started } = await setUp((url) => url.startsWith('own') && NEVER);
    await engine.serve(4);
    const { job, shift } = await engine.runAlone(
      await engine.prepare({ client: 'client' }, 'test', { tasks: tasksOf('own', 2), concurrency: 1 }),
    );
    await until(() => expect(started).toEqual(['own0']));
    shift.stop();
    await shift.ended;
    await results(await submit(tasksOf('shared', 1)));
    expect(started).toEqual(['own0', 'shared0']);
    expect((await store.jobs.get(job.id)).status).toBe('paused');
  });

  test('a server rides out a database that fails for a while, and repeats nothing', async () => {
    const { database, engine, submit, results, started } = await setUp();
    const errors = vi.spyOn(silentLogger, 'error');
    onTestFinished(() => errors.mockRestore());
    const id = await submit(tasksOf('a', 8, { repeatable: false }));
    await database.query('alter table results rename to away');
    await engine.serve(4);
    await until(() => expect(errors).toHaveBeenCalled());
    await database.query('alter table away rename to results');
    expect(await results(id)).toEqual(tasksOf('a', 8).map(({ url }) => url));
    expect(started).toHaveLength(8);
  });

  test('a job that cannot be opened fails with the reason, and holds up no other', async () => {
    const { database, engine, submit, results, reaches } = await setUp();
    const broken = await submit(tasksOf('a', 1));
    await database.query("update jobs set type = 'unheard'");
    await engine.serve(1);
    expect(await results(await submit(tasksOf('b', 1)))).toEqual(['b0']);
    await reaches(broken, { status: 'failed', error: { message: expect.stringContaining('unheard') } });
  });
});
