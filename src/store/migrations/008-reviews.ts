import { type RawBuilder, sql } from 'kysely';
import type { Database } from '../database.js';

export const reviews = ({ clustered }: Database['ddl']): RawBuilder<unknown>[] => [
  sql`create table review_books (
    client_id text primary key,
    last_seq bigint not null,
    last_issue integer not null,
    last_fix integer not null
  ) ${clustered}`,

  sql`create table businesses (
    client_id text not null,
    id text not null,
    name text not null,
    record text not null,
    primary key (client_id, id)
  )`,
  sql`create index businesses_by_name on businesses (client_id, name, id)`,

  sql`create table reviews (
    id text primary key,
    client_id text not null,
    seq bigint not null,
    business_id text not null,
    source text not null,
    source_key text,
    fingerprint text,
    written_at bigint not null,
    earliest_at bigint,
    span_count integer not null,
    deleted_at bigint,
    record text not null
  )`,
  sql`create unique index reviews_by_source_key on reviews (source_key, client_id) where source_key is not null`,
  sql`create index reviews_by_time on reviews (client_id, written_at desc, seq, source, span_count)
    where deleted_at is null`,
  sql`create index reviews_by_business on reviews (client_id, business_id, written_at desc, seq, source, span_count)
    where deleted_at is null`,

  sql`create table review_spans (
    id text primary key,
    client_id text not null,
    seq bigint not null,
    review_id text not null,
    business_id text not null,
    written_at bigint not null,
    code text not null,
    valence text not null,
    intensity text not null,
    comparative text not null,
    is_automatic integer not null,
    deleted_at bigint,
    record text not null
  )`,
  sql`create index spans_by_review on review_spans (review_id, client_id, written_at desc, seq)
    where deleted_at is null`,
  sql`create index spans_by_time on review_spans (client_id, written_at desc, seq, code, valence, intensity, comparative)
    where deleted_at is null`,
  sql`create index spans_by_business
    on review_spans (client_id, business_id, written_at desc, seq, code, valence, intensity, comparative)
    where deleted_at is null`,

  sql`create table issues (
    client_id text not null,
    id text not null,
    business_id text not null,
    subcode text not null,
    entity text,
    state text not null,
    owner_team text not null,
    priority double precision not null,
    created_at bigint not null,
    resolution_ms double precision,
    due_at bigint,
    record text not null,
    primary key (client_id, id)
  )`,
  sql`create index issues_by_topic on issues (client_id, business_id, subcode, state, entity, created_at, resolution_ms)`,
  sql`create index issues_by_priority on issues (client_id, priority desc, id)`,
  sql`create index issues_due on issues (due_at) where due_at is not null`,

  sql`create table issue_spans (
    span_id text not null,
    issue_id text not null,
    client_id text not null,
    link_type text not null,
    primary key (span_id, issue_id)
  ) ${clustered}`,
  sql`create index issue_spans_by_issue on issue_spans (issue_id, client_id, link_type)`,

  sql`create table issue_history (
    client_id text not null,
    issue_id text not null,
    seq bigint not null,
    record text not null,
    primary key (client_id, issue_id, seq)
  )`,

  sql`create table review_totals (
    client_id text not null,
    business_id text not null,
    grain text not null,
    start integer not null,
    reviews integer not null,
    stars_1 integer not null,
    stars_2 integer not null,
    stars_3 integer not null,
    stars_4 integer not null,
    stars_5 integer not null,
    rating_thousandths double precision not null,
    positive integer not null,
    negative integer not null,
    neutral integer not null,
    mixed integer not null,
    replied integer not null,
    primary key (client_id, business_id, grain, start)
  ) ${clustered}`,
  sql`create table span_totals (
    client_id text not null,
    business_id text not null,
    grain text not null,
    start integer not null,
    category text not null,
    valence text not null,
    code text not null,
    spans integer not null,
    reviews integer not null,
    intensity integer not null,
    critical integer not null,
    scored integer not null,
    confidence_thousandths double precision not null,
    better integer not null,
    worse integer not null,
    same integer not null,
    primary key (client_id, business_id, grain, start, category, valence, code)
  ) ${clustered}`,
];
