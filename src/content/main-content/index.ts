export { blockFingerprints } from './repetition.js';
export { findMainContent, type MainContentContext, type Selection } from './selection.js';
