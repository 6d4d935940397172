import type { Generated } from 'kysely';
import type { LogLevel } from '../../core/index.js';
import type { ReviewTables } from '../reviews/tables.js';
import type { JobStatus, TaskStatus, Variant } from '../schema.js';
import type { WebhookTables } from '../webhooks/tables.js';
import type { ClientTables } from './clients.js';
import type { OperationTables } from './operations.js';
import type { SessionTables } from './sessions.js';
import type { SharingTables } from './sharing.js';

export const DEFERRED_RANK = 1_000_000_000;

/** Times are milliseconds since 1970, JSON is text and flags are 0 or 1, so that both databases agree. */
type Time = number;
type Json = string;
type Flag = number;

export type JobRow = {
  id: string;
  client_id: string;
  type: string;
  status: JobStatus;
  name: string | null;
  target: string | null;
  priority: number;
  concurrency: number;
  /** The same for two runs of the same request. */
  fingerprint: string;
  requester: Json;
  request_id: string | null;
  traceparent: string | null;
  min_delay_ms: number;
  idempotency_key: string | null;
  /** Of the request that came with that key. */
  request_digest: string | null;
  scraper: string | null;
  scraper_version: string | null;
  scraper_variant: Variant | null;
  schedule_id: string | null;
  /** Without secrets. `sealed` has the options whole. */
  options: Json;
  sealed: Uint8Array | null;
  state: Json;
  /** The one worker that runs this job. Null where any worker may. */
  owner_id: string | null;
  max_results: number | null;
  max_tasks: number | null;
  levelled: Flag;
  /** Tasks ever queued, which `max_tasks` bounds. */
  admitted: number;
  queued: number;
  running: number;
  completed: number;
  failed: number;
  skipped: number;
  cancelled: number;
  tallies: Json;
  input_tokens: number;
  output_tokens: number;
  cost_usd: number;
  browser_ms: number;
  error: Json | null;
  last_task: number;
  last_event: number;
  last_log: number;
  created_at: Time;
  updated_at: Time;
  started_at: Time | null;
  finished_at: Time | null;
};

export type TaskRow = {
  job_id: string;
  seq: number;
  key: string;
  kind: string;
  url: string;
  host: string;
  depth: number;
  /** Lower runs first. It is the depth, plus `DEFERRED_RANK` for a deferred task. */
  rank: number;
  input: Json | null;
  sealed: Uint8Array | null;
  repeatable: Flag;
  status: TaskStatus;
  reason: Json | null;
  worker_id: string | null;
  /** Rises with every claim, and so fences off whoever held the task before. */
  lease: number;
  retries: number;
  crashes: number;
};

export type ResultRow = {
  job_id: string;
  /** That of the event which announced it. */
  seq: number;
  task_seq: number;
  status: 'ok' | 'failed';
  size: number;
  source: string | null;
  body: Json;
};

export type EventRow = {
  job_id: string;
  seq: number;
  type: 'progress' | 'page' | 'error' | 'done';
  at: Time;
  data: Json;
};

export type LogRow = {
  job_id: string;
  seq: number;
  at: Time;
  level: LogLevel;
  category: string;
  entry: Json;
};

/** What one transaction did to a job. */
export type JobChange = {
  before: JobRow;
  job: JobRow;
  results: ResultRow[];
  hasJustEnded: boolean;
  at: Time;
};

export type WorkerRow = { id: string; machine: string; pid: number; expires_at: Time; is_serving: Flag };

type JobCounter =
  | 'admitted'
  | 'queued'
  | 'running'
  | 'completed'
  | 'failed'
  | 'skipped'
  | 'cancelled'
  | 'input_tokens'
  | 'output_tokens'
  | 'cost_usd'
  | 'browser_ms'
  | 'last_task'
  | 'last_event'
  | 'last_log';

/** A row whose `Counter` columns start at zero by themselves. */
type Counting<Row, Counter extends keyof Row> = Omit<Row, Counter> & Record<Counter, Generated<number>>;

export type Tables = ClientTables &
  SessionTables &
  SharingTables &
  WebhookTables &
  ReviewTables &
  OperationTables & {
    proxy_health: { id: string; health: string; updated_at: number };
    installation: { name: string; value: string };
    migrations: { version: number; applied_at: Time };
    jobs: Counting<JobRow, JobCounter>;
    tasks: Counting<TaskRow, 'lease' | 'retries' | 'crashes'>;
    /** The final URLs and contents that a job has already returned, and the task that did. */
    identities: { job_id: string; key: string; task_seq: number };
    results: ResultRow;
    events: EventRow;
    logs: LogRow;
    workers: WorkerRow;
    blobs: { folder: string; name: string; bytes: Uint8Array };
    cache: { client_id: string; key: string; stored_at: Time; entry: Uint8Array };
  };
