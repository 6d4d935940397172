export { discover } from './discover.js';
export { SAMPLE_UPLOAD } from './draft.js';
export { listElements } from './elements.js';
export type { DiscoveredElement, DiscoveryReport, Draft } from './report.js';
export { type DiscoverOptions, discoverOptionsSchema } from './schema.js';
