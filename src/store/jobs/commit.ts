import { sql, type Updateable } from 'kysely';
import type { ErrorInfo } from '../../core/index.js';
import { digestOf } from '../sql/digest.js';
import type { TaskRow } from '../tables/index.js';
import { addTasks } from './frontier.js';
import type { Ledger } from './ledger.js';
import { settle } from './lifecycle.js';
import {
  type JobState,
  type LogEntry,
  type ModelTally,
  type NewTask,
  progressOf,
  type Reason,
  scraperOf,
  type Task,
  type Usage,
} from './records.js';

export type Outcome =
  | {
      status: 'ok';
      result: unknown;
      /** A result that shares one of these keys with an earlier one is skipped as its duplicate. */
      identities?: string[];
      /** The key of the task that would have led to the same page, where a redirect went there. */
      supersedes?: string;
      /** The name of the blob that holds the page's source. */
      source?: string;
      engine?: string;
      warnings?: string[];
    }
  /** A job with no success fails if one of its failures was `fatal`. */
  | { status: 'failed'; result: unknown; error: ErrorInfo; fatal?: boolean }
  | { status: 'skipped'; reason: Reason }
  | { status: 'done' }
  /** Puts the task back in line. `blame` counts that against it. */
  | { status: 'queued'; blame?: 'retries' | 'crashes' }
  /** Saves what the task has found so far, and lets it go on. */
  | { status: 'running' };

export type Report = {
  task: Pick<Task, 'seq' | 'lease' | 'url'>;
  outcome: Outcome;
  discovered?: NewTask[];
  /** Replaces these keys of the job's state, and of its summary. */
  state?: JobState;
  /** Added to the job's own. */
  usage?: Partial<Usage> & { model?: ModelTally };
  logs?: LogEntry[];
};

type Change = Updateable<TaskRow>;

/** Records the reports whose leases still hold, and returns those. The others leave no trace. */
export async function commitReports(ledger: Ledger, reports: readonly Report[]): Promise<Set<Report>> {
  const accepted = await stillLeased(ledger, reports);
  if (accepted.length === 0) return new Set();
  const duplicates = await claimIdentities(ledger, accepted);
  const changes = new Map<string, number[]>();
  for (const report of accepted) {
    addExtras(ledger, report);
    const outcome = duplicates.get(report) ?? report.outcome;
    if (outcome.status === 'running') {
      const activity = report.state?.summary?.activity;
      if (activity) ledger.announce({ type: 'progress', data: { ...progressOf(ledger.job), activity } });
      continue;
    }
    const change = JSON.stringify(record(ledger, report.task, outcome));
    changes.set(change, [...(changes.get(change) ?? []), report.task.seq]);
    if (outcome.status === 'queued' && outcome.blame) await blame(ledger, report.task, outcome.blame);
    if (outcome.status === 'ok' && outcome.supersedes)
      await supersede(ledger, outcome.supersedes, report.task);
  }
  for (const [change, seqs] of changes) {
    await ledger.sql
      .updateTable('tasks')
      .set({ ...JSON.parse(change), worker_id: null })
      .where('job_id', '=', ledger.job.id)
      .where('seq', 'in', seqs)
      .execute();
  }
  await addTasks(
    ledger,
    accepted.flatMap(({ discovered = [] }) => discovered),
  );
  const hasResults = accepted.some(({ outcome }) => 'result' in outcome);
  if (!(await settle(ledger)) && hasResults)
    ledger.announce({ type: 'progress', data: progressOf(ledger.job) });
  return new Set(accepted);
}

async function stillLeased({ sql, job }: Ledger, reports: readonly Report[]): Promise<Report[]> {
  if (reports.length === 0) return [];
  const rows = await sql
    .selectFrom('tasks')
    .select(['seq', 'lease', 'status'])
    .where('job_id', '=', job.id)
    .where(
      'seq',
      'in',
      reports.map(({ task }) => task.seq),
    )
    .execute();
  const leases = new Map(
    rows.filter(({ status }) => status === 'running').map(({ seq, lease }) => [seq, lease]),
  );
  return reports.filter(({ task, outcome }) => {
    if (leases.get(task.seq) !== task.lease) return false;
    if (outcome.status !== 'running') leases.delete(task.seq);
    return true;
  });
}

