export type { Evidence, Extraction } from './evidence.js';
export { extract } from './extract.js';
export { type FieldReading, type Miss, type ReadOptions, readField, readFields } from './fields/reader.js';
export { sameValue, ValueFinder } from './finder/index.js';
export * from './model/index.js';
export {
  type Example,
  type Learning,
  type LearnProblem,
  type LearnReport,
  learnRecipe,
} from './recipe/learn/learn.js';
export {
  datesIn,
  type Moment,
  numbersIn,
  outOfFive,
  parseBoolean,
  parseMoment,
  type Rating,
  ratingIn,
  saysNothing,
  scaleOf,
  toAsciiDigits,
} from './values/index.js';
