export { subjectOf } from './collection/request.js';
export * as urt from './records/contract.js';
export { fieldErrorsOf, openDesk, type ReviewDesk, watchIssues } from './records/index.js';
