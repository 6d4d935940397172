export { loadTaxonomy, type Taxonomy } from './taxonomy.js';
export { causalCodesOf, chainOf, codeAt, TIER_OF_PROFILE, tierOf } from './tiers.js';
export { formatUsn, parseUsn, type Usn } from './usn.js';
export { type CodeValidationRequest, type CodeValidationResult, validateCodes } from './validation.js';
