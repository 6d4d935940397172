// A schedule fires by moving its own `next_run_at` on. Of processes that try together, the database lets one succeed.
import { GannetError } from '../../core/index.js';
import type { Sql } from '../database.js';
import { type Reason, sortableId } from '../jobs/records.js';
import type { RunRow } from '../tables/operations.js';
import { publish } from '../webhooks/publish.js';
import { runOf } from './records.js';

export type Tick = { dueAt: number; nextRunAt: number | null };

/** A run that is asked for by hand has no `tick`. */
export type Firing = { scheduleId: string; tick?: Tick };

/** Call it in the transaction that makes the job, which it undoes if the schedule may not fire. */
export async function startRun(
  transaction: Sql,
  { scheduleId, tick }: Firing,
  jobId: string,
  now: number,
): Promise<void> {
  const run: RunRow = { ...rowOf(scheduleId, tick, now), job_id: jobId };
  let opening = transaction
    .updateTable('schedules')
    .set({ open_run: run.id })
    .where('id', '=', scheduleId)
    .where('open_run', 'is', null);
  if (tick) opening = opening.set({ next_run_at: tick.nextRunAt }).where('next_run_at', '=', tick.dueAt);
  if ((await opening.executeTakeFirst()).numUpdatedRows === 0n)
    throw new GannetError(
      'conflict',
      "The schedule's last run has not ended. Wait for it, or cancel its job.",
    );
  await transaction.insertInto('schedule_runs').values(run).execute();
}

/** Records that a tick started no job, unless another process has dealt with that tick. */
export async function missRun(
  transaction: Sql,
  { scheduleId, tick }: Required<Firing>,
  status: 'skipped' | 'failed',
  reason: Reason,
  now: number,
): Promise<void> {
  const schedule = await transaction
    .updateTable('schedules')
    .set({ next_run_at: tick.nextRunAt })
    .where('id', '=', scheduleId)
    .where('next_run_at', '=', tick.dueAt)
    .returning('client_id')
    .executeTakeFirst();
  if (!schedule) return;
  const run: RunRow = { ...rowOf(scheduleId, tick, now), status, reason: JSON.stringify(reason) };
  await transaction.insertInto('schedule_runs').values(run).execute();
  if (status === 'failed')
    await publish(transaction, { client: schedule.client_id, scheduleId, at: now }, [
      { type: 'schedule.failed', data: () => runOf(run) },
    ]);
}

function rowOf(scheduleId: string, tick: Tick | undefined, now: number): RunRow {
  return {
    id: sortableId('run', now),
    schedule_id: scheduleId,
    job_id: null,
    status: 'running',
    due_at: tick?.dueAt ?? null,
    reason: null,
    changes: null,
    created_at: now,
  };
}
