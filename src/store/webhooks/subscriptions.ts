import { GannetError } from '../../core/index.js';
import { type Database, type Sql, storable } from '../database.js';
import { isoTime, sortableId } from '../jobs/records.js';
import { MAX_SUBSCRIPTIONS } from '../limits.js';
import { refuseOverLimit } from '../sql/row-limit.js';
import type { WebhookEvent } from './names.js';
import type { WebhookRow } from './tables.js';

/** Where events go. `format` names the way in which they are signed. */
export type NewWebhook = { url: string; events: WebhookEvent[]; format: string; sealed: Uint8Array };

export type Subscription = {
  id: string;
  client: string;
  url: string;
  events: WebhookEvent[];
  createdAt: string;
};

/** `subject` is the id of the one job or schedule that it hears of. */
export async function addWebhook(
  transaction: Sql,
  client: string,
  subject: string,
  { events, ...webhook }: NewWebhook,
): Promise<WebhookRow> {
  const row = {
    ...webhook,
    id: sortableId('hook'),
    client_id: client,
    subject,
    events: JSON.stringify(events),
    created_at: Date.now(),
  };
  await transaction.insertInto('webhooks').values(row).execute();
  return row;
}

/** The webhooks that hear of all that a client has. Given a `client`, another's does not exist. */
export class Subscriptions {
  constructor(private readonly database: Database) {}

  add(client: string, webhook: NewWebhook): Promise<Subscription> {
    return this.database.sql.transaction().execute(async (sql) => {
      const existing = sql
        .selectFrom('webhooks')
        .select('id')
        .where('subject', '=', '')
        .where('client_id', '=', client);
      await refuseOverLimit(existing, MAX_SUBSCRIPTIONS, 'webhook subscriptions');
      return subscriptionOf(await addWebhook(sql, client, '', webhook));
    });
  }

  /** Oldest first. */
  async list(filter: {
    client?: string;
    id?: string;
    after?: string;
    limit: number;
  }): Promise<Subscription[]> {
    const { client, id, after = '', limit } = filter;
    let query = this.database.sql.selectFrom('webhooks').selectAll().where('subject', '=', '');
    if (client !== undefined) query = query.where('client_id', '=', storable(client));
    if (id !== undefined) query = query.where('id', '=', storable(id));
    return (await query.where('id', '>', after).orderBy('id').limit(limit).execute()).map(subscriptionOf);
  }

  async get(id: string, client?: string): Promise<Subscription> {
    const [found] = await this.list({ id, client, limit: 1 });
    if (found) return found;
    throw new GannetError('not_found', 'There is no webhook with that id. List the webhooks to see theirs.');
  }

  /** What it has not yet delivered goes with it. */
  remove(id: string): Promise<void> {
    return this.database.sql.transaction().execute(async (sql) => {
      await sql.deleteFrom('webhooks').where('id', '=', id).execute();
      await sql
        .deleteFrom('deliveries')
        .where('webhook_id', '=', id)
        .where('status', '!=', 'delivered')
        .execute();
    });
  }
}

function subscriptionOf({ id, client_id, url, events, created_at }: WebhookRow): Subscription {
  return { id, client: client_id, url, events: JSON.parse(events), createdAt: isoTime(created_at) };
}
