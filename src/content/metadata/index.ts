export { type LinkedEntity, linkedEntities } from './linked-data.js';
export { type Metadata, type MetadataContext, readMetadata } from './metadata.js';
