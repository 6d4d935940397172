export type { Caller, Origin } from './caller.js';
export { loadExporter, type StreamEvent } from './control/job-reader.js';
export type { JobRun } from './control/job-run.js';
export { Jobs, type RunOptions } from './control/jobs.js';
export { type MapEntry, mapEntriesOf } from './control/map-entries.js';
export { soleResultOf, type Watching } from './control/sole-result.js';
export type { Shift } from './engine/engine.js';
export type { JobPlan, JobType, Runner, TaskContext, TaskEnd } from './engine/job-type.js';
export type { BucketExport, ExportFormat, StreamFormat } from './export/index.js';
export { FILE_FORMATS, STREAM_FORMATS } from './export/schema.js';
export type { Extension, JobServices } from './extension.js';
export { type Health, healthOf } from './health.js';
export { JobHost } from './host.js';
export type { Visitor } from './pages/visitor.js';
export type { GenerateRequest, ResearchRequest } from './requests/agents.js';
export type { ExtractRequest, LearnRequest } from './requests/extraction.js';
export type { FlowRequest } from './requests/flow.js';
export { LocalAccess, type LocalPaths } from './requests/local-access.js';
export type { DiscoverRequest, DiscoverResult } from './types/discover.js';
export type { RowResult } from './types/flow.js';
export type { LearnResult } from './types/learn.js';
export type { WebhookFormat } from './webhooks/formats.js';

export const loadToolkit = (): Promise<typeof import('./toolkit.js')> => import('./toolkit.js');
export const loadRequestSchemas = (): Promise<typeof import('./requests/index.js')> =>
  import('./requests/index.js');
export { MAX_ROWS } from './limits.js';
export type { Problems } from './stats/problems.js';
export type { ClientFigures, Overview, TypeFigures, VersionFigures } from './stats/stats.js';
