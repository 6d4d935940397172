export type { Caller, Origin } from './caller.js';
export type { Shift } from './engine/engine.js';
export type { ExportFormat, StreamFormat } from './export/index.js';
export { type Health, healthOf } from './health.js';
export { JobHost } from './host.js';
export type { JobRun } from './job-run.js';
export { Jobs, loadExporter, type RunOptions, type StreamEvent } from './jobs.js';
export { LocalAccess, type LocalPaths } from './local-access.js';
export { type MapEntry, mapEntriesOf } from './map-entries.js';
export { soleResultOf, type Watching } from './sole-result.js';
export type { GenerateRequest, ResearchRequest } from './types/agent-requests.js';
export type { DiscoverRequest, DiscoverResult } from './types/discover.js';
export type { RowResult } from './types/flow.js';
export type { FlowRequest } from './types/flow-request.js';
export type { LearnResult } from './types/learn.js';
export type { ExtractRequest, LearnRequest } from './types/requests.js';

export const loadRequestSchemas = (): Promise<typeof import('./requests.js')> => import('./requests.js');
