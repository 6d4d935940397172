export { type BucketExport, exportToBucket } from './bucket.js';
export { checkExportPath, type ExportOptions, exportPages, writePages } from './export.js';
export { ENCODERS, EXPORT_FORMATS, type ExportFormat, type StreamFormat } from './formats.js';
export type { ExportItem } from './item.js';
