import type { Selectable } from 'kysely';
import { GannetError } from '../../core/index.js';
import { type Sql, storable } from '../database.js';
import { isoTime } from '../jobs/records.js';
import type { ClientRow } from '../tables/clients.js';
import { type Consumption, totalsOf, type UsageRange, type UsageTotals, usageOf } from './usage.js';

/** What a client may use in a calendar month of UTC. Null means no limit. */
export type Quota = { pages: number | null; costUsd: number | null };

export type ClientLimits = {
  /** The most pages or runs under way at once, over all its jobs and all workers. */
  concurrency: number | null;
  /** The most jobs that have not ended. */
  maxOpenJobs: number | null;
  quota: Quota;
};

export type Client = { id: string } & ClientLimits & { createdAt: string };

export type LimitChanges = Partial<Omit<ClientLimits, 'quota'>> & { quota?: Partial<Quota> | null };

/** Whom jobs and keys belong to, and how much each may do. */
export class Clients {
  constructor(private readonly sql: Sql) {}

  /** Makes the client with the `defaults` if it is new, and then applies the `changes`. */
  async put(id: string, defaults: LimitChanges, changes: LimitChanges = {}): Promise<Client> {
    const row = await this.sql
      .insertInto('clients')
      .values({ id, created_at: Date.now(), ...columnsOf(defaults), ...columnsOf(changes) })
      .onConflict((conflict) => conflict.column('id').doUpdateSet({ id, ...columnsOf(changes) }))
      .returningAll()
      .executeTakeFirstOrThrow();
    return clientOf(row);
  }

  async get(id: string): Promise<Client> {
    const row = await this.sql
      .selectFrom('clients')
      .selectAll()
      .where('id', '=', storable(id))
      .executeTakeFirst();
    if (row) return clientOf(row);
    throw new GannetError('not_found', `There is no client "${id}". Make a key for it first.`);
  }

  /** In the order of their ids. */
  async list({ after = '', limit }: { after?: string; limit: number }): Promise<Client[]> {
    const rows = await this.sql
      .selectFrom('clients')
      .selectAll()
      .where('id', '>', storable(after))
      .orderBy('id')
      .limit(limit)
      .execute();
    return rows.map(clientOf);
  }

  usage(range: UsageRange): Promise<UsageTotals> {
    return usageOf(this.sql, range);
  }

  /** All that each client has ever used. */
  totals(): Promise<({ client: string } & Consumption)[]> {
    return totalsOf(this.sql);
  }
}

export function clientOf(row: Selectable<ClientRow>): Client {
  return {
    id: row.id,
    concurrency: row.concurrency,
    maxOpenJobs: row.max_open_jobs,
    quota: { pages: row.monthly_pages, costUsd: row.monthly_cost_usd },
    createdAt: isoTime(row.created_at),
  };
}

function columnsOf({ concurrency, maxOpenJobs, quota }: LimitChanges): Partial<Selectable<ClientRow>> {
  const { pages, costUsd } = quota === null ? { pages: null, costUsd: null } : (quota ?? {});
  const columns = {
    concurrency,
    max_open_jobs: maxOpenJobs,
    monthly_pages: pages,
    monthly_cost_usd: costUsd,
  };
  return Object.fromEntries(Object.entries(columns).filter(([, value]) => value !== undefined));
}
