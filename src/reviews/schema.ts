export * from './sources/schema.js';
