export type { FetchCache } from './cache.js';
export type { ScrapeContext } from './context.js';
export { convert } from './convert.js';
export { EngineMemory } from './engine-memory.js';
export { type Fetched, sourceOf } from './fetched.js';
export { LazyPool } from './lazy-pool.js';
export { failedPage, type Page, type PageContent } from './page.js';
export { type Reading, type ReadRequest, readResponse } from './reading.js';
export { type Scraped, Scraper } from './scraper.js';
