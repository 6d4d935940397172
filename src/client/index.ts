export type { IssuedKey, UsageReport } from '../access/index.js';
export type { ErrorCode, ErrorInfo, Warning } from '../core/index.js';
export type {
  BucketExport,
  ClientFigures,
  MapEntry,
  Overview,
  Problems,
  RowResult,
  TypeFigures,
  VersionFigures,
} from '../jobs/index.js';
export type {
  Figures,
  Period,
  ScheduleRequest,
  ScraperRequest,
  VersionRequest,
  WebhookRequest,
} from '../jobs/schema.js';
export type { ProxyReport, ProxyStats, ProxyVerdict } from '../net/schema.js';
export type {
  AnalyticsSummary,
  CodeRegistry,
  DeclineReason,
  Intensity,
  Issue,
  IssueFilter,
  IssueHistory,
  IssueResolution,
  IssueState,
  IssueTransition,
  IssueUpdate,
  Paginated,
  ReviewFilter,
  ReviewOverview,
  Routing,
  SlaClock,
  Span,
  SpanFilter,
  SpanSummary,
  Topic,
  TrendPoint,
  Trends,
  UrtBusiness,
  UrtReview,
  Valence,
} from '../reviews/schema.js';
export type { Page } from '../scrape/index.js';
export type {
  ApiKey,
  Attempt,
  Client,
  Delivery,
  FieldChange,
  Item,
  Job,
  JobStatus,
  LogLine,
  PageChange,
  Schedule,
  ScheduleRun,
  Scraper,
  ScraperVersion,
  SessionSummary,
  StoredArtifact,
  Subscription,
} from '../store/index.js';
export { GannetClient, type HealthReport, type JobOptions, type RunOptions } from './client.js';
export { GannetClientError } from './errors.js';
export type { StreamOptions } from './events.js';
export type { FeedEvent, JobEvent } from './jobs.js';
export type { List, Listing, ListOptions } from './listing.js';
export type { RemoteRun } from './remote-run.js';
export type { Stamped } from './scrapers.js';
export type { ClientOptions } from './transport.js';
export type { UrtClient } from './urt.js';
export type { UrtListing } from './urt-calls.js';
