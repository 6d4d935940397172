import { sql } from 'kysely';
import type { Database } from '../database.js';
import { waitingJobs } from './job-queries.js';

/** A job that any worker may take up. */
type Opening = { id: string; priority: number };

/** The work that a queue hands out, and from which it can be made again. */
export class Backlog {
  constructor(private readonly database: Database) {}

  /** Those of these jobs that have tasks waiting, or may soon have some for a second worker. */
  async openings(ids: string[]): Promise<Opening[]> {
    if (ids.length === 0) return [];
    return this.database.sql
      .selectFrom('jobs')
      .select(['id', 'priority'])
      .where('id', 'in', ids)
      .where('status', 'in', ['queued', 'processing'])
      .where('owner_id', 'is', null)
      .where(sql<boolean>`(queued > 0 or concurrency > 1)`)
      .execute();
  }

  /** The ids of the jobs that could run more tasks now, but for those in `known`. */
  shortHanded(known: string[], limit: number): Promise<string[]> {
    const isNew = known.length > 0 ? sql`id not in (${sql.join(known)})` : sql`true`;
    return waitingJobs(this.database.sql, limit, sql`running < concurrency and ${isNew}`);
  }
}
