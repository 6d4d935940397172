export type { Blob } from './blobs.js';
export type { Outcome, Report } from './commit.js';
export type { Item, LogLine, Range } from './history.js';
export type { NewJob } from './job-table.js';
export type { Orphan } from './leases.js';
export { LEASE_MS, MAX_CRASHES } from './limits.js';
export {
  hasEnded,
  type Job,
  type JobEvent,
  type JobState,
  type LogEntry,
  type NewTask,
  type Progress,
  type Reason,
  type Task,
} from './records.js';
export type { JobStatus } from './schema.js';
export { Store, type StoreOptions } from './store.js';
