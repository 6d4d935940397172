import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { type RawBuilder, sql } from 'kysely';
import type { LogLevel } from '../../core/index.js';
import { type Sql, storable } from '../database.js';
import { RESULT_BYTES_PER_READ } from '../limits.js';
import { LOG_LEVELS, type TaskStatus } from '../schema.js';
import { contains, hasCode } from '../sql/text-search.js';
import type { Blobs } from './blobs.js';
import { withCaptures } from './captures.js';
import { isoTime, type JobEvent, type LogEntry, type Reason } from './records.js';

/** Up to `limit` rows, after the one whose `seq` is `after`. */
export type Range = { after: number; limit: number };

/** With `newest`, the rows go backwards, from the last if `after` is 0. */
type Ordered = Range & { order?: 'oldest' | 'newest' };

/** `url` is text that the item's URL contains, and `code` that of why it failed or was skipped. */
type ItemSearch = { url?: string; code?: string };

/** `level` is the least. `search` is text in the message or in a field's value. */
type LogSearch = { level?: LogLevel; category?: string; search?: string; row?: number };

export type StoredResult = { seq: number; result: unknown; size: number; source: string | null };

export type LogLine = LogEntry & { seq: number; at: string };

/** One URL of a job, and what became of it. */
export type Item = { seq: number; url: string; depth: number; status: TaskStatus; reason: Reason | null };

/** Reads what jobs have recorded, in order and a range at a time. */
export class History {
  readonly #sql: Sql;
  readonly #blobs: Blobs;

  constructor(database: Sql, blobs: Blobs) {
    this.#sql = database;
    this.#blobs = blobs;
  }

  /** Gives fewer than `limit` where results are large. Only an empty list means that there are no more. */
  async results(
    jobId: string,
    range: Ordered & ItemSearch,
    status?: 'ok' | 'failed',
  ): Promise<StoredResult[]> {
    const all = this.#sql
      .selectFrom('results')
      .where('job_id', '=', jobId)
      .orderBy('seq', directionOf(range));
    let rest = all.where(isPast(range));
    if (status) rest = rest.where('status', '=', sql.lit(status));
    if (range.url || range.code) {
      const task = sql`select 1 from tasks where tasks.job_id = results.job_id and tasks.seq = results.task_seq`;
      rest = rest.where(sql<boolean>`exists (${task} and ${isSought(range)})`);
    }
    let bytes = 0;
    const seqs: number[] = [];
    for (const { seq, size } of await rest.select(['seq', 'size']).limit(range.limit).execute()) {
      if (bytes < RESULT_BYTES_PER_READ) seqs.push(seq);
      bytes += size;
    }
    if (seqs.length === 0) return [];
    const rows = await all.select(['seq', 'size', 'source', 'body']).where('seq', 'in', seqs).execute();
    return Promise.all(
      rows.map(async ({ body, ...row }) => ({
        ...row,
        result: await withCaptures(body, this.#blobs, jobId),
      })),
    );
  }

  /** A `page` or `error` event has the same `seq` as its result. */
  async events(jobId: string, { after, limit }: Range): Promise<JobEvent[]> {
    const rows = await this.#sql
      .selectFrom('events')
      .select(['seq', 'type', 'at', 'data'])
      .where('job_id', '=', jobId)
      .where('seq', '>', after)
      .orderBy('seq')
      .limit(limit)
      .execute();
    return rows.map(({ seq, type, at, data }) => ({ seq, type, at: isoTime(at), data: JSON.parse(data) }));
  }

  /** Gives fewer than `limit` where `search` rules lines out. Only an empty list means that there are no more. */
  async logs(jobId: string, range: Ordered & LogSearch): Promise<LogLine[]> {
    const text = range.search?.toLowerCase() ?? '';
    // The database searches a line's JSON, and so finds the names of its fields too.
    const hasText = ({ message, fields = {} }: LogLine): boolean =>
      [message, ...Object.values(fields)].some((value) => String(value).toLowerCase().includes(text));
    for (let { after } = range; ; await yieldToOthers()) {
      const lines = await this.#logs(jobId, { ...range, after });
      const found = lines.filter(hasText);
      if (found.length > 0 || lines.length < range.limit) return found;
      after = lines.at(-1)?.seq ?? after;
    }
  }

  async #logs(
    jobId: string,
    { level, category, search, row, ...range }: Ordered & LogSearch,
  ): Promise<LogLine[]> {
    let query = this.#sql
      .selectFrom('logs')
      .select(['seq', 'at', 'level', 'category', 'entry'])
      .where('job_id', '=', jobId)
      .where(isPast(range));
    if (level) query = query.where('level', 'in', LOG_LEVELS.slice(LOG_LEVELS.indexOf(level)));
    if (category) query = query.where('category', '=', storable(category));
    if (search) query = query.where(contains('entry', JSON.stringify(search).slice(1, -1)));
    if (row)
      query = query.where(({ or }) => or([',', '}'].map((end) => contains('entry', `"row":${row}${end}`))));
    const rows = await query.orderBy('seq', directionOf(range)).limit(range.limit).execute();
    return rows.map(({ entry, ...row }) => ({ ...row, at: isoTime(row.at), ...JSON.parse(entry) }));
  }

  async items(
    jobId: string,
    { after, limit, ...search }: Range & ItemSearch,
    status?: TaskStatus,
  ): Promise<Item[]> {
    const rows = await this.#sql
      .selectFrom('tasks')
      .select(['seq', 'url', 'depth', 'status', 'reason'])
      .where('job_id', '=', jobId)
      .where('seq', '>', after)
      .where('status', status ? '=' : '!=', sql.lit(status ?? 'done'))
      .where(isSought(search))
      .orderBy('seq')
      .limit(limit)
      .execute();
    return rows.map((row) => ({ ...row, reason: row.reason === null ? null : JSON.parse(row.reason) }));
  }
}

const directionOf = ({ order }: Ordered): 'asc' | 'desc' => (order === 'newest' ? 'desc' : 'asc');

function isPast({ after, order }: Ordered): RawBuilder<boolean> {
  return order === 'newest' && after > 0 ? sql`seq < ${after}` : sql`seq > ${after}`;
}

function isSought({ url, code }: ItemSearch): RawBuilder<boolean> {
  const always = sql`1 = 1`;
  return sql`${url ? contains('tasks.url', url) : always} and ${code ? hasCode('tasks.reason', code) : always}`;
}
