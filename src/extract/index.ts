export type { Extraction } from './evidence.js';
export { extract } from './extract.js';
export { type Miss, type ReadOptions, readField } from './fields/reader.js';
export { ValueFinder } from './finder/index.js';
export * from './model/index.js';
export { type Example, type Learning, type LearnReport, learnRecipe } from './recipe/learn/learn.js';
export {
  datesIn,
  type Moment,
  numbersIn,
  outOfFive,
  parseBoolean,
  parseMoment,
  ratingIn,
  saysNothing,
  scaleOf,
  toAsciiDigits,
} from './values/index.js';
