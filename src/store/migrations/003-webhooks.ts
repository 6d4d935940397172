import { type RawBuilder, sql } from 'kysely';
import type { Database } from '../database.js';

export const webhooks = ({ bytes }: Database['ddl']): RawBuilder<unknown>[] => [
  sql`create table webhooks (
    id text primary key,
    client_id text not null,
    subject text not null,
    url text not null,
    events text not null,
    format text not null,
    sealed ${bytes} not null,
    created_at bigint not null
  )`,
  sql`create index webhooks_by_subject on webhooks (subject, client_id)`,

  sql`create table deliveries (
    id text primary key,
    client_id text not null,
    webhook_id text not null,
    job_id text,
    type text not null,
    url text not null,
    origin text not null,
    format text not null,
    is_last integer not null,
    status text not null,
    tries integer not null,
    lease integer not null,
    due_at bigint not null,
    created_at bigint not null,
    updated_at bigint not null,
    attempts text not null,
    sealed ${bytes},
    body text not null
  )`,
  sql`create index deliveries_due on deliveries (due_at, url, origin, client_id) where status = 'pending'`,
  sql`create index deliveries_untried on deliveries (job_id, webhook_id, is_last) where tries = 0`,
  sql`create index deliveries_by_client on deliveries (client_id, id)`,
  sql`create index deliveries_dead on deliveries (client_id, id) where status = 'dead'`,
  sql`create index deliveries_dead_of_all on deliveries (id) where status = 'dead'`,
  sql`create index deliveries_by_job on deliveries (job_id, id)`,
  sql`create index deliveries_by_webhook on deliveries (webhook_id, id)`,
  sql`create index deliveries_by_age on deliveries (updated_at)`,
];
