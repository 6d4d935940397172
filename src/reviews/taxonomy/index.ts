export { causalCodesOf, chainOf, codeAt, TIER_OF_PROFILE, tierOf } from './tiers.js';
export { formatUsn, parseUsn, type Usn } from './usn.js';
