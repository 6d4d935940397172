export { isMapsAddress } from './address.js';
export { readMaps } from './live.js';
export { looksLikeMaps, readSavedMaps } from './saved.js';
