// The request schemas that load the code of flows, and so are not in schema.ts.

export { generateRequestSchema, researchRequestSchema } from './types/agent-requests.js';
export { discoverRequestSchema } from './types/discover.js';
export { flowRequestSchema } from './types/flow-request.js';
export { extractRequestSchema, learnRequestSchema } from './types/requests.js';
