export { linkedEntities } from './linked-data.js';
export { type Metadata, readMetadata } from './metadata.js';
