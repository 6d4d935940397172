export { createLog, loggerOf } from './log.js';
export { type Server, startServer } from './server.js';
export { startWorker } from './worker.js';
