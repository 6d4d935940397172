// This loads the SDK, so import it only once MCP is in use.
export { answerPost } from './http.js';
export { serveStdio } from './stdio.js';
