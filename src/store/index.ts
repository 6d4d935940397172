export { openBucket } from './bucket/open.js';
export type { Client, Quota } from './clients/clients.js';
export type { ClientEvent } from './clients/events.js';
export type { ApiKey } from './clients/keys.js';
export type { Consumption, DailyUsage } from './clients/usage.js';
export { copyFolder } from './copy/copy.js';
export type { CopiedTable } from './copy/table-copier.js';
export type { Channel } from './database.js';
export type { NewArtifact, StoredArtifact } from './jobs/artifacts.js';
export type { Outcome, Report } from './jobs/commit.js';
export type { Item, LogLine, StoredResult } from './jobs/history.js';
export type { NewJob } from './jobs/job-table.js';
export type { Orphan } from './jobs/leases.js';
export type { Load } from './jobs/load.js';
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
  type Task,
} from './jobs/records.js';
export { MAX_CRASHES, MAX_SCRAPER_VERSIONS } from './limits.js';
export * from './reviews/index.js';
export type { ChangeRange, OpenRun, Snapshot } from './schedules/comparisons.js';
export type { Firing } from './schedules/firing.js';
export type {
  FieldChange,
  PageChange,
  Schedule,
  ScheduleRun,
  ScheduleSettings,
} from './schedules/records.js';
export type { DueSchedule, SealedJob } from './schedules/schedule-table.js';
export type { JobStatus } from './schema.js';
export type { Scraper, ScraperVersion } from './scrapers/records.js';
export { noSuchScraper, type ScraperEdit, type ScraperKey } from './scrapers/scraper-table.js';
export type { Notes } from './sharing/notes.js';
export type { SessionSummary } from './sharing/sessions.js';
export { SPAN_MS } from './stats/roll-up.js';
export type { OpenWork, TotalsRange } from './stats/totals.js';
export { Store, type StoreOptions } from './store.js';
export { COUNTERS, type Counters } from './tables/operations.js';
export type { Delivery } from './webhooks/deliveries.js';
export { type Attempt, type Due, LANES, type Lane, type Parcel } from './webhooks/outbox.js';
export type { Happening } from './webhooks/publish.js';
export type { NewWebhook, Subscription } from './webhooks/subscriptions.js';
