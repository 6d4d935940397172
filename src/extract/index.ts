export type { Evidence, Extraction } from './evidence.js';
export { extract } from './extract.js';
export { type FieldReading, type Miss, type ReadOptions, readField, readFields } from './fields/reader.js';
export { datesIn, parseBoolean } from './values/index.js';
