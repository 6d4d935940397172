import { sql } from 'kysely';
import { GannetError } from '../../core/index.js';
import { type Database, deleteInSteps, ROWS_PER_STATEMENT, storable } from '../database.js';
import { firstIdAt, isoTime, type Reason, sortableId } from '../jobs/records.js';
import { MAX_SCHEDULES } from '../limits.js';
import type { JobStatus } from '../schema.js';
import { refuseOverLimit } from '../sql/row-limit.js';
import type { ScheduleRow } from '../tables/operations.js';
import { addWebhook, type NewWebhook } from '../webhooks/subscriptions.js';
import { type Firing, missRun } from './firing.js';
import { runOf, type Schedule, type ScheduleRun, type ScheduleSettings } from './records.js';

/** A schedule's job, and under whose rules it runs. */
export type SealedJob = { isAdmin: boolean; sealed: Uint8Array };

/** What is left out stays as it is. */
export type ScheduleEdit = {
  settings: Partial<ScheduleSettings>;
  job?: SealedJob;
  nextRunAt?: number | null;
  webhook?: NewWebhook | null;
};

export type DueSchedule = {
  id: string;
  client: string;
  settings: ScheduleSettings;
  dueAt: number;
  /** By the database's clock. */
  now: number;
  /** The run that is not yet settled. `jobStatus` is null once its job has been removed. */
  open: { id: string; jobStatus: JobStatus | null } | undefined;
};

const SHOWN = ['id', 'client_id', 'next_run_at', 'created_at', 'settings'] as const;

/** Schedules and their runs. Given a `client`, another's does not exist. */
export class ScheduleTable {
  constructor(private readonly database: Database) {}

  async create(
    client: string,
    { settings, job, nextRunAt, webhook }: Required<ScheduleEdit>,
  ): Promise<Schedule> {
    const id = sortableId('sched');
    await this.database.sql.transaction().execute(async (sql) => {
      await refuseOverLimit(
        sql.selectFrom('schedules').select('id').where('client_id', '=', client),
        MAX_SCHEDULES,
        'schedules',
      );
      await sql
        .insertInto('schedules')
        .values({
          id,
          client_id: client,
          ...columnsOf(job),
          next_run_at: nextRunAt,
          settings: JSON.stringify(settings),
          created_at: Date.now(),
        })
        .execute();
      if (webhook) await addWebhook(sql, client, id, webhook);
    });
    return this.get(id);
  }

  async update(id: string, { settings, job, nextRunAt, webhook }: ScheduleEdit): Promise<Schedule> {
    await this.database.sql.transaction().execute(async (sql) => {
      const row = await sql
        .selectFrom('schedules')
        .select(SHOWN)
        .where('id', '=', id)
        .modifyEnd(this.database.forUpdate)
        .executeTakeFirst();
      if (!row) throw noSuchSchedule();
      const merged = JSON.stringify({ ...JSON.parse(row.settings), ...settings });
      await sql
        .updateTable('schedules')
        .set({ settings: merged, next_run_at: nextRunAt, ...(job && columnsOf(job)) })
        .where('id', '=', id)
        .execute();
      if (webhook !== undefined) await sql.deleteFrom('webhooks').where('subject', '=', id).execute();
      if (webhook) await addWebhook(sql, row.client_id, id, webhook);
    });
    return this.get(id);
  }

  /** Oldest first. */
  async list({
    client,
    id,
    after = '',
    limit,
  }: {
    client?: string;
    id?: string;
    after?: string;
    limit: number;
  }): Promise<Schedule[]> {
    const { sql: database } = this.database;
    const lastRun = sql<
      string | null
    >`(select id from schedule_runs where schedule_id = schedules.id and status != 'skipped' order by id desc limit 1)`;
    let query = database.selectFrom('schedules').select(SHOWN).select(lastRun.as('last_run'));
    if (client !== undefined) query = query.where('client_id', '=', storable(client));
    if (id !== undefined) query = query.where('id', '=', storable(id));
    const rows = await query.where('id', '>', after).orderBy('id').limit(limit).execute();
    const runIds = rows.map(({ last_run }) => last_run ?? '');
    const runs = await database
      .selectFrom('schedule_runs')
      .selectAll()
      .where('id', 'in', ['', ...runIds])
      .execute();
    const lastRuns = new Map(runs.map((run) => [run.schedule_id, runOf(run)]));
    return rows.map((row) => ({
      id: row.id,
      client: row.client_id,
      ...JSON.parse(row.settings),
      nextRunAt: row.next_run_at === null ? null : isoTime(row.next_run_at),
      lastRun: lastRuns.get(row.id) ?? null,
      createdAt: isoTime(row.created_at),
    }));
  }

