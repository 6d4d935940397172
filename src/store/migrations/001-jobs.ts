import { type RawBuilder, sql } from 'kysely';
import type { Database } from '../database.js';

export const jobs = ({ bytes, clustered }: Database['ddl']): RawBuilder<unknown>[] => [
  sql`create table jobs (
    id text primary key,
    client_id text not null,
    type text not null,
    status text not null,
    name text,
    target text,
    priority integer not null,
    concurrency integer not null,
    fingerprint text not null,
    options text not null,
    sealed ${bytes},
    state text not null,
    owner_id text,
    max_results integer,
    max_tasks integer,
    levelled integer not null,
    admitted integer not null default 0,
    queued integer not null default 0,
    running integer not null default 0,
    completed integer not null default 0,
    failed integer not null default 0,
    skipped integer not null default 0,
    cancelled integer not null default 0,
    tallies text not null,
    input_tokens bigint not null default 0,
    output_tokens bigint not null default 0,
    cost_usd double precision not null default 0,
    browser_ms bigint not null default 0,
    error text,
    last_task integer not null default 0,
    last_event integer not null default 0,
    last_log integer not null default 0,
    created_at bigint not null,
    updated_at bigint not null,
    started_at bigint,
    finished_at bigint
  )`,
  sql`create index jobs_by_client on jobs (client_id, id)`,
  sql`create index jobs_by_status on jobs (status, client_id, id)`,
  sql`create index jobs_by_fingerprint on jobs (fingerprint, id)`,

  sql`create table tasks (
    job_id text not null,
    seq integer not null,
    key text not null,
    kind text not null,
    url text not null,
    host text not null,
    depth integer not null,
    rank integer not null,
    input text,
    sealed ${bytes},
    repeatable integer not null,
    status text not null,
    reason text,
    worker_id text,
    lease integer not null default 0,
    retries integer not null default 0,
    crashes integer not null default 0,
    primary key (job_id, seq)
  )`,
  sql`create unique index tasks_by_key on tasks (job_id, key)`,
  sql`create index tasks_in_line on tasks (job_id, rank, seq) where status = 'queued'`,
  sql`create index tasks_by_host on tasks (job_id, host, rank, seq) where status = 'queued'`,
  sql`create index tasks_running on tasks (job_id, rank, worker_id) where status = 'running'`,
  sql`create index tasks_failed on tasks (job_id, seq) where status = 'failed'`,
  sql`create index tasks_skipped on tasks (job_id, seq) where status = 'skipped'`,

  sql`create table identities (
    job_id text not null,
    key text not null,
    task_seq integer not null,
    primary key (job_id, key)
  ) ${clustered}`,

  sql`create table results (
    job_id text not null,
    seq integer not null,
    task_seq integer not null,
    status text not null,
    size integer not null,
    source text,
    body text not null,
    primary key (job_id, seq)
  )`,
  sql`create index results_failed on results (job_id, seq) where status = 'failed'`,

  sql`create table events (
    job_id text not null,
    seq integer not null,
    type text not null,
    at bigint not null,
    data text not null,
    primary key (job_id, seq)
  ) ${clustered}`,

  sql`create table logs (
    job_id text not null,
    seq integer not null,
    at bigint not null,
    level text not null,
    category text not null,
    entry text not null,
    primary key (job_id, seq)
  ) ${clustered}`,

  sql`create table workers (
    id text primary key,
    machine text not null,
    pid integer not null,
    expires_at bigint not null
  )`,

  sql`create table blobs (
    folder text not null,
    name text not null,
    bytes ${bytes} not null,
    primary key (folder, name)
  )`,

  sql`create table cache (
    client_id text not null,
    key text not null,
    stored_at bigint not null,
    entry ${bytes} not null,
    primary key (client_id, key)
  )`,
  sql`create index cache_by_age on cache (stored_at)`,
];
