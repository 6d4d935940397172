// What the store takes and gives, as opposed to how its tables hold it.
import { randomBytes } from 'node:crypto';
import type { ErrorInfo, LogFields, LogLevel, Warning } from '../../core/index.js';
import type { Spending } from '../../model/index.js';
import type { JobStatus, Variant } from '../schema.js';
import type { JobRow } from '../tables/index.js';

export type Reason = { code: string; message: string };

export type Usage = { inputTokens: number; outputTokens: number; costUsd: number; browserMs: number };

/** How many pages there were of each kind. */
export type Tallies = {
  /** Failed pages, by error code. */
  errors: Record<string, number>;
  /** Skipped URLs, by reason. */
  skips: Record<string, number>;
  /** Pages with a warning, by its code. */
  warnings: Record<string, number>;
  /** Successful pages, by the engine that fetched them. */
  engines: Record<string, number>;
};

/** The stage that a long task has reached, and what its model calls have used so far. */
export type Activity = {
  stage: string;
  message: string;
  usage: { inputTokens: number; outputTokens: number; costUsd: number | null };
};

/** What the model did for a job's pages, and what learned recipes saved. `costUsd` is that of the priced calls. */
export type ModelTally = Spending & { pagesReplayed: number; callsSaved: number; costSavedUsd: number };

/** A job's outcome in figures that jobs of different types can share. */
export type ResultSummary = {
  itemCount: number;
  primaryMetric: number | null;
  primaryMetricLabel: string;
  secondaryMetrics: Record<string, number | null>;
};

export type Findings = Partial<ResultSummary> & {
  model?: ModelTally;
  activity?: Activity;
  /** The origins that a crawl keeps to: that of its start, and that of where it landed. */
  scope?: string[];
  /** Warnings about the job as a whole, such as a sitemap that could not be read. */
  notes?: Warning[];
};

/** What a job's tasks have learned and share. `summary` is shown to the user. */
export type JobState = { summary?: Findings } & Record<string, unknown>;

/** Who asked for a job and why, in the words of the client that submitted it. */
export type Requester = {
  client: string;
  source?: string;
  purpose?: string;
  metadata?: Record<string, unknown>;
};

export type Job = {
  id: string;
  client: string;
  type: string;
  status: JobStatus;
  name: string | null;
  /** The URL that it starts from, where there is one. */
  url: string | null;
  priority: number;
  /** While it waits for a server's workers, its place among the queued jobs, from 1. */
  position: number | null;
  requester: Requester;
  /** The scraper that it runs, and the version that was chosen. */
  scraper: { name: string; version: string; variant: Variant } | null;
  /** Of the schedule that started it. */
  scheduleId: string | null;
  /** Of the request that submitted it. */
  requestId: string | null;
  /** The operator's least time between two of its requests to one public host. */
  minDelayMs: number;
  /** Its options, with secrets left out. */
  options: Record<string, unknown>;
  /** The results that it has or expects. Skipped URLs are not among them. */
  total: number;
  completed: number;
  failed: number;
  skipped: number;
  summary: Tallies & Findings;
  /** `costUsd` is null if the price of any model call is unknown. */
  usage: Omit<Usage, 'costUsd'> & { costUsd: number | null };
  error: ErrorInfo | null;
  createdAt: string;
  startedAt: string | null;
  finishedAt: string | null;
};

export type Progress = Pick<Job, 'status' | 'total' | 'completed' | 'failed' | 'skipped'>;

export type NewTask = {
  /** A job has one task for each key. */
  key: string;
  kind: string;
  url: string;
  /** Tasks of one host share a pace, and a share of the job's slots. */
  host: string;
  depth: number;
  /** Runs only when the job has nothing else to do. */
  deferred?: boolean;
  /** Any JSON that the task needs. Secrets go in `sealed`, which is erased once the task cannot run again. */
  input?: unknown;
  sealed?: Uint8Array;
  /** False where running it twice could submit something twice. */
  repeatable?: boolean;
  /** Records the URL without running it. The same key may still be queued later. */
  skip?: Reason;
};

/** A task as the worker that holds it sees it. */
export type Task = Omit<NewTask, 'key' | 'skip' | 'deferred'> & {
  seq: number;
  lease: number;
  retries: number;
  suspect: boolean;
};

export type LogEntry = { level: LogLevel; category: string; message: string; fields?: LogFields };

export type EventBody =
  | { type: 'progress' | 'done'; data: Progress & { activity?: Activity } }
  | { type: 'page'; data: { url: string } }
  | { type: 'error'; data: { url: string; error: ErrorInfo } };

export type JobEvent = EventBody & { seq: number; at: string };

export const isoTime = (time: number): string => new Date(time).toISOString();

export const hasEnded = (status: JobStatus): boolean =>
  status === 'completed' || status === 'failed' || status === 'cancelled';

export function progressOf(row: JobRow): Progress {
  const { status, completed, failed, skipped } = row;
  const known = completed + failed + row.queued + row.running + row.cancelled;
  return { status, total: Math.min(known, row.max_results ?? known), completed, failed, skipped };
}

export function scraperOf({
  scraper: name,
  scraper_version: version,
  scraper_variant: variant,
}: JobRow): Job['scraper'] {
  return name && version && variant ? { name, version, variant } : null;
}

export function jobOf(row: JobRow): Job {
  const summary: Job['summary'] = { ...JSON.parse(row.state).summary, ...JSON.parse(row.tallies) };
  return {
    id: row.id,
    client: row.client_id,
    type: row.type,
    name: row.name,
    url: row.target,
    priority: row.priority,
    position: null,
    requester: { client: row.client_id, ...JSON.parse(row.requester) },
    scraper: scraperOf(row),
    scheduleId: row.schedule_id,
    requestId: row.request_id,
    minDelayMs: row.min_delay_ms,
    ...progressOf(row),
    options: JSON.parse(row.options),
    summary,
    usage: {
      inputTokens: row.input_tokens,
      outputTokens: row.output_tokens,
      costUsd: summary.model?.unpricedCalls ? null : row.cost_usd,
      browserMs: row.browser_ms,
    },
    error: row.error === null ? null : JSON.parse(row.error),
    createdAt: isoTime(row.created_at),
    startedAt: row.started_at === null ? null : isoTime(row.started_at),
    finishedAt: row.finished_at === null ? null : isoTime(row.finished_at),
  };
}

const lastTicks = new Map<string, number>();

/** Ids sort by when they were made, so an id is also a cursor. */
export function sortableId(prefix: string, now = Date.now()): string {
  const tick = Math.max((lastTicks.get(prefix) ?? 0) + 1, now * 16);
  lastTicks.set(prefix, tick);
  return `${firstIdAt(prefix, tick / 16)}${randomBytes(4).toString('hex')}`;
}

/** Sorts before every id made at that time or later. */
export function firstIdAt(prefix: string, time: number): string {
  const tick = Math.min(Math.max(0, time * 16), 16 ** 12 - 1);
  return `${prefix}_${tick.toString(16).padStart(12, '0')}`;
}
