import { sql } from 'kysely';
import type { Database, Sql } from '../database.js';
import type { JobChange } from '../tables/index.js';

export type FollowUp = { jobId: string; lease: number };

/** A job that is retried ends again, which voids the lease of whoever is following up its earlier end. */
export async function noteForFollowUp(transaction: Sql, { job, hasJustEnded }: JobChange): Promise<void> {
  if (!hasJustEnded || (job.scraper === null && job.schedule_id === null)) return;
  await transaction
    .insertInto('follow_ups')
    .values({ job_id: job.id, lease: 0, due_at: 0 })
    .onConflict((conflict) =>
      conflict.column('job_id').doUpdateSet({ lease: sql`follow_ups.lease + 1`, due_at: 0 }),
    )
    .execute();
}

/** Ended jobs that a scraper or a schedule has yet to learn from. Each is taken under a lease. */
export class FollowUps {
  constructor(private readonly database: Database) {}

  async claim(leaseMs: number): Promise<FollowUp | undefined> {
    const { sql: database, now } = this.database;
    const next = await database
      .selectFrom('follow_ups')
      .select(['job_id as jobId', 'lease'])
      .where('due_at', '<=', now)
      .orderBy('job_id')
      .limit(1)
      .executeTakeFirst();
    if (!next) return undefined;
    return database
      .updateTable('follow_ups')
      .set({ lease: next.lease + 1, due_at: sql`${now} + ${leaseMs}` })
      .where('job_id', '=', next.jobId)
      .where('lease', '=', next.lease)
      .returning(['job_id as jobId', 'lease'])
      .executeTakeFirst();
  }

  async finish({ jobId, lease }: FollowUp): Promise<void> {
    await this.database.sql
      .deleteFrom('follow_ups')
      .where('job_id', '=', jobId)
      .where('lease', '=', lease)
      .execute();
  }
}
