export { Access, authorize, type Credential, type IssuedKey, type UsageReport } from './access.js';
