import { type RawBuilder, sql } from 'kysely';

export const proxies = (): RawBuilder<unknown>[] => [
  sql`create table proxy_health (id text primary key, health text not null, updated_at bigint not null)`,
  sql`create index proxy_health_by_time on proxy_health (updated_at)`,
];