  async get(id: string, client?: string): Promise<Schedule> {
    const [found] = await this.list({ id, client, limit: 1 });
    if (found) return found;
    throw noSuchSchedule();
  }

  async jobOf(id: string): Promise<SealedJob & { client: string }> {
    const row = await this.database.sql
      .selectFrom('schedules')
      .select(['client_id', 'is_admin', 'sealed'])
      .where('id', '=', id)
      .executeTakeFirst();
    if (!row) throw noSuchSchedule();
    return { client: row.client_id, isAdmin: row.is_admin === 1, sealed: row.sealed };
  }

  /** Its own row goes last, so that a removal that was cut short can be asked for again. */
  async remove(id: string): Promise<void> {
    const { sql: database } = this.database;
    await database
      .updateTable('schedules')
      .set({ next_run_at: null, open_run: null, baseline_run: null })
      .where('id', '=', id)
      .execute();
    await database.deleteFrom('webhooks').where('subject', '=', id).execute();
    for (const table of ['snapshots', 'changes'] as const) {
      const some = database
        .selectFrom(table)
        .select(['run_id', 'key'])
        .where('schedule_id', '=', id)
        .limit(ROWS_PER_STATEMENT);
      await deleteInSteps(
        database.deleteFrom(table).where('schedule_id', '=', id).where(sql`(run_id, key)`, 'in', some),
      );
    }
    await database.deleteFrom('schedule_runs').where('schedule_id', '=', id).execute();
    await database.deleteFrom('schedules').where('id', '=', id).execute();
  }

  async due(limit: number): Promise<DueSchedule[]> {
    const { sql: database, now } = this.database;
    const rows = await database
      .selectFrom('schedules')
      .leftJoin('schedule_runs', 'schedule_runs.id', 'schedules.open_run')
      .leftJoin('jobs', 'jobs.id', 'schedule_runs.job_id')
      .select([
        'schedules.id',
        'schedules.client_id',
        'settings',
        'next_run_at',
        'open_run',
        'jobs.status',
        now.as('now'),
      ])
      .where('next_run_at', '<=', now)
      .orderBy('next_run_at')
      .limit(limit)
      .$narrowType<{ next_run_at: number }>()
      .execute();
    return rows.map(({ id, client_id, settings, next_run_at, open_run, status, now }) => ({
      id,
      client: client_id,
      settings: JSON.parse(settings),
      dueAt: next_run_at,
      now,
      open: open_run === null ? undefined : { id: open_run, jobStatus: status },
    }));
  }

  miss(firing: Required<Firing>, status: 'skipped' | 'failed', reason: Reason): Promise<void> {
    return this.database.sql
      .transaction()
      .execute((sql) => missRun(sql, firing, status, reason, this.database.clock.now()));
  }

  /** Newest first, from the one after `before`. */
  async runs(
    scheduleId: string,
    { id, jobId, before, limit }: { id?: string; jobId?: string; before?: string; limit: number },
  ): Promise<ScheduleRun[]> {
    let query = this.database.sql
      .selectFrom('schedule_runs')
      .selectAll()
      .where('schedule_id', '=', scheduleId);
    if (id !== undefined) query = query.where('id', '=', storable(id));
    if (jobId !== undefined) query = query.where('job_id', '=', jobId);
    if (before) query = query.where('id', '<', before);
    return (await query.orderBy('id', 'desc').limit(limit).execute()).map(runOf);
  }

  /** Removes the settled runs from before that time, with their changes. The snapshot to compare with stays. */
  async prune(before: number): Promise<void> {
    const { sql: database } = this.database;
    const firstKept = firstIdAt('run', before);
    const changes = database
      .selectFrom('changes')
      .select(['run_id', 'key'])
      .where('run_id', '<', firstKept)
      .limit(ROWS_PER_STATEMENT);
    await deleteInSteps(database.deleteFrom('changes').where(sql`(run_id, key)`, 'in', changes));
    const runs = database
      .selectFrom('schedule_runs')
      .select('id')
      .where('id', '<', firstKept)
      .where('status', '!=', 'running')
      .limit(ROWS_PER_STATEMENT);
    await deleteInSteps(database.deleteFrom('schedule_runs').where('id', 'in', runs));
  }
}

function columnsOf({ isAdmin, sealed }: SealedJob): Pick<ScheduleRow, 'is_admin' | 'sealed'> {
  return { is_admin: isAdmin ? 1 : 0, sealed };
}

function noSuchSchedule(): GannetError {
  return new GannetError('not_found', 'There is no schedule with that id. List the schedules to see theirs.');
}
