import { GannetError } from '../../core/index.js';
import { announceToClient } from '../clients/events.js';
import { addUsage } from '../clients/usage.js';
import { chunksOf, type Database, type Sql } from '../database.js';
import type { JobStatus } from '../schema.js';
import { eraseSpentNotes } from '../sharing/notes.js';
import { rollUp } from '../stats/roll-up.js';
import type { EventRow, JobRow, LogRow, ResultRow } from '../tables/index.js';
import { publishJobChange } from '../webhooks/publish.js';
import { withoutCaptures } from './captures.js';
import { noteForFollowUp } from './follow-ups.js';
import { type EventBody, type LogEntry, progressOf, type Tallies } from './records.js';

/**
 * One change to one job. Every write to a job or its tasks goes through a ledger, which holds the
 * job's row locked. So counters, events and rows always agree, and events are numbered in the
 * order of their commits.
 */
export class Ledger {
  readonly sql: Sql;
  /** Changes to this row are saved when the work ends. */
  readonly job: JobRow;
  readonly tallies: Tallies;
  /** Set once the screenshots of its results are blobs. Webhooks still get the results whole. */
  hasPutCaptures = false;
  readonly #before: JobRow;
  readonly #events: EventRow[] = [];
  readonly #logs: LogRow[] = [];
  readonly #results: ResultRow[] = [];
  readonly #now: number;

  private constructor(sql: Sql, job: JobRow, now: number) {
    this.#now = now;
    this.sql = sql;
    this.job = job;
    this.tallies = JSON.parse(job.tallies);
    this.#before = { ...job };
  }

  /** Runs `work` in a transaction of its own. */
  static change<T>(database: Database, jobId: string, work: (ledger: Ledger) => Promise<T>): Promise<T> {
    return database.sql.transaction().execute(async (sql) => {
      const job = await sql
        .selectFrom('jobs')
        .selectAll()
        .where('id', '=', jobId)
        .modifyEnd(database.forUpdate)
        .executeTakeFirst();
      if (!job) throw noSuchJob(jobId);
      return Ledger.within(sql, job, database.clock.now(), work);
    });
  }

  /** Runs `work` on a row that the transaction `sql` already holds. */
  static async within<T>(
    sql: Sql,
    job: JobRow,
    now: number,
    work: (ledger: Ledger) => Promise<T>,
  ): Promise<T> {
    const ledger = new Ledger(sql, job, now);
    const value = await work(ledger);
    await ledger.#save();
    return value;
  }

  count(tally: keyof Tallies, name: string, change = 1): void {
    const counts = this.tallies[tally];
    const count = (counts[name] ?? 0) + change;
    if (count > 0) counts[name] = count;
    else delete counts[name];
  }

  announce({ type, data }: EventBody): number {
    const seq = ++this.job.last_event;
    this.#events.push({ job_id: this.job.id, seq, type, at: this.#now, data: JSON.stringify(data) });
    return seq;
  }

  log({ level, category, ...entry }: LogEntry): void {
    const seq = ++this.job.last_log;
    this.#logs.push({
      job_id: this.job.id,
      seq,
      at: this.#now,
      level,
      category,
      entry: JSON.stringify(entry),
    });
  }

  addResult(event: EventBody, result: Pick<ResultRow, 'task_seq' | 'status' | 'source' | 'body'>): void {
    this.#results.push({
      ...result,
      job_id: this.job.id,
      seq: this.announce(event),
      size: result.body.length,
    });
  }

  setStatus(status: JobStatus, message: string): void {
    this.job.status = status;
    if (status === 'processing') this.job.started_at ??= this.#now;
    this.announce({ type: 'progress', data: progressOf(this.job) });
    this.log({ level: 'info', category: 'job', message });
  }

  end(status: 'completed' | 'failed' | 'cancelled', message: string): void {
    Object.assign(this.job, { status, finished_at: this.#now, owner_id: null });
    this.announce({ type: 'done', data: progressOf(this.job) });
    this.log({ level: status === 'failed' ? 'error' : 'info', category: 'job', message });
  }

  async #save(): Promise<void> {
    const { sql, job } = this;
    job.tallies = JSON.stringify(this.tallies);
    const changes = Object.entries(job).filter(
      ([column, value]) => value !== this.#before[column as keyof JobRow],
    );
    if (changes.length === 0) return;
    const results = this.hasPutCaptures
      ? this.#results.map((row) => ({ ...row, body: withoutCaptures(row.body) }))
      : this.#results;
    for (const rows of chunksOf(results)) await sql.insertInto('results').values(rows).execute();
    for (const rows of chunksOf(this.#events)) await sql.insertInto('events').values(rows).execute();
    for (const rows of chunksOf(this.#logs)) await sql.insertInto('logs').values(rows).execute();
    await sql
      .updateTable('jobs')
      .set({ updated_at: this.#now, ...Object.fromEntries(changes) })
      .where('id', '=', job.id)
      .execute();
    if (this.#events.length > 0) await announceToClient(sql, job, this.#now);
    await addUsage(sql, this.#before, job, this.#now);
    const hasJustEnded = this.#events.some(({ type }) => type === 'done');
    const change = { before: this.#before, job, results: this.#results, hasJustEnded, at: this.#now };
    await rollUp(sql, change);
    await publishJobChange(sql, change);
    await noteForFollowUp(sql, change);
    await eraseSpentNotes(sql, change);
  }
}

export function noSuchJob(id: string): GannetError {
  return new GannetError(
    'not_found',
    `There is no job ${id}. It may have been pruned; list the jobs to see.`,
  );
}
