export type { Sessions } from './access/index.js';
export type { SessionRequest } from './access/schema.js';
export type { Generation, Research } from './agent/index.js';
export type { PoolStats } from './browser/index.js';
export type { Challenge, ChallengeAnswer, ChallengeHandler } from './challenge/schema.js';
export type { Metadata, Structured, Table } from './content/index.js';
export type { ChallengeKind } from './core/index.js';
export { type ErrorCode, type ErrorInfo, GannetError, type Logger, type Warning } from './core/index.js';
export type { Learning, LearnReport } from './extract/index.js';
export type { Evidence, ExamplePage, Extracted, Field, Fields, Recipe } from './extract/schema.js';
export type {
  Artifact,
  Diagnostics,
  DiscoveredElement,
  DiscoverOptions,
  DiscoveryReport,
  Draft,
  FlowFile,
  FlowResult,
  StepEvent,
} from './flow/index.js';
export type { StepInput } from './flow/schema.js';
export { Gannet } from './gannet.js';
export type {
  BucketExport,
  ExportFormat,
  FlowRequest,
  JobRun,
  Jobs,
  MapEntry,
  RowResult,
} from './jobs/index.js';
export { LocalAccess } from './jobs/index.js';
export type { ItemFilter, JobFilter } from './jobs/schema.js';
export type { Budget, ModelOptions, Usage } from './model/schema.js';
export type { Proxies } from './net/index.js';
export type {
  Identity,
  ProxyFilter,
  ProxyOption,
  ProxyReport,
  ProxyStats,
  ProxyVerdict,
} from './net/schema.js';
export type {
  BatchOptions,
  Cancellable,
  CrawlOptions,
  FlowOptions,
  GannetOptions,
  GenerateOptions,
  LearnOptions,
  LoginOptions,
  MapOptions,
  ResearchOptions,
  RowsOptions,
} from './options.js';
export type { ReviewDesk } from './reviews/index.js';
export type {
  AnalyticsSummary,
  Business,
  CollectedReview,
  Issue,
  IssueState,
  Review,
  ReviewCollection,
  ReviewOverview,
  ReviewsOptions,
  Span,
  Trends,
  UrtBusiness,
  UrtReview,
} from './reviews/schema.js';
export { formatUsn, parseUsn, type Usn } from './reviews/schema.js';
export { convert, type Page, type PageContent } from './scrape/index.js';
export type { ConvertOptions, ScrapeOptions } from './scrape/schema.js';
export type { Activity, Item, Job, JobEvent, JobStatus, LogLine, SessionSummary } from './store/index.js';
