export type { FetchCache } from './cache.js';
export type { ScrapeContext } from './context.js';
export { convert } from './convert.js';
export { EngineMemory } from './engine-memory.js';
export type { CaseResult } from './evaluation/evaluate.js';
export type { Fetched } from './fetched.js';
export { LazyModels, ModelUse } from './lazy-models.js';
export { LazyPool } from './lazy-pool.js';
export { learnByModel, learnFromPages } from './learning.js';
export { readWithModel, withModelData } from './model-data.js';
export { failedPage, type Page, type PageContent } from './page.js';
export { type Reading, type ReadRequest, readResponse } from './reading.js';
export { Scraper } from './scraper.js';

export const loadEvaluation = (): Promise<typeof import('./evaluation/evaluate.js')> =>
  import('./evaluation/evaluate.js');
export type { ScrapeServices } from './context.js';
