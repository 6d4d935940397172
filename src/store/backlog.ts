import { sql } from 'kysely';
import type { Database } from './database.js';
import { waitingJobs } from './job-queries.js';

/** A job that any worker may take up. */
type Opening = { id: string; priority: number; concurrency: number };

/** The work that a queue hands out, and from which it can be made again. */
export class Backlog {
  constructor(private readonly database: Database) {}

  /** Those of these jobs that have tasks waiting, or may soon have some for a second worker. */
  async openings(ids: string[]): Promise<Opening[]> {
    if (ids.length === 0) return [];
    return this.database.sql
      .selectFrom('jobs')
      .select(['id', 'priority', 'concurrency'])
      .where('id', 'in', ids)
      .where('status', 'in', ['queued', 'processing'])
      .where('owner_id', 'is', null)
      .where(sql<boolean>`(queued > 0 or concurrency > 1)`)
      .execute();
  }

  /** The ids of the jobs that could run more tasks, and that no worker has touched for `idleMs`. */
  neglected(idleMs: number, limit: number): Promise<string[]> {
    const { sql: database, now } = this.database;
    return waitingJobs(database, limit, sql`running < concurrency and updated_at < ${now} - ${idleMs}`);
  }
}
