export { Access, authorize, type Credential, type IssuedKey, type UsageReport } from './access.js';
export { Sessions } from './sessions.js';
