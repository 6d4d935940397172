export { type BucketExport, exportToBucket } from './bucket.js';
export { checkExportPath, type ExportOptions, exportPages, writePages } from './export.js';
export { encode, exportFormatOf } from './formats.js';
export type { ExportItem } from './item.js';
export type { ExportFormat, StreamFormat } from './schema.js';
