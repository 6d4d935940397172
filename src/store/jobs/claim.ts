import { sql } from 'kysely';
import { SUSPECT_AFTER_CRASHES } from '../limits.js';
import { HALTING_CODES } from '../schema.js';
import type { PaceTable } from '../sharing/paces.js';
import type { JobRow } from '../tables/index.js';
import type { Ledger } from './ledger.js';
import type { Task } from './records.js';
import { type ClaimRequest, Selection } from './selection.js';

export { isQueued, isRunning } from './selection.js';

/**
 * Leases the next tasks, shallowest first. What is running counts against the job's limit on
 * results, so the limit is never overshot, and a task that ends as skipped gives its place back.
 */
export async function claimTasks(ledger: Ledger, request: ClaimRequest, paces?: PaceTable): Promise<Task[]> {
  const { job } = ledger;
  const limit = Math.min(request.limit, roomIn(job));
  if (limit <= 0) return [];

  const chosen = await new Selection(ledger, { ...request, limit }, paces).make();
  if (chosen.length === 0) return [];
  await ledger.sql
    .updateTable('tasks')
    .set({ status: 'running', worker_id: request.workerId, lease: sql`lease + 1` })
    .where('job_id', '=', job.id)
    .where(
      'seq',
      'in',
      chosen.map(({ seq }) => seq),
    )
    .execute();
  job.queued -= chosen.length;
  job.running += chosen.length;
  if (job.status === 'queued') ledger.setStatus('processing', 'Started.');
  return chosen.map(({ crashes, repeatable, input, sealed, lease, rank, ...task }) => ({
    ...task,
    input: input === null ? undefined : JSON.parse(input),
    sealed: sealed ?? undefined,
    repeatable: repeatable === 1,
    lease: lease + 1,
    suspect: crashes >= SUSPECT_AFTER_CRASHES,
  }));
}

/** How many more of the job's tasks may start, as far as its own row tells. */
function roomIn(job: JobRow): number {
  if ((job.status !== 'queued' && job.status !== 'processing') || isHalted(job)) return 0;
  const resultsLeft = (job.max_results ?? Infinity) - job.completed - job.failed;
  return Math.min(job.queued, Math.min(job.concurrency, resultsLeft) - job.running);
}

/** Such a job starts no more tasks, and fails once those that are running have ended. */
export function isHalted(job: JobRow): job is JobRow & { error: string } {
  return job.error !== null && HALTING_CODES.includes(JSON.parse(job.error).code);
}
