import { type RawBuilder, sql } from 'kysely';
import type { Database } from '../database.js';

export const clients = ({ clustered }: Database['ddl']): RawBuilder<unknown>[] => [
  sql`create table clients (
    id text primary key,
    concurrency integer,
    max_open_jobs integer,
    monthly_pages bigint,
    monthly_cost_usd double precision,
    last_event bigint not null default 0,
    created_at bigint not null
  ) ${clustered}`,

  sql`create table api_keys (
    id text primary key,
    digest text not null,
    client_id text not null,
    name text,
    scopes text not null,
    rate_limit integer not null,
    window_start bigint not null default 0,
    window_count integer not null default 0,
    created_at bigint not null,
    used_at bigint,
    revoked_at bigint
  )`,
  sql`create unique index api_keys_by_digest on api_keys (digest)`,

  sql`create table daily_usage (
    client_id text not null,
    day text not null,
    pages bigint not null,
    failed_pages bigint not null,
    browser_ms bigint not null,
    input_tokens bigint not null,
    output_tokens bigint not null,
    cost_usd double precision not null,
    primary key (client_id, day)
  ) ${clustered}`,

  sql`create table client_events (
    client_id text not null,
    seq bigint not null,
    job_id text not null,
    type text not null,
    at bigint not null,
    data text not null,
    primary key (client_id, seq)
  ) ${clustered}`,
  sql`create index client_events_by_job on client_events (job_id, seq)`,

  sql`create table artifacts (
    job_id text not null,
    seq integer not null,
    url text not null,
    kind text not null,
    name text not null,
    size integer not null,
    blob_name text not null,
    primary key (job_id, seq)
  ) ${clustered}`,

  sql`alter table jobs add column requester text not null default '{}'`,
  sql`alter table jobs add column request_id text`,
  sql`alter table jobs add column traceparent text`,
  sql`alter table jobs add column min_delay_ms integer not null default 0`,
  sql`alter table jobs add column idempotency_key text`,
  sql`alter table jobs add column request_digest text`,
  sql`create unique index jobs_by_idempotency_key on jobs (client_id, idempotency_key) where idempotency_key is not null`,
  sql`create index jobs_by_type on jobs (type, id)`,
  sql`create index jobs_by_client_and_type on jobs (client_id, type, id)`,
  sql`create index jobs_by_status_alone on jobs (status, id)`,
];
