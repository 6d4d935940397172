export type { Gathered } from './ending.js';
export { gatherFile } from './file/index.js';
export { Harvest } from './harvest.js';
export { gatherListing } from './listing.js';
export { isMapsAddress } from './maps/index.js';
export { Site } from './site.js';
