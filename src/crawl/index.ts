export { type FactOptions, type PageFacts, readPageFacts } from './page-facts.js';
export type { Candidate, Plan, Referrer, Skip, SkipReason, Trail } from './plan.js';
export { defineScope, Scope, type ScopeDefinition } from './scope.js';
export { readSitemaps, type SitemapSources } from './sitemaps.js';
export { siteOf } from './url-key.js';
export { type ListedUrl, readUrlList } from './url-list.js';
