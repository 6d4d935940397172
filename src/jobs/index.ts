export type { ExportFormat } from './export/index.js';
export { JobHost } from './host.js';
export type { JobRun } from './job-run.js';
export { Jobs, loadExporter, type RunOptions } from './jobs.js';
export { type MapEntry, mapEntriesOf } from './map-entries.js';
