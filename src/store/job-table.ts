import { randomBytes } from 'node:crypto';
import type { ErrorInfo } from '../core/index.js';
import { type ClaimRequest, claimTasks } from './claim.js';
import { commitReports, type Report } from './commit.js';
import { type Database, storable } from './database.js';
import { addTasks, isFull } from './frontier.js';
import { Ledger, noSuchJob } from './ledger.js';
import * as lifecycle from './lifecycle.js';
import {
  hasEnded,
  type Job,
  type JobState,
  jobOf,
  type NewTask,
  type Tallies,
  type Task,
} from './records.js';
import type { JobStatus } from './schema.js';

export type NewJob = {
  client: string;
  type: string;
  name?: string;
  url?: string;
  priority: number;
  /** The most tasks that run at once, over all workers. */
  concurrency: number;
  fingerprint: string;
  options: Record<string, unknown>;
  sealed: Uint8Array;
  /** The one worker that may run it. Without this, any worker may. */
  ownerId?: string;
  maxResults?: number;
  /** The most tasks that it ever queues. Further ones are skipped. */
  maxTasks?: number;
  /** Whether each depth is finished before the next one starts. */
  levelled?: boolean;
  tasks: NewTask[];
};

export type JobFilter = {
  client?: string;
  status?: JobStatus;
  type?: string;
  fingerprint?: string;
  /** Only jobs older than the one with this id. */
  before?: string;
  limit: number;
};

export type Claim = { tasks: Task[]; state: JobState; status: JobStatus };

export type Commit = { accepted: Set<Report>; status: JobStatus; isFull: boolean };

const NO_TALLIES: Tallies = { errors: {}, skips: {}, warnings: {}, engines: {} };

/** Jobs and their tasks. Each call that changes something is one transaction. */
export class JobTable {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  create(job: NewJob): Promise<Job> {
    return this.#database.sql.transaction().execute(async (sql) => {
      const row = await sql
        .insertInto('jobs')
        .values({
          id: newJobId(),
          client_id: job.client,
          type: job.type,
          status: 'queued',
          name: job.name && storable(job.name),
          target: job.url,
          priority: job.priority,
          concurrency: job.concurrency,
          fingerprint: job.fingerprint,
          options: JSON.stringify(job.options),
          sealed: job.sealed,
          state: '{}',
          owner_id: job.ownerId,
          max_results: job.maxResults,
          max_tasks: job.maxTasks,
          levelled: job.levelled ? 1 : 0,
          tallies: JSON.stringify(NO_TALLIES),
          created_at: Date.now(),
          updated_at: Date.now(),
        })
        .returningAll()
        .executeTakeFirstOrThrow();
      await Ledger.within(sql, row, async (ledger) => {
        await addTasks(ledger, job.tasks);
        ledger.setStatus('queued', 'Accepted.');
        await lifecycle.settle(ledger);
      });
      return jobOf(row);
    });
  }

  /** Given a `client`, another client's job does not exist. */
  async get(id: string, client?: string): Promise<Job> {
    const row = await this.#database.sql
      .selectFrom('jobs')
      .selectAll()
      .where('id', '=', storable(id))
      .executeTakeFirst();
    if (!row || (client !== undefined && row.client_id !== client)) throw noSuchJob(id);
    return jobOf(row);
  }

  /** The job's whole options, as they were sealed. They are gone once it can no longer run. */
  async sealedOptions(id: string): Promise<Uint8Array | undefined> {
    const row = await this.#database.sql
      .selectFrom('jobs')
      .select('sealed')
      .where('id', '=', id)
      .executeTakeFirst();
    return row?.sealed ?? undefined;
  }

  /** Newest first. */
  async list({ client, status, type, fingerprint, before, limit }: JobFilter): Promise<Job[]> {
    let query = this.#database.sql.selectFrom('jobs').selectAll();
    if (client !== undefined) query = query.where('client_id', '=', client);
    if (status) query = query.where('status', '=', status);
    if (type) query = query.where('type', '=', type);
    if (fingerprint) query = query.where('fingerprint', '=', fingerprint);
    if (before) query = query.where('id', '<', storable(before));
    return (await query.orderBy('id', 'desc').limit(limit).execute()).map(jobOf);
  }

  /** The ids of the jobs that have tasks queued and that any worker may run, most urgent and then oldest first. */
  async waiting(limit: number): Promise<string[]> {
    const rows = await this.#database.sql
      .selectFrom('jobs')
      .select('id')
      .where('status', 'in', ['queued', 'processing'])
      .where('owner_id', 'is', null)
      .where('queued', '>', 0)
      .orderBy('priority', 'desc')
      .orderBy('id')
      .limit(limit)
      .execute();
    return rows.map(({ id }) => id);
  }

  /** A job that no longer exists is left out. */
  async statuses(ids: string[]): Promise<Map<string, JobStatus>> {
    if (ids.length === 0) return new Map();
    const rows = await this.#database.sql
      .selectFrom('jobs')
      .select(['id', 'status'])
      .where('id', 'in', ids)
      .execute();
    return new Map(rows.map(({ id, status }) => [id, status]));
  }

  claim(id: string, request: ClaimRequest): Promise<Claim> {
    return Ledger.change(this.#database, id, async (ledger) => {
      const tasks = await claimTasks(ledger, request);
      return { tasks, state: JSON.parse(ledger.job.state), status: ledger.job.status };
    });
  }

  commit(id: string, reports: readonly Report[]): Promise<Commit> {
    return Ledger.change(this.#database, id, async (ledger) => {
      const accepted = hasEnded(ledger.job.status) ? new Set<Report>() : await commitReports(ledger, reports);
      return { accepted, status: ledger.job.status, isFull: isFull(ledger) };
    });
  }

  pause(id: string): Promise<Job> {
    return this.#change(id, lifecycle.pause);
  }

  /** `update` lets a job carry on at another pace. */
  resume(
    id: string,
    ownerId?: string,
    update?: Pick<NewJob, 'concurrency' | 'options' | 'sealed'>,
  ): Promise<Job> {
    return this.#change(id, async (ledger) => {
      await lifecycle.resume(ledger, ownerId);
      if (!update) return;
      const { concurrency, options, sealed } = update;
      Object.assign(ledger.job, { concurrency, options: JSON.stringify(options), sealed });
    });
  }

  disown(id: string, ownerId: string): Promise<Job> {
    return this.#change(id, (ledger) => lifecycle.disown(ledger, ownerId));
  }

  cancel(id: string): Promise<Job> {
    return this.#change(id, lifecycle.cancel);
  }

  fail(id: string, error: ErrorInfo): Promise<Job> {
    return this.#change(id, (ledger) => lifecycle.fail(ledger, error));
  }

  retry(id: string, ownerId?: string): Promise<Job> {
    return this.#change(id, (ledger) => lifecycle.retry(ledger, ownerId));
  }

  async #change(id: string, work: (ledger: Ledger) => Promise<void>): Promise<Job> {
    const row = await Ledger.change(this.#database, id, (ledger) => work(ledger).then(() => ledger.job));
    return jobOf(row);
  }
}

let lastTick = 0;

/** Ids sort by when they were made, so an id is also a cursor. */
function newJobId(): string {
  lastTick = Math.max(lastTick + 1, Date.now() * 16);
  return `job_${lastTick.toString(16).padStart(12, '0')}${randomBytes(4).toString('hex')}`;
}
