import { sql } from 'kysely';
import { sum } from '../../core/index.js';
import type { Database, Sql } from '../database.js';

/** The work in hand, over all clients and machines. */
export type Load = {
  jobs: Record<'queued' | 'processing' | 'paused', number>;
  tasks: Record<'queued' | 'running', number>;
  /** How long the oldest job that has not started has waited. */
  longestWaitMs: number;
  /** The tasks that could be running if workers had slots enough, given the limits of jobs and clients. */
  depth: number;
  workers: number;
};

export async function loadOf({ sql: database, now, clock }: Database): Promise<Load> {
  const rows = await database
    .selectFrom('jobs')
    .select([
      'status',
      sql<number>`count(*)`.as('jobs'),
      sql<number>`sum(queued)`.as('queued'),
      sql<number>`sum(running)`.as('running'),
      sql<number>`min(updated_at)`.as('since'),
    ])
    .where('status', 'in', ['queued', 'processing', 'paused'])
    .groupBy('status')
    .execute();
  const { workers } = await database
    .selectFrom('workers')
    .select(sql<number>`count(*)`.as('workers'))
    .where('expires_at', '>', now)
    .executeTakeFirstOrThrow();
  const [queued, processing, paused] = ['queued', 'processing', 'paused'].map((status) =>
    rows.find((row) => row.status === status),
  );
  return {
    jobs: { queued: queued?.jobs ?? 0, processing: processing?.jobs ?? 0, paused: paused?.jobs ?? 0 },
    tasks: {
      queued: (queued?.queued ?? 0) + (processing?.queued ?? 0),
      running: sum(rows, ({ running }) => running),
    },
    longestWaitMs: queued ? Math.max(0, clock.now() - queued.since) : 0,
    depth: await depthOf(database),
    workers,
  };
}

async function depthOf(database: Sql): Promise<number> {
  const clients = await database
    .selectFrom('jobs')
    .leftJoin('clients', 'clients.id', 'jobs.client_id')
    .select([
      'clients.concurrency as limit',
      sql<number>`sum(case when queued + running < jobs.concurrency then queued + running else jobs.concurrency end)`.as(
        'wanted',
      ),
    ])
    .where('status', 'in', ['queued', 'processing'])
    .where('owner_id', 'is', null)
    .groupBy(['jobs.client_id', 'clients.concurrency'])
    .execute();
  return clients.reduce((depth, { limit, wanted }) => depth + Math.min(wanted, limit ?? Infinity), 0);
}