/** Gives each identity to the first result that has it, and returns what becomes of the later ones. */
async function claimIdentities({ sql, job }: Ledger, reports: Report[]): Promise<Map<Report, Outcome>> {
  const duplicates = new Map<Report, Outcome>();
  const claims = reports.flatMap((report) =>
    report.outcome.status === 'ok' && report.outcome.identities?.length
      ? [{ report, keys: report.outcome.identities.map(digestOf) }]
      : [],
  );
  if (claims.length === 0) return duplicates;
  const known = await sql
    .selectFrom('identities')
    .select((query) => [
      'key',
      query
        .selectFrom('tasks')
        .select('url')
        .whereRef('tasks.job_id', '=', 'identities.job_id')
        .whereRef('tasks.seq', '=', 'identities.task_seq')
        .as('url'),
    ])
    .where('job_id', '=', job.id)
    .where(
      'key',
      'in',
      claims.flatMap(({ keys }) => keys),
    )
    .execute();
  const owners = new Map(known.map(({ key, url }) => [key, url]));
  const rows = claims.flatMap(({ report, keys }) => {
    const original = keys.map((key) => owners.get(key)).find(Boolean);
    if (original) {
      duplicates.set(report, { status: 'skipped', reason: duplicateOf(original) });
      return [];
    }
    for (const key of keys) owners.set(key, report.task.url);
    return keys.map((key) => ({ job_id: job.id, key, task_seq: report.task.seq }));
  });
  if (rows.length > 0) await sql.insertInto('identities').values(rows).execute();
  return duplicates;
}

const duplicateOf = (url: string): Reason => ({
  code: 'duplicate',
  message: `It is the same page as ${url}.`,
});

function addExtras(ledger: Ledger, { state, usage = {}, logs = [] }: Report): void {
  const { job } = ledger;
  if (state || usage.model) {
    const before: JobState = JSON.parse(job.state);
    const model = sumOf(before.summary?.model, usage.model);
    job.state = JSON.stringify({
      ...before,
      ...state,
      summary: { ...before.summary, ...state?.summary, model },
    });
  }
  job.input_tokens += usage.inputTokens ?? 0;
  job.output_tokens += usage.outputTokens ?? 0;
  job.cost_usd += usage.costUsd ?? 0;
  job.browser_ms += Math.round(usage.browserMs ?? 0);
  for (const entry of logs) ledger.log(entry);
}

function sumOf(total: ModelTally | undefined, more: ModelTally | undefined): ModelTally | undefined {
  if (!total || !more) return total ?? more;
  const sum = { ...total };
  for (const key of Object.keys(more) as (keyof ModelTally)[])
    sum[key] = Number((sum[key] + more[key]).toFixed(10));
  return sum;
}

/** Counts and announces how a task ended, and returns the change to its row. */
function record(
  ledger: Ledger,
  { seq, url }: Report['task'],
  outcome: Exclude<Outcome, { status: 'running' }>,
): Change {
  const { job } = ledger;
  job.running--;
  switch (outcome.status) {
    case 'ok':
      job.completed++;
      if (outcome.engine) ledger.count('engines', outcome.engine);
      for (const code of new Set(outcome.warnings)) ledger.count('warnings', code);
      ledger.addResult(
        { type: 'page', data: { url } },
        { task_seq: seq, status: 'ok', source: outcome.source ?? null, body: bodyOf(ledger, outcome.result) },
      );
      return { status: 'ok', sealed: null };
    case 'failed': {
      const { error } = outcome;
      job.failed++;
      if (outcome.fatal) job.error = JSON.stringify(error);
      ledger.count('errors', error.code);
      ledger.log({
        level: 'warn',
        category: 'page',
        message: error.message,
        fields: { url, code: error.code },
      });
      ledger.addResult(
        { type: 'error', data: { url, error } },
        { task_seq: seq, status: 'failed', source: null, body: bodyOf(ledger, outcome.result) },
      );
      return { status: 'failed', reason: JSON.stringify({ code: error.code, message: error.message }) };
    }
    case 'skipped':
      job.skipped++;
      ledger.count('skips', outcome.reason.code);
      return { status: 'skipped', reason: JSON.stringify(outcome.reason), sealed: null };
    case 'done':
      return { status: 'done', sealed: null };
    case 'queued':
      job.queued++;
      return { status: 'queued' };
  }
}

/** A scraper's result names the version that gave it. */
function bodyOf({ job }: Ledger, result: unknown): string {
  const scraper = scraperOf(job);
  return JSON.stringify(scraper ? { ...Object(result), scraper } : result);
}

async function blame(ledger: Ledger, task: Report['task'], column: 'retries' | 'crashes'): Promise<void> {
  await ledger.sql
    .updateTable('tasks')
    .set(column, sql`${sql.ref(column)} + 1`)
    .where('job_id', '=', ledger.job.id)
    .where('seq', '=', task.seq)
    .execute();
}

/** Saves the fetch of a page that a redirect has already brought in. */
async function supersede(ledger: Ledger, key: string, by: Report['task']): Promise<void> {
  const reason = duplicateOf(by.url);
  const { numUpdatedRows } = await ledger.sql
    .updateTable('tasks')
    .set({ status: 'skipped', reason: JSON.stringify(reason), sealed: null })
    .where('job_id', '=', ledger.job.id)
    .where('key', '=', digestOf(key))
    .where('status', '=', 'queued')
    .executeTakeFirst();
  if (numUpdatedRows === 0n) return;
  ledger.job.queued--;
  ledger.job.skipped++;
  ledger.count('skips', reason.code);
}
