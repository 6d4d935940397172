export { type Generation, generate } from './generate/generate.js';
export type { OnProgress } from './progress.js';
export { type Reader, type Research, research } from './research/research.js';
