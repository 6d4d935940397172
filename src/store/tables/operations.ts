// The tables of scrapers, schedules and totals. Times, JSON and flags are held as in `tables.ts`.
import type { ChangeKind, RunStatus } from '../schema.js';

export type ScheduleRow = {
  id: string;
  client_id: string;
  /** Whether its job was given by an admin, and so runs under an admin's rules. */
  is_admin: number;
  /** Null while it is switched off. */
  next_run_at: number | null;
  /** The run that has started and is not yet settled. There is never more than one. */
  open_run: string | null;
  /** The run whose snapshot the next one is compared with. */
  baseline_run: string | null;
  created_at: number;
  settings: string;
  /** Its job's request. */
  sealed: Uint8Array;
};

export type RunRow = {
  id: string;
  schedule_id: string;
  job_id: string | null;
  status: RunStatus;
  due_at: number | null;
  reason: string | null;
  changes: string | null;
  created_at: number;
};

type PageOfRun = { schedule_id: string; run_id: string; key: string; url: string };

export const COUNTERS = [
  'jobs',
  'completed',
  'failed',
  'cancelled',
  'duration_ms',
  'pages',
  'failed_pages',
  'drifted_pages',
  'browser_ms',
  'input_tokens',
  'output_tokens',
  'cost_usd',
] as const;
export type Counters = Record<(typeof COUNTERS)[number], number>;

/** One client's hour or day of UTC. */
export type Bucket = { span: 'hour' | 'day'; start: number; client_id: string };

export type OperationTables = {
  /** Jobs that have ended, and whose scraper or schedule has yet to learn from them. */
  follow_ups: { job_id: string; lease: number; due_at: number };
  scrapers: { client_id: string; name: string; record: string };
  scraper_definitions: { client_id: string; name: string; version: string; sealed: Uint8Array };
  schedules: ScheduleRow;
  schedule_runs: RunRow;
  snapshots: PageOfRun & { is_carried: number; content: string };
  changes: PageOfRun & { kind: ChangeKind; fields: string };
  /** `scraper` and `version` are empty for a job that no scraper ran. */
  totals: Bucket & { type: string; scraper: string; version: string } & Counters;
  label_totals: Bucket & { kind: 'error' | 'purpose'; label: string; count: number };
};
