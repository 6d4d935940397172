export type { PoolStats } from './browser/index.js';
export type { Metadata, Structured, Table } from './content/index.js';
export { type ErrorCode, type ErrorInfo, GannetError, type Logger, type Warning } from './core/index.js';
export type { Evidence } from './extract/schema.js';
export { type Cancellable, Gannet, type GannetOptions } from './gannet.js';
export { convert, type Page, type PageContent } from './scrape/index.js';
export type { ConvertOptions, ScrapeOptions } from './scrape/schema.js';
