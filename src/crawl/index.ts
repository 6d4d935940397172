export { type FactOptions, type PageFacts, readPageFacts } from './page-facts.js';
export type { Candidate, Plan, SkipReason, Trail } from './plan.js';
export { defineScope, Scope } from './scope.js';
export { readSitemaps } from './sitemaps.js';
export { siteOf } from './url-key.js';
export { readUrlList } from './url-list.js';
