import { type RawBuilder, sql } from 'kysely';

export const cluster = (): RawBuilder<unknown>[] => [
  sql`create table installation (name text primary key, value text not null)`,
  sql`alter table workers add column is_serving integer not null default 1`,
];
