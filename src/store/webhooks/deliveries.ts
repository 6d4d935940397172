import { type Expression, type ExpressionBuilder, type SqlBool, sql } from 'kysely';
import { GannetError } from '../../core/index.js';
import { type Database, deleteInSteps, ROWS_PER_STATEMENT, storable } from '../database.js';
import { isoTime } from '../jobs/records.js';
import type { Tables } from '../tables/index.js';
import type { DeliveryStatus, WebhookEvent } from './names.js';
import type { Attempt } from './outbox.js';
import type { DeliveryRow } from './tables.js';

/** One event on its way to one receiver. Its id is the `webhook-id` header of every attempt. */
export type Delivery = {
  id: string;
  client: string;
  webhookId: string;
  jobId: string | null;
  type: WebhookEvent;
  url: string;
  status: DeliveryStatus;
  attempts: Attempt[];
  nextAttemptAt: string | null;
  createdAt: string;
};

export type DeliveryFilter = {
  id?: string;
  client?: string;
  webhookId?: string;
  jobId?: string;
  status?: DeliveryStatus;
};

const COLUMNS = [
  'id',
  'client_id',
  'webhook_id',
  'job_id',
  'type',
  'url',
  'status',
  'attempts',
  'due_at',
  'created_at',
] as const;

/** The deliveries as their owners see them. */
export class Deliveries {
  constructor(private readonly database: Database) {}

  /** Newest first, from the one after `before`. */
  async list({
    before,
    limit,
    ...filter
  }: DeliveryFilter & { before?: string; limit: number }): Promise<Delivery[]> {
    let query = this.database.sql.selectFrom('deliveries').select(COLUMNS).where(matching(filter));
    if (before) query = query.where('id', '<', before);
    return (await query.orderBy('id', 'desc').limit(limit).execute()).map(deliveryOf);
  }

  /** Given a `client`, another client's delivery does not exist. */
  async get(id: string, client?: string): Promise<Delivery & { body: unknown }> {
    const row = await this.database.sql
      .selectFrom('deliveries')
      .select([...COLUMNS, 'body'])
      .where(matching({ id, client }))
      .executeTakeFirst();
    if (row) return { ...deliveryOf(row), body: JSON.parse(row.body) };
    throw new GannetError(
      'not_found',
      'There is no delivery with that id. List the deliveries to see theirs.',
    );
  }

  async count(filter: DeliveryFilter): Promise<number> {
    const { count } = await this.database.sql
      .selectFrom('deliveries')
      .select(sql<number>`count(*)`.as('count'))
      .where(matching(filter))
      .executeTakeFirstOrThrow();
    return count;
  }

  /** Gives the dead letters that match a new round of attempts. Returns how many. */
  async revive(filter: Omit<DeliveryFilter, 'status'>): Promise<number> {
    const { numUpdatedRows } = await this.database.sql
      .updateTable('deliveries')
      .set({ status: 'pending', tries: 0, due_at: this.database.now, updated_at: Date.now() })
      .where(matching({ ...filter, status: 'dead' }))
      .executeTakeFirst();
    return Number(numUpdatedRows);
  }

  /** Removes those that were settled by the time `before`. */
  prune(before: number): Promise<void> {
    const { sql: database } = this.database;
    const some = database
      .selectFrom('deliveries')
      .select('id')
      .where('updated_at', '<=', before)
      .where('status', '!=', 'pending')
      .limit(ROWS_PER_STATEMENT);
    return deleteInSteps(database.deleteFrom('deliveries').where('id', 'in', some));
  }
}

function matching({
  id,
  client,
  webhookId,
  jobId,
  status,
}: DeliveryFilter): (query: ExpressionBuilder<Tables, 'deliveries'>) => Expression<SqlBool> {
  const wanted = [
    ['id', id],
    ['client_id', client],
    ['webhook_id', webhookId],
    ['job_id', jobId],
  ] as const;
  return (query) =>
    query.and([
      ...wanted.flatMap(([column, value]) =>
        value === undefined ? [] : [query(column, '=', storable(value))],
      ),
      ...(status ? [query('status', '=', sql.lit(status))] : []),
    ]);
}

function deliveryOf(row: Pick<DeliveryRow, (typeof COLUMNS)[number]>): Delivery {
  return {
    id: row.id,
    client: row.client_id,
    webhookId: row.webhook_id,
    jobId: row.job_id,
    type: row.type,
    url: row.url,
    status: row.status,
    attempts: JSON.parse(row.attempts),
    nextAttemptAt: row.status === 'pending' ? isoTime(row.due_at) : null,
    createdAt: isoTime(row.created_at),
  };
}
