// How a job passes from one status to another.
import { sql } from 'kysely';
import { type ErrorInfo, GannetError } from '../../core/index.js';
import { isHalted, isQueued } from './claim.js';
import { OVER_BUDGET } from './frontier.js';
import type { Ledger } from './ledger.js';
import { hasEnded } from './records.js';

/** Ends the job if nothing is left to do, and returns whether it did. */
export async function settle(ledger: Ledger): Promise<boolean> {
  const { job } = ledger;
  if (job.running === 0 && isHalted(job)) {
    await fail(ledger, JSON.parse(job.error));
    return true;
  }
  const hasAllResults = job.completed + job.failed >= (job.max_results ?? Infinity);
  if (job.running > 0 || (job.queued > 0 && !hasAllResults)) return false;
  if (job.queued > 0) await skipTheRest(ledger);
  // A job with failures can run again, and keeps its secrets for that.
  if (job.failed === 0) job.sealed = null;
  if (job.completed > 0) job.error = null;
  if (job.error) ledger.end('failed', JSON.parse(job.error).message);
  else
    ledger.end(
      'completed',
      `Ended: ${job.completed} completed, ${job.failed} failed, ${job.skipped} skipped.`,
    );
  return true;
}

async function skipTheRest(ledger: Ledger): Promise<void> {
  const { job } = ledger;
  await ledger.sql
    .updateTable('tasks')
    .set({ status: 'skipped', reason: JSON.stringify(OVER_BUDGET), sealed: null })
    .where('job_id', '=', job.id)
    .where(isQueued)
    .execute();
  ledger.count('skips', OVER_BUDGET.code, job.queued);
  job.skipped += job.queued;
  job.queued = 0;
}

/** No more tasks start. Those that are running may finish. */
export async function pause(ledger: Ledger): Promise<void> {
  refuseIfEnded(ledger, 'paused');
  if (ledger.job.status !== 'paused') ledger.setStatus('paused', 'Paused.');
}

/** Puts the job back in line, for the worker `ownerId` alone or else for any. */
export async function resume(ledger: Ledger, ownerId: string | undefined): Promise<void> {
  const { job } = ledger;
  refuseIfEnded(ledger, 'resumed');
  if (ownerId && (job.owner_id || job.status !== 'paused')) {
    throw new GannetError(
      'conflict',
      `Job ${job.id} is already running elsewhere. Let it finish, or pause it first.`,
    );
  }
  if (job.status !== 'paused') return;
  job.owner_id = ownerId ?? job.owner_id;
  ledger.setStatus('queued', 'Resumed.');
}

/** The job's one worker has stopped, so it waits to be resumed. */
export async function disown(ledger: Ledger, ownerId: string): Promise<void> {
  if (ledger.job.owner_id !== ownerId) return;
  ledger.job.owner_id = null;
  if (ledger.job.status !== 'paused')
    ledger.setStatus('paused', 'Paused, as the process that ran it stopped.');
}

export async function cancel(ledger: Ledger): Promise<void> {
  refuseIfEnded(ledger, 'cancelled');
  await dropOpenTasks(ledger);
  await ledger.sql
    .updateTable('tasks')
    .set({ sealed: null })
    .where('job_id', '=', ledger.job.id)
    .where('sealed', 'is not', null)
    .execute();
  ledger.job.sealed = null;
  ledger.end('cancelled', 'Cancelled.');
}

/** Ends a job that cannot run at all. A retry takes it up where it stopped. */
export async function fail(ledger: Ledger, error: ErrorInfo): Promise<void> {
  if (hasEnded(ledger.job.status)) return;
  await dropOpenTasks(ledger);
  ledger.job.error = JSON.stringify(error);
  ledger.end('failed', error.message);
}

async function dropOpenTasks({ sql, job }: Ledger): Promise<void> {
  await sql
    .updateTable('tasks')
    .set({ status: 'cancelled', worker_id: null })
    .where('job_id', '=', job.id)
    .where('status', 'in', ['queued', 'running'])
    .execute();
  Object.assign(job, { cancelled: job.queued + job.running, queued: 0, running: 0 });
}

/** Queues an ended job's failed tasks again, and drops their results. */
export async function retry(ledger: Ledger, ownerId: string | undefined): Promise<void> {
  const { job } = ledger;
  if (job.status !== 'completed' && job.status !== 'failed') {
    const remedy = job.status === 'cancelled' ? 'Start a new job.' : 'Let it run to its end first.';
    throw new GannetError('conflict', `Job ${job.id} is ${job.status}, so it cannot be retried. ${remedy}`);
  }
  const count = job.failed + job.cancelled;
  if (count === 0) throw new GannetError('invalid_request', `Job ${job.id} has no failed items to retry.`);
  await ledger.sql
    .updateTable('tasks')
    .set({ status: 'queued', reason: null, retries: 0, crashes: 0 })
    .where('job_id', '=', job.id)
    .where('status', 'in', ['failed', 'cancelled'])
    .execute();
  await ledger.sql
    .deleteFrom('results')
    .where('job_id', '=', job.id)
    .where(sql<boolean>`status = 'failed'`)
    .execute();
  // A replay must not stop at an end that no longer is one.
  await ledger.sql
    .deleteFrom('events')
    .where('job_id', '=', job.id)
    .where('seq', '=', job.last_event)
    .execute();
  ledger.tallies.errors = {};
  Object.assign(job, {
    queued: count,
    failed: 0,
    cancelled: 0,
    error: null,
    started_at: null,
    finished_at: null,
  });
  job.owner_id = ownerId ?? null;
  ledger.setStatus('queued', `Queued ${count} failed items again.`);
}

function refuseIfEnded({ job }: Ledger, verb: string): void {
  if (!hasEnded(job.status)) return;
  throw new GannetError('conflict', `Job ${job.id} has ended as ${job.status}, so it cannot be ${verb}.`);
}
