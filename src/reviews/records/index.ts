export type { Kept } from './collections.js';
export { openDesk, type ReviewDesk, watchIssues } from './desk.js';
export { fieldErrorsOf } from './faults.js';
