import { GannetError } from '../../core/index.js';
import { type DueSchedule, type Firing, hasEnded, type Job } from '../../store/index.js';
import type { Engine } from '../engine/engine.js';
import { nextRunAfter } from './cron.js';
import type { ScheduleRequest } from './schema.js';

const FIRED_AT_ONCE = 100;

const OVERLAP = { code: 'overlap', message: 'The run before had not ended.' };
const SHUT_OUT = {
  code: 'keys_revoked',
  message: 'Its client has no key left that may submit. Give it a new one.',
};

/** Starts the schedule's job, as its client and under that client's limits. */
export async function fire(engine: Engine, firing: Firing): Promise<Job> {
  const { store, notices } = engine.context;
  const { sealed, ...caller } = await store.schedules.jobOf(firing.scheduleId);
  const { type, ...request } = store.vault.unseal<ScheduleRequest['job']>(sealed);
  const job = await (await engine.prepare(caller, type, request, { firing }))();
  notices.commanded(job.id);
  return job;
}

/** Fires the schedules whose time has come. Times that were missed while no worker ran give one run in all. */
export async function fireDue(engine: Engine): Promise<boolean> {
  let fired = 0;
  for (const schedule of await engine.context.store.schedules.due(FIRED_AT_ONCE))
    if (await tick(engine, schedule)) fired++;
  return fired === FIRED_AT_ONCE;
}

/** Returns false where the run before is still being compared, which the tick waits for. */
async function tick(
  engine: Engine,
  { id, client, settings, dueAt, now, open }: DueSchedule,
): Promise<boolean> {
  const { schedules, comparisons, keys } = engine.context.store;
  if (open?.jobStatus && hasEnded(open.jobStatus)) return false;
  const firing = { scheduleId: id, tick: { dueAt, nextRunAt: nextRunAfter(settings, now) } };
  if (open?.jobStatus || (await keys.isShutOut(client))) {
    await schedules.miss(firing, 'skipped', open?.jobStatus ? OVERLAP : SHUT_OUT);
    return true;
  }
  if (open) await comparisons.settle({ scheduleId: id, runId: open.id }, 'cancelled', false);
  try {
    await fire(engine, firing);
  } catch (error) {
    // A fault of ours leaves the tick due, to be tried again. A refusal is the tick's outcome.
    if (!(error instanceof GannetError) || (error.code === 'storage_failed' && error.retryable)) throw error;
    await schedules.miss(firing, 'failed', { code: error.code, message: error.message });
  }
  return true;
}
