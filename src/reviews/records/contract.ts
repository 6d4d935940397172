// Every schema and type of the URT API.
export * from '../analytics/schema.js';
export * from '../issues/schema.js';
export * from '../registry/schema.js';
export * from '../routing/schema.js';
export { type Paginated, type Pagination, paginationSchema } from './fields.js';
export * from './schema.js';
