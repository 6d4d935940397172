export { blockFingerprints, findMainContent, type MainContentContext, type Selection } from './selection.js';
