import { sql } from 'kysely';
import type { Database } from '../database.js';
import type { Reason } from '../jobs/records.js';
import { MAX_ATTEMPTS_KEPT } from '../limits.js';

export type Attempt = {
  at: string;
  durationMs: number;
  /** Null where no answer came. */
  statusCode: number | null;
  /** Null where it succeeded. */
  error: Reason | null;
};

/** The ways in which deliveries share a sender, from the narrowest. */
export const LANES = ['url', 'origin', 'client_id'] as const;
export type Lane = (typeof LANES)[number];

export type Due = { id: string } & Record<Lane, string>;

/** A delivery as the sender that holds it sees it. */
export type Parcel = Due & {
  lease: number;
  tries: number;
  format: string;
  sealed: Uint8Array;
  attempts: string;
  body: string;
};

/** A partial index serves only a query that spells its condition out. */
const isPending = sql<boolean>`status = 'pending'`;

const isInTurn = sql<boolean>`(is_last = 0 or not exists (
  select 1 from deliveries as earlier
  where earlier.job_id = deliveries.job_id and earlier.webhook_id = deliveries.webhook_id
    and earlier.is_last = 0 and earlier.tries = 0
))`;

/** The deliveries as senders take them, each under a lease. */
export class Outbox {
  constructor(private readonly database: Database) {}

  /** Those that have waited longest, leaving out the lanes that are `full`. */
  due(full: Record<Lane, string[]>, limit: number): Promise<Due[]> {
    let query = this.database.sql
      .selectFrom('deliveries')
      .select(['id', ...LANES])
      .where(isPending)
      .where('due_at', '<=', this.database.now);
    for (const lane of LANES) if (full[lane].length > 0) query = query.where(lane, 'not in', full[lane]);
    return query.where(isInTurn).orderBy('due_at').limit(limit).execute();
  }

  /** Gives those of `ids` that no other sender has taken first. */
  async claim(ids: string[], leaseMs: number): Promise<Parcel[]> {
    if (ids.length === 0) return [];
    const { sql: database, now } = this.database;
    return database
      .updateTable('deliveries')
      .set({ due_at: sql`${now} + ${leaseMs}`, lease: sql`lease + 1` })
      .where('id', 'in', ids)
      .where(isPending)
      .where('due_at', '<=', now)
      .returning(['id', ...LANES, 'lease', 'tries', 'format', 'sealed', 'attempts', 'body'])
      .$narrowType<Pick<Parcel, 'sealed'>>()
      .execute();
  }

  /** A failure with no `retryInMs` makes it a dead letter. A lease that has been lost leaves no trace. */
  async record({ id, lease, tries, attempts }: Parcel, attempt: Attempt, retryInMs?: number): Promise<void> {
    const { sql: database, now } = this.database;
    const afterFailure = retryInMs === undefined ? 'dead' : 'pending';
    await database
      .updateTable('deliveries')
      .set({
        ...(attempt.error ? { status: afterFailure } : { status: 'delivered', sealed: null }),
        tries: tries + 1,
        due_at: sql`${now} + ${Math.round(retryInMs ?? 0)}`,
        updated_at: Date.now(),
        attempts: JSON.stringify([...JSON.parse(attempts), attempt].slice(-MAX_ATTEMPTS_KEPT)),
      })
      .where('id', '=', id)
      .where('lease', '=', lease)
      .execute();
  }

  /** Lets another sender take it at once. */
  async handBack({ id, lease }: Parcel): Promise<void> {
    await this.database.sql
      .updateTable('deliveries')
      .set({ due_at: this.database.now })
      .where('id', '=', id)
      .where('lease', '=', lease)
      .execute();
  }
}
