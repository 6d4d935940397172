import { isoTime, type Reason } from '../jobs/records.js';
import type { ChangeKind, RunStatus, WebhookEvent } from '../schema.js';
import type { RunRow } from '../tables/operations.js';

/** What a schedule's owner has set, with secrets left out. */
export type ScheduleSettings = {
  name: string | null;
  cron: string;
  timezone: string;
  enabled: boolean;
  job: { type: string } & Record<string, unknown>;
  trackChanges: boolean;
  ignore: string[];
  webhook: { url: string; events: WebhookEvent[] } | null;
};

export type Schedule = { id: string; client: string } & ScheduleSettings & {
    nextRunAt: string | null;
    /** The latest run that was not skipped. */
    lastRun: ScheduleRun | null;
    createdAt: string;
  };

/** How many pages differ from the run before. The first run has nothing before it, so all its pages are new. */
export type ChangeCounts = Record<ChangeKind | 'unchanged' | 'unchecked', number> & { isFirst: boolean };

export type ScheduleRun = {
  id: string;
  scheduleId: string;
  /** Null where no job was started. `reason` then says why. */
  jobId: string | null;
  status: RunStatus;
  reason: Reason | null;
  /** Null for a run that was asked for by hand. */
  dueAt: string | null;
  /** Null until it has been compared, and where changes are not tracked. */
  changes: ChangeCounts | null;
  createdAt: string;
};

/** `path` is a JSON Pointer into the page's result. */
export type FieldChange = { path: string; kind: ChangeKind; before?: unknown; after?: unknown };

export type PageChange = { url: string; kind: ChangeKind; fields: FieldChange[] };

export function runOf(row: RunRow): ScheduleRun {
  return {
    id: row.id,
    scheduleId: row.schedule_id,
    jobId: row.job_id,
    status: row.status,
    reason: row.reason === null ? null : JSON.parse(row.reason),
    dueAt: row.due_at === null ? null : isoTime(row.due_at),
    changes: row.changes === null ? null : JSON.parse(row.changes),
    createdAt: isoTime(row.created_at),
  };
}
