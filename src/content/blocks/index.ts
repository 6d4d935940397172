export { isBanner } from './grid.js';
export { imageSourceOf, shownPartsOf } from './image.js';
export { formulaOf } from './math.js';
export type { Block, Cell, Grid, Inline, List, Mark, TableBlock } from './model.js';
export { readBlocks } from './reader.js';
