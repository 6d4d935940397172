import { type RawBuilder, sql } from 'kysely';
import type { Database } from '../database.js';

export const sessions = ({ bytes, clustered }: Database['ddl']): RawBuilder<unknown>[] => [
  sql`create table sessions (
    client_id text not null,
    name text not null,
    version bigint not null,
    summary text not null,
    sealed ${bytes} not null,
    primary key (client_id, name)
  )`,

  sql`create table session_locks (
    client_id text not null,
    name text not null,
    holder text not null,
    expires_at bigint not null,
    primary key (client_id, name)
  ) ${clustered}`,
];
