import { sql } from 'kysely';
import type { Sql } from './database.js';
import { RESULT_BYTES_PER_READ } from './limits.js';
import { isoTime, type JobEvent, type LogEntry, type Reason } from './records.js';
import type { TaskStatus } from './schema.js';

/** Up to `limit` rows, after the one whose `seq` is `after`. */
export type Range = { after: number; limit: number };

export type StoredResult = { seq: number; result: unknown; size: number; source: string | null };

export type LogLine = LogEntry & { seq: number; at: string };

/** One URL of a job, and what became of it. */
export type Item = { seq: number; url: string; depth: number; status: TaskStatus; reason: Reason | null };

/** Reads what jobs have recorded, in order and a range at a time. */
export class History {
  readonly #sql: Sql;

  constructor(database: Sql) {
    this.#sql = database;
  }

  /** Gives fewer than `limit` where results are large. Only an empty list means that there are no more. */
  async results(jobId: string, { after, limit }: Range, status?: 'ok' | 'failed'): Promise<StoredResult[]> {
    let rest = this.#sql
      .selectFrom('results')
      .where('job_id', '=', jobId)
      .where('seq', '>', after)
      .orderBy('seq');
    if (status) rest = rest.where('status', '=', sql.lit(status));
    let bytes = 0;
    let last = after;
    for (const { seq, size } of await rest.select(['seq', 'size']).limit(limit).execute()) {
      if (bytes < RESULT_BYTES_PER_READ) last = seq;
      bytes += size;
    }
    if (last === after) return [];
    const rows = await rest.select(['seq', 'size', 'source', 'body']).where('seq', '<=', last).execute();
    return rows.map(({ body, ...row }) => ({ ...row, result: JSON.parse(body) }));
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

  async logs(jobId: string, { after, limit }: Range): Promise<LogLine[]> {
    const rows = await this.#sql
      .selectFrom('logs')
      .select(['seq', 'at', 'level', 'category', 'entry'])
      .where('job_id', '=', jobId)
      .where('seq', '>', after)
      .orderBy('seq')
      .limit(limit)
      .execute();
    return rows.map(({ entry, ...row }) => ({ ...row, at: isoTime(row.at), ...JSON.parse(entry) }));
  }

  async items(jobId: string, { after, limit }: Range, status?: TaskStatus): Promise<Item[]> {
    const rows = await this.#sql
      .selectFrom('tasks')
      .select(['seq', 'url', 'depth', 'status', 'reason'])
      .where('job_id', '=', jobId)
      .where('seq', '>', after)
      .where('status', status ? '=' : '!=', sql.lit(status ?? 'done'))
      .orderBy('seq')
      .limit(limit)
      .execute();
    return rows.map((row) => ({ ...row, reason: row.reason === null ? null : JSON.parse(row.reason) }));
  }
}
