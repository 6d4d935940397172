export type { ExportFormat } from './export/index.js';
export { JobHost } from './host.js';
export type { JobRun } from './job-run.js';
export { Jobs, loadExporter, type RunOptions } from './jobs.js';
export { LocalAccess, type LocalPaths } from './local-access.js';
export { type MapEntry, mapEntriesOf } from './map-entries.js';
export type { RowResult } from './types/flow.js';
export type { FlowRequest } from './types/flow-request.js';
