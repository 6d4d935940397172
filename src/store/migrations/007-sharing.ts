import { type RawBuilder, sql } from 'kysely';
import type { Database } from '../database.js';

export const sharing = ({ bytes, unlogged }: Database['ddl']): RawBuilder<unknown>[] => [
  // A row is rewritten for every request, and so has no index but its key.
  sql`create ${unlogged} table paces (
    host text primary key,
    version bigint not null,
    last_turn_at bigint not null,
    matters_until bigint not null,
    condition text not null
  )`,

  sql`create table notes (
    job_id text not null,
    topic text not null,
    key text not null,
    version bigint not null,
    written_at bigint not null,
    sealed ${bytes} not null,
    primary key (job_id, topic, key)
  )`,

  sql`create table proxy_pins (key text primary key, proxy_id text not null, pinned_at bigint not null)`,
  sql`create index proxy_pins_by_age on proxy_pins (pinned_at)`,
];
