export { garbleOf } from './garbled.js';
export { gridOf, readGrid, readTextOrSheet } from './grid.js';
export type { Grid, Line } from './line.js';
export { findColumn, type Row, readTable, type Table, type TableOptions, tableOf } from './table.js';
