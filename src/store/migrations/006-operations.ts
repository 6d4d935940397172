import { type RawBuilder, sql } from 'kysely';
import type { Database } from '../database.js';

export const operations = ({ bytes, clustered }: Database['ddl']): RawBuilder<unknown>[] => [
  sql`alter table jobs add column scraper text`,
  sql`alter table jobs add column scraper_version text`,
  sql`alter table jobs add column scraper_variant text`,
  sql`alter table jobs add column schedule_id text`,
  sql`create index jobs_by_scraper on jobs (scraper, id, client_id, scraper_version) where scraper is not null`,
  sql`create index jobs_by_schedule on jobs (schedule_id, id) where schedule_id is not null`,
  sql`create index jobs_with_failures on jobs (id, client_id) where failed > 0 or error is not null`,

  sql`create table follow_ups (job_id text primary key, lease integer not null, due_at bigint not null) ${clustered}`,

  sql`create table scrapers (
    client_id text not null,
    name text not null,
    record text not null,
    primary key (client_id, name)
  )`,
  sql`create table scraper_definitions (
    client_id text not null,
    name text not null,
    version text not null,
    sealed ${bytes} not null,
    primary key (client_id, name, version)
  )`,

  sql`create table schedules (
    id text primary key,
    client_id text not null,
    is_admin integer not null,
    next_run_at bigint,
    open_run text,
    baseline_run text,
    created_at bigint not null,
    settings text not null,
    sealed ${bytes} not null
  )`,
  sql`create index schedules_due on schedules (next_run_at)`,
  sql`create index schedules_by_client on schedules (client_id, id)`,

  sql`create table schedule_runs (
    id text primary key,
    schedule_id text not null,
    job_id text,
    status text not null,
    due_at bigint,
    reason text,
    changes text,
    created_at bigint not null
  )`,
  sql`create index runs_by_schedule on schedule_runs (schedule_id, id)`,

  sql`create table snapshots (
    schedule_id text not null,
    run_id text not null,
    key text not null,
    is_carried integer not null,
    url text not null,
    content text not null,
    primary key (schedule_id, run_id, key)
  )`,
  sql`create table changes (
    run_id text not null,
    key text not null,
    schedule_id text not null,
    kind text not null,
    url text not null,
    fields text not null,
    primary key (run_id, key)
  )`,
  sql`create index changes_by_schedule on changes (schedule_id)`,

  sql`create table totals (
    span text not null,
    start bigint not null,
    client_id text not null,
    type text not null,
    scraper text not null,
    version text not null,
    jobs bigint not null,
    completed bigint not null,
    failed bigint not null,
    cancelled bigint not null,
    duration_ms bigint not null,
    pages bigint not null,
    failed_pages bigint not null,
    drifted_pages bigint not null,
    browser_ms bigint not null,
    input_tokens bigint not null,
    output_tokens bigint not null,
    cost_usd double precision not null,
    primary key (span, start, client_id, type, scraper, version)
  ) ${clustered}`,
  sql`create table label_totals (
    span text not null,
    kind text not null,
    start bigint not null,
    client_id text not null,
    label text not null,
    count bigint not null,
    primary key (span, kind, start, client_id, label)
  ) ${clustered}`,
];
