export { createLog, loggerOf } from './http/log.js';
export { type Server, startServer } from './server.js';
export { startWorker } from './worker.js';
