// The request schemas that load the code of flows, and so are not in schema.ts.

export { discoverRequestSchema } from '../types/discover.js';
export { extractRequestSchema } from './extraction.js';
export { flowRequestSchema } from './flow.js';
