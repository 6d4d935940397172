import { sql } from 'kysely';
import type { Ledger } from './ledger.js';
import { SUSPECT_AFTER_CRASHES } from './limits.js';
import type { Task } from './records.js';
import { HALTING_CODES } from './schema.js';
import { DEFERRED_RANK, type JobRow, type TaskRow } from './tables.js';

/** A partial index serves only a query that spells its condition out. */
export const isQueued = sql<boolean>`status = 'queued'`;
export const isRunning = sql<boolean>`status = 'running'`;

const MAX_HOSTS_WEIGHED = 64;

export type ClaimRequest = {
  workerId: string;
  limit: number;
  /** False while the worker is running a suspect. */
  acceptsSuspect: boolean;
  /** How many more tasks of `host` the worker takes now, when each host's fair share of slots is `share`. */
  roomFor(host: string, share: number): number;
};

const COLUMNS = [
  'seq',
  'kind',
  'url',
  'host',
  'depth',
  'input',
  'sealed',
  'repeatable',
  'lease',
  'retries',
  'crashes',
] as const;

type Candidate = Pick<TaskRow, (typeof COLUMNS)[number]>;

/**
 * Leases the next tasks, shallowest first. What is running counts against the job's limit on
 * results, so the limit is never overshot, and a task that ends as skipped gives its place back.
 */
export async function claimTasks(ledger: Ledger, request: ClaimRequest): Promise<Task[]> {
  const { job } = ledger;
  if ((job.status !== 'queued' && job.status !== 'processing') || isHalted(job)) return [];
  const resultsLeft = (job.max_results ?? Infinity) - job.completed - job.failed;
  const limit = Math.min(request.limit, job.queued, Math.min(job.concurrency, resultsLeft) - job.running);
  if (limit <= 0) return [];

  const chosen = await choose(ledger, { ...request, limit });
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
  return chosen.map(({ crashes, repeatable, input, sealed, lease, ...task }) => ({
    ...task,
    input: input === null ? undefined : JSON.parse(input),
    sealed: sealed ?? undefined,
    repeatable: repeatable === 1,
    lease: lease + 1,
    suspect: crashes >= SUSPECT_AFTER_CRASHES,
  }));
}

/** Such a job starts no more tasks, and fails once those that are running have ended. */
export function isHalted(job: JobRow): job is JobRow & { error: string } {
  return job.error !== null && HALTING_CODES.includes(JSON.parse(job.error).code);
}

/** Takes from the head of the line, then looks past hosts that have no room for those that have. */
async function choose(ledger: Ledger, request: ClaimRequest): Promise<Candidate[]> {
  const hosts = await waitingHosts(ledger);
  const share = Math.max(1, Math.floor(ledger.job.concurrency / hosts.length));
  const lastRank = await lastOpenRank(ledger);
  const chosen = new Map<number, Candidate>();
  const taken = new Map<string, number>();
  let { acceptsSuspect } = request;
  const hasRoom = (host: string): boolean =>
    chosen.size < request.limit && (taken.get(host) ?? 0) < request.roomFor(host, share);

  async function takeFrom(host: string | undefined): Promise<void> {
    let line = ledger.sql
      .selectFrom('tasks')
      .select(COLUMNS)
      .where('job_id', '=', ledger.job.id)
      .where(isQueued)
      .where('rank', '<=', lastRank);
    if (host !== undefined) line = line.where('host', '=', host);
    if (!acceptsSuspect) line = line.where('crashes', '<', SUSPECT_AFTER_CRASHES);
    for (const task of await line.orderBy('rank').orderBy('seq').limit(request.limit).execute()) {
      const suspect = task.crashes >= SUSPECT_AFTER_CRASHES;
      if (chosen.has(task.seq) || !hasRoom(task.host) || (suspect && !acceptsSuspect)) continue;
      if (suspect) acceptsSuspect = false;
      chosen.set(task.seq, task);
      taken.set(task.host, (taken.get(task.host) ?? 0) + 1);
    }
  }

  if (hosts.length > 1) await takeFrom(undefined);
  for (const host of hosts) if (hasRoom(host)) await takeFrom(host);
  return [...chosen.values()];
}

/** Hops along the index from host to host, so the cost does not grow with the number of tasks. */
async function waitingHosts(ledger: Ledger): Promise<string[]> {
  const firstHost = sql`select min(host) from tasks where job_id = ${ledger.job.id} and ${isQueued}`;
  const { rows } = await sql<{ name: string }>`
    with recursive hosts (name) as (
      ${firstHost}
      union all
      select (${firstHost} and host > name) from hosts where name is not null
    )
    select name from hosts where name is not null limit ${MAX_HOSTS_WEIGHED + ledger.job.concurrency}`.execute(
    ledger.sql,
  );
  return rows.map(({ name }) => name);
}

/**
 * The last rank that may start. Deferred tasks wait for all others, and a levelled job finishes each
 * depth before the next, which gives every page its true depth.
 */
async function lastOpenRank(ledger: Ledger): Promise<number> {
  const firstRank = sql`select min(rank) as rank from tasks where job_id = ${ledger.job.id}`;
  const { rows } = await sql<{ rank: number }>`
    select min(rank) as rank
    from (${firstRank} and ${isQueued} union all ${firstRank} and ${isRunning}) as ranks`.execute(ledger.sql);
  const first = rows[0]?.rank ?? 0;
  if (ledger.job.levelled) return first;
  return first < DEFERRED_RANK ? DEFERRED_RANK - 1 : 2 * DEFERRED_RANK;
}
