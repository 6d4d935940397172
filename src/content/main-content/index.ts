export { blockFingerprints } from './repetition.js';
export { findMainContent } from './selection.js';
