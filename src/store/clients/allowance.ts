import { sql } from 'kysely';
import { GannetError } from '../../core/index.js';
import type { Database, Sql } from '../database.js';
import { QUEUE_RETRY_AFTER_MS } from '../limits.js';
import { type Client, clientOf } from './clients.js';
import { dayOf, usageOf } from './usage.js';

/** How much more a client may do now. */
export type Allowance = {
  /** How many more tasks may start. A running task is counted as a page of the quota, which is so never overshot. */
  tasks: number;
  /** Why it may submit no job, if so. */
  queueFull?: GannetError;
  quotaExceeded?: GannetError;
};

const limitsTasks = sql<boolean>`coalesce(concurrency, monthly_pages, monthly_cost_usd) is not null`;

/**
 * Locks the client's row until the transaction ends, so that the answer holds until then.
 * A claim takes no lock where no limit bears on it, so such a client's jobs do not wait for each other.
 */
export async function allowanceOf(
  database: Database,
  transaction: Sql,
  id: string,
  purpose: 'submit' | 'claim' = 'submit',
): Promise<Allowance> {
  const row = await transaction
    .selectFrom('clients')
    .selectAll()
    .where('id', '=', id)
    .$if(purpose === 'claim', (query) => query.where(limitsTasks))
    .modifyEnd(database.forUpdate)
    .executeTakeFirst();
  if (!row) return { tasks: Infinity };
  const client = clientOf(row);
  const { jobs, running } = await transaction
    .selectFrom('jobs')
    .select([sql<number>`count(*)`.as('jobs'), sql<number>`coalesce(sum(running), 0)`.as('running')])
    .where('status', 'in', ['queued', 'processing', 'paused'])
    .where('client_id', '=', id)
    .executeTakeFirstOrThrow();
  const { pagesLeft, quotaExceeded } = await quotaOf(transaction, client, database.clock.now());
  return {
    tasks: Math.min(client.concurrency ?? Infinity, pagesLeft) - running,
    queueFull: jobs >= (client.maxOpenJobs ?? Infinity) ? fullQueue(client) : undefined,
    quotaExceeded,
  };
}

async function quotaOf(
  transaction: Sql,
  { id, quota }: Client,
  now: number,
): Promise<{ pagesLeft: number; quotaExceeded?: GannetError }> {
  if (quota.pages === null && quota.costUsd === null) return { pagesLeft: Infinity };
  const used = await usageOf(transaction, { client: id, to: dayOf(now) });
  const pagesLeft = (quota.pages ?? Infinity) - used.pages;
  if (pagesLeft > 0 && used.costUsd < (quota.costUsd ?? Infinity)) return { pagesLeft };
  const today = new Date(now);
  const renewal = Date.UTC(today.getUTCFullYear(), today.getUTCMonth() + 1);
  const amount = pagesLeft > 0 ? `$${quota.costUsd}` : `${quota.pages} pages`;
  const message = `The client "${id}" has used its quota of ${amount} for this month. Wait until ${dayOf(renewal)}, or ask the operator for more.`;
  const details = { retryAfterMs: renewal - now };
  return { pagesLeft: 0, quotaExceeded: new GannetError('quota_exceeded', message, { details }) };
}

function fullQueue({ id, maxOpenJobs }: Client): GannetError {
  const message = `The client "${id}" has ${maxOpenJobs} jobs that have not ended, which is its limit. Wait for some to end, or cancel them.`;
  return new GannetError('queue_full', message, { details: { retryAfterMs: QUEUE_RETRY_AFTER_MS } });
}
