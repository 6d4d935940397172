export type * from './records/contract.js';
export * from './sources/schema.js';
export type { CodeValidationRequest, CodeValidationResult, Usn } from './taxonomy/index.js';
export type { Category, CausalCode, Domain, Intensity, Subcode, Valence } from './taxonomy/schema.js';
export { formatUsn, parseUsn } from './taxonomy/usn.js';
