import type { Insertable } from 'kysely';
import { chunksOf, storable } from '../database.js';
import { MAX_SKIPS_LISTED } from '../limits.js';
import { digestOf } from '../sql/digest.js';
import { DEFERRED_RANK, type Tables, type TaskRow } from '../tables/index.js';
import type { Ledger } from './ledger.js';
import type { NewTask, Reason } from './records.js';

export const OVER_BUDGET: Reason = {
  code: 'max_pages',
  message: 'The job had reached its page limit. Raise maxPages to go further.',
};

type Known = Pick<TaskRow, 'key' | 'seq' | 'status' | 'lease' | 'reason'>;

/** Adds the tasks that the job does not have yet, as queued or as skipped. */
export async function addTasks(ledger: Ledger, tasks: readonly NewTask[]): Promise<void> {
  for (const chunk of chunksOf(tasks)) {
    const byKey = firstOfEachKey(chunk);
    const known = await lookUp(ledger, byKey);
    const rows: Insertable<Tables['tasks']>[] = [];
    for (const [key, task] of byKey) {
      const skip = task.skip ?? (isFull(ledger) ? OVER_BUDGET : undefined);
      const earlier = known.get(key);
      if (earlier) {
        if (skip || !wasPassedOver(earlier)) continue;
        await forgetSkip(ledger, earlier);
      }
      if (countTask(ledger, skip)) rows.push(rowOf(ledger, key, task, skip));
    }
    if (rows.length > 0) await ledger.sql.insertInto('tasks').values(rows).execute();
  }
}

export function isFull({ job }: Ledger): boolean {
  return job.max_tasks !== null && job.admitted >= job.max_tasks;
}

/** One link may be skipped, say as nofollow, and another to the same page be followed. */
function firstOfEachKey(tasks: NewTask[]): Map<string, NewTask> {
  const byKey = new Map<string, NewTask>();
  for (const task of tasks) {
    const key = digestOf(task.key);
    const first = byKey.get(key);
    if (!first || (first.skip && !task.skip)) byKey.set(key, task);
  }
  return byKey;
}

/** Finds the tasks that exist, and drops from `byKey` the pages that a redirect has already brought in. */
async function lookUp({ sql, job }: Ledger, byKey: Map<string, NewTask>): Promise<Map<string, Known>> {
  const keys = [...byKey.keys()];
  const returned = await sql
    .selectFrom('identities')
    .select('key')
    .where('job_id', '=', job.id)
    .where('key', 'in', keys)
    .execute();
  for (const { key } of returned) byKey.delete(key);
  const known = await sql
    .selectFrom('tasks')
    .select(['key', 'seq', 'status', 'lease', 'reason'])
    .where('job_id', '=', job.id)
    .where('key', 'in', keys)
    .execute();
  return new Map(known.map((task) => [task.key, task]));
}

const wasPassedOver = (task: Known): boolean => task.status === 'skipped' && task.lease === 0;

async function forgetSkip(ledger: Ledger, task: Known): Promise<void> {
  await ledger.sql
    .deleteFrom('tasks')
    .where('job_id', '=', ledger.job.id)
    .where('seq', '=', task.seq)
    .execute();
  ledger.job.skipped--;
  if (task.reason) ledger.count('skips', JSON.parse(task.reason).code, -1);
}

/** Returns whether the task gets a row. */
function countTask(ledger: Ledger, skip: Reason | undefined): boolean {
  const { job } = ledger;
  if (skip) {
    ledger.count('skips', skip.code);
    return ++job.skipped <= MAX_SKIPS_LISTED;
  }
  job.admitted++;
  job.queued++;
  return true;
}

function rowOf(
  { job }: Ledger,
  key: string,
  task: NewTask,
  skip: Reason | undefined,
): Insertable<Tables['tasks']> {
  return {
    job_id: job.id,
    seq: ++job.last_task,
    key,
    kind: task.kind,
    url: storable(task.url),
    host: task.host,
    depth: task.depth,
    rank: task.depth + (task.deferred ? DEFERRED_RANK : 0),
    input: task.input === undefined ? null : JSON.stringify(task.input),
    sealed: skip ? null : task.sealed,
    repeatable: task.repeatable === false ? 0 : 1,
    status: skip ? 'skipped' : 'queued',
    reason: skip ? JSON.stringify(skip) : null,
  };
}
