export type { NewArtifact, StoredArtifact } from './artifacts.js';
export type { Blob } from './blobs.js';
export type { ClientEvent } from './client-events.js';
export type { Client, Quota } from './clients.js';
export type { Outcome, Report } from './commit.js';
export type { Item, LogLine, Range, StoredResult } from './history.js';
export type { NewJob } from './job-table.js';
export type { ApiKey } from './keys.js';
export type { Orphan } from './leases.js';
export { LEASE_MS, MAX_CRASHES } from './limits.js';
export type { Load } from './load.js';
export {
  type Activity,
  hasEnded,
  type Job,
  type JobEvent,
  type JobState,
  type LogEntry,
  type NewTask,
  type Progress,
  type Reason,
  type Requester,
  sortableId,
  type Task,
} from './records.js';
export type { JobStatus } from './schema.js';
export type { SessionSummary } from './sessions.js';
export { Store, type StoreOptions } from './store.js';
export type { Consumption, DailyUsage } from './usage.js';
