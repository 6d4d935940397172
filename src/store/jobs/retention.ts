import { sql } from 'kysely';
import { GannetError } from '../../core/index.js';
import { type Database, deleteInSteps, ROWS_PER_STATEMENT, type Sql } from '../database.js';
import type { Blobs } from './blobs.js';
import { Ledger } from './ledger.js';
import { cancel } from './lifecycle.js';
import { hasEnded } from './records.js';

/** Each table with rows of a job, and the column that tells those rows apart. */
const JOB_TABLES = [
  ['results', 'seq'],
  ['events', 'seq'],
  ['client_events', 'seq'],
  ['artifacts', 'seq'],
  ['logs', 'seq'],
  ['identities', 'key'],
  ['notes', 'key'],
  ['tasks', 'seq'],
] as const;

/** Removes jobs, with all that they recorded, and cached fetches. */
export class Retention {
  readonly #database: Database;
  readonly #blobs: Blobs;

  constructor(database: Database, blobs: Blobs) {
    this.#database = database;
    this.#blobs = blobs;
  }

  /** Removes what has not changed since the time `before`, except jobs that run or wait to. Returns how many jobs. */
  async prune(before: number, client?: string): Promise<number> {
    const { sql: database } = this.#database;
    let idle = database
      .selectFrom('jobs')
      .select('id')
      .where('status', 'in', ['paused', 'completed', 'failed', 'cancelled'])
      .where('owner_id', 'is', null)
      .where('updated_at', '<=', before);
    let stale = database.selectFrom('cache').select(['client_id', 'key']).where('stored_at', '<=', before);
    if (client !== undefined) {
      idle = idle.where('client_id', '=', client);
      stale = stale.where('client_id', '=', client);
    }
    let removed = 0;
    for (const { id } of await idle.execute()) if (await this.#remove(id, before)) removed++;
    const hasStale = (await stale.limit(1).execute()).length > 0;
    if (hasStale) {
      await deleteInSteps(
        database.deleteFrom('cache').where(sql`(client_id, key)`, 'in', stale.limit(ROWS_PER_STATEMENT)),
      );
    }
    if (removed > 0 || hasStale) await this.#database.shrink();
    return removed;
  }

  /** The job's own row goes last, so that the next prune finishes a removal that was cut short. */
  async #remove(id: string, before: number): Promise<boolean> {
    if (!(await this.#retire(id, before))) return false;
    const { sql: database } = this.#database;
    await this.#blobs.remove(id);
    for (const [table, column] of JOB_TABLES) await deleteRows(database, table, column, id);
    await database.deleteFrom('jobs').where('id', '=', id).execute();
    return true;
  }

  /** Makes sure that the job can never run again, unless it has just been resumed or removed. */
  async #retire(id: string, before: number): Promise<boolean> {
    try {
      return await Ledger.change(this.#database, id, async (ledger) => {
        const { job } = ledger;
        if (job.updated_at > before) return false;
        if (!hasEnded(job.status)) await cancel(ledger);
        Object.assign(job, { status: 'cancelled', sealed: null, updated_at: 0 });
        return true;
      });
    } catch (error) {
      if (error instanceof GannetError && error.code === 'not_found') return false;
      throw error;
    }
  }
}

function deleteRows(
  database: Sql,
  table: (typeof JOB_TABLES)[number][0],
  column: string,
  jobId: string,
): Promise<void> {
  const some = sql`(select ${sql.ref(column)} from ${sql.table(table)} where job_id = ${jobId} limit ${ROWS_PER_STATEMENT})`;
  return deleteInSteps(
    database.deleteFrom(table).where('job_id', '=', jobId).where(sql.ref(column), 'in', some),
  );
}
