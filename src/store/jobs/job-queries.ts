// Finding jobs, and their places in the queue.
import { sql } from 'kysely';
import { type Sql, storable } from '../database.js';
import type { JobStatus } from '../schema.js';
import { contains, hasCode, talliesError } from '../sql/text-search.js';
import type { JobRow } from '../tables/index.js';
import { firstIdAt, type Job, jobOf } from './records.js';

/** Times have no index, so ids narrow the search. An id's time is within this of its job's. */
const ID_SLACK_MS = 10_000;

export type JobFilter = {
  client?: string;
  status?: JobStatus;
  type?: string;
  fingerprint?: string;
  scraper?: string;
  scraperVersion?: string;
  scheduleId?: string;
  /** Text that the job's start URL contains, in any case. */
  url?: string;
  /** Text that its name, start URL or id contains. */
  search?: string;
  /** It failed with this code, or has items that did. */
  errorCode?: string;
  /** Made at or after this time, and before `to`. */
  from?: number;
  to?: number;
  /** Only jobs older than the one with this id. */
  before?: string;
  limit: number;
};

/** Newest first. */
export async function findJobs(database: Sql, filter: JobFilter): Promise<Job[]> {
  const { client, status, type, fingerprint, url, search, errorCode, from, to, before, limit } = filter;
  let query = database.selectFrom('jobs').selectAll();
  if (client !== undefined) query = query.where('client_id', '=', storable(client));
  if (status) query = query.where('status', '=', status);
  if (type) query = query.where('type', '=', storable(type));
  if (fingerprint) query = query.where('fingerprint', '=', fingerprint);
  if (filter.scraper) query = query.where('scraper', '=', storable(filter.scraper));
  if (filter.scraperVersion) query = query.where('scraper_version', '=', storable(filter.scraperVersion));
  if (filter.scheduleId) query = query.where('schedule_id', '=', storable(filter.scheduleId));
  if (url) query = query.where(contains('target', url));
  if (search)
    query = query.where(({ or }) => or(['name', 'target', 'id'].map((column) => contains(column, search))));
  if (errorCode) query = query.where(({ or }) => or([talliesError(errorCode), hasCode('error', errorCode)]));
  if (from !== undefined)
    query = query.where('created_at', '>=', from).where('id', '>', firstIdAt('job', from - ID_SLACK_MS));
  if (to !== undefined)
    query = query.where('created_at', '<', to).where('id', '<', firstIdAt('job', to + ID_SLACK_MS));
  if (before) query = query.where('id', '<', storable(before));
  const rows = await query.orderBy('id', 'desc').limit(limit).execute();
  const positions = await positionsOf(database, rows);
  return rows.map((row) => ({ ...jobOf(row), position: positions.get(row.id) ?? null }));
}

/** The job with its `position`. */
export async function placed(database: Sql, row: JobRow): Promise<Job> {
  return { ...jobOf(row), position: (await positionsOf(database, [row])).get(row.id) ?? null };
}

/** The jobs ahead of one are those that are more urgent, or as urgent and older. */
async function positionsOf(database: Sql, rows: JobRow[]): Promise<Map<string, number>> {
  const ids = rows.filter(({ status, owner_id }) => status === 'queued' && !owner_id).map(({ id }) => id);
  if (ids.length === 0) return new Map();
  const line = database
    .selectFrom('jobs')
    .select(['id', sql<number>`row_number() over (order by priority desc, id)`.as('position')])
    .where('status', '=', 'queued')
    .where('owner_id', 'is', null);
  const found = await database.selectFrom(line.as('line')).selectAll().where('id', 'in', ids).execute();
  return new Map(found.map(({ id, position }) => [id, position]));
}

/** Each client's most urgent and oldest come first, so that one client's backlog cannot fill the list. */
export async function waitingJobs(
  database: Sql,
  limit: number,
  condition = sql<boolean>`true`,
): Promise<string[]> {
  const rows = await database
    .selectFrom('jobs')
    .select('id')
    .where('status', 'in', ['queued', 'processing'])
    .where('owner_id', 'is', null)
    .where('queued', '>', 0)
    .where(condition)
    .orderBy(sql`row_number() over (partition by client_id order by priority desc, id)`)
    .orderBy('priority', 'desc')
    .orderBy('id')
    .limit(limit)
    .execute();
  return rows.map(({ id }) => id);
}
