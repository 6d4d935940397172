import { type RawBuilder, sql } from 'kysely';
import type { Database } from '../database.js';

/**
 * PostgreSQL's statistics are older than most jobs, so it takes a job to have one task. Any index that starts
 * with the job then looks as good as the right one, and it reads all of the job's tasks to find each.
 */
export const steadyPlans = ({ withoutStatistics }: Database['ddl']): RawBuilder<unknown>[] => [
  ...withoutStatistics('tasks', 'job_id'),
  // The second conditions always hold. They differ so that a query can use only the index that it is meant for.
  sql`drop index tasks_in_line`,
  sql`create index tasks_in_line on tasks (job_id, rank, seq) where status = 'queued' and lease >= 0`,
  sql`drop index tasks_by_host`,
  sql`create index tasks_by_host on tasks (job_id, host, rank, seq) where status = 'queued' and retries >= 0`,
];
