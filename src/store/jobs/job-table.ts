import type { ErrorInfo } from '../../core/index.js';
import { allowanceOf } from '../clients/allowance.js';
import { type Database, storable } from '../database.js';
import { type Firing, startRun } from '../schedules/firing.js';
import type { PaceTable } from '../sharing/paces.js';
import type { JobRow } from '../tables/index.js';
import { addWebhook, type NewWebhook } from '../webhooks/subscriptions.js';
import { admit, type Idempotency } from './admission.js';
import type { Blobs } from './blobs.js';
import { capturesOf } from './captures.js';
import { claimTasks } from './claim.js';
import { commitReports, type Report } from './commit.js';
import { addTasks, isFull } from './frontier.js';
import { findJobs, type JobFilter, placed, waitingJobs } from './job-queries.js';
import { Ledger, noSuchJob } from './ledger.js';
import * as lifecycle from './lifecycle.js';
import {
  hasEnded,
  type Job,
  type JobState,
  jobOf,
  type NewTask,
  type Requester,
  sortableId,
  type Tallies,
  type Task,
} from './records.js';
import type { ClaimRequest } from './selection.js';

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
  requester?: Partial<Requester>;
  requestId?: string;
  traceparent?: string;
  minDelayMs?: number;
  idempotency?: Idempotency;
  webhook?: NewWebhook;
  scraper?: Job['scraper'];
  firing?: Firing;
};

type JobForWork = { job: Job; traceparent: string | null; concurrency: number };

/** The job after a change, over all workers. */
type Standing = Pick<JobRow, 'status' | 'queued' | 'running'>;

const standingOf = ({ status, queued, running }: JobRow): Standing => ({ status, queued, running });

export type Claim = Standing & {
  tasks: Task[];
  state: JobState;
  /** Whether the job's client may start nothing more until a task of its ends. */
  isClientFull: boolean;
};

export type Commit = Standing & { accepted: Set<Report>; isFull: boolean };

const NO_TALLIES: Tallies = { errors: {}, skips: {}, warnings: {}, engines: {} };

/** Jobs and their tasks. Each call that changes something is one transaction. */
export class JobTable {
  readonly #database: Database;
  readonly #paces: PaceTable | undefined;
  readonly #captures: Blobs | undefined;

  /** Without `captures`, screenshots stay in the rows of their results. */
  constructor(database: Database, captures?: Blobs, paces?: PaceTable) {
    this.#database = database;
    this.#paces = paces;
    this.#captures = captures;
  }

  /** Throws if the client's quota or queue has no room. A repeated idempotency key gives the earlier job. */
  create(job: NewJob): Promise<Job> {
    return this.#database.sql.transaction().execute(async (sql) => {
      const earlier = await admit(this.#database, sql, job);
      if (earlier) return placed(sql, earlier);
      const now = this.#database.clock.now();
      const row = await sql
        .insertInto('jobs')
        .values({
          id: sortableId('job', now),
          client_id: job.client,
          type: job.type,
          status: 'queued',
          name: job.name && storable(job.name),
          target: job.url,
          priority: job.priority,
          concurrency: job.concurrency,
          fingerprint: job.fingerprint,
          requester: JSON.stringify(job.requester ?? {}),
          scraper: job.scraper?.name,
          scraper_version: job.scraper?.version,
          scraper_variant: job.scraper?.variant,
          schedule_id: job.firing?.scheduleId,
          request_id: job.requestId,
          traceparent: job.traceparent,
          min_delay_ms: job.minDelayMs ?? 0,
          idempotency_key: job.idempotency?.key,
          request_digest: job.idempotency?.digest,
          options: JSON.stringify(job.options),
          sealed: job.sealed,
          state: '{}',
          owner_id: job.ownerId,
          max_results: job.maxResults,
          max_tasks: job.maxTasks,
          levelled: job.levelled ? 1 : 0,
          tallies: JSON.stringify(NO_TALLIES),
          created_at: now,
          updated_at: now,
        })
        .returningAll()
        .executeTakeFirstOrThrow();
      if (job.firing) await startRun(sql, job.firing, row.id, now);
      if (job.webhook) await addWebhook(sql, job.client, row.id, job.webhook);
      await Ledger.within(sql, row, now, async (ledger) => {
        await addTasks(ledger, job.tasks);
        ledger.setStatus('queued', 'Accepted.');
        await lifecycle.settle(ledger);
      });
      return placed(sql, row);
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
    return placed(this.#database.sql, row);
  }

  /** The job, with what only its worker needs. It has no `position`. */
  async getForWork(id: string): Promise<JobForWork> {
    const row = await this.#database.sql
      .selectFrom('jobs')
      .selectAll()
      .where('id', '=', id)
      .executeTakeFirst();
    if (!row) throw noSuchJob(id);
    return { job: jobOf(row), traceparent: row.traceparent, concurrency: row.concurrency };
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
  list(filter: JobFilter): Promise<Job[]> {
    return findJobs(this.#database.sql, filter);
  }

  /** The ids of the jobs that have tasks queued and that any worker may run. */
  waiting(limit: number): Promise<string[]> {
    return waitingJobs(this.#database.sql, limit);
  }

  /** A job that no longer exists is left out. */
  async standings(ids: string[]): Promise<Map<string, Standing>> {
    if (ids.length === 0) return new Map();
    const rows = await this.#database.sql
      .selectFrom('jobs')
      .select(['id', 'status', 'queued', 'running'])
      .where('id', 'in', ids)
      .execute();
    return new Map(rows.map(({ id, ...standing }) => [id, standing]));
  }

  claim(id: string, request: ClaimRequest): Promise<Claim> {
    return Ledger.change(this.#database, id, async (ledger) => {
      const { job, sql } = ledger;
      const { tasks: room, quotaExceeded } = await allowanceOf(this.#database, sql, job.client_id, 'claim');
      const isStranded = quotaExceeded && job.running === 0 && job.status !== 'paused';
      if (isStranded) await lifecycle.fail(ledger, quotaExceeded.toJSON());
      const tasks = await claimTasks(
        ledger,
        { ...request, limit: Math.min(request.limit, room) },
        this.#paces,
      );
      const isClientFull = !quotaExceeded && tasks.length >= room;
      return { tasks, state: JSON.parse(job.state), ...standingOf(job), isClientFull };
    });
  }

  async commit(id: string, reports: readonly Report[]): Promise<Commit> {
    const results = reports.map(({ outcome }) => 'result' in outcome && outcome.result);
    const captures = this.#captures ? capturesOf(results) : [];
    await this.#captures?.put(id, captures);
    return Ledger.change(this.#database, id, async (ledger) => {
      ledger.hasPutCaptures = captures.length > 0;
      const accepted = hasEnded(ledger.job.status) ? new Set<Report>() : await commitReports(ledger, reports);
      return { accepted, ...standingOf(ledger.job), isFull: isFull(ledger) };
    });
  }

  pause(id: string): Promise<Job> {
    return this.#change(id, lifecycle.pause);
  }

  /** `update` lets a job carry on at another pace, or with a new budget after it has failed. */
  resume(
    id: string,
    ownerId?: string,
    update?: Pick<NewJob, 'concurrency' | 'options' | 'sealed'>,
  ): Promise<Job> {
    return this.#change(id, async (ledger) => {
      const isRestart = update && ledger.job.status === 'failed';
      await (isRestart ? lifecycle.retry : lifecycle.resume)(ledger, ownerId);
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
    return placed(this.#database.sql, row);
  }
}
