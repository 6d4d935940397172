export { JSON_SCRIPTS, jsonLeavesOf } from './embedded-json.js';
export { fold } from './fold.js';
export { type Form, formsOf, type Scalar, sameValue } from './forms.js';
export {
  type Box,
  contains,
  firstIndex,
  lineageOf,
  matches,
  PageText,
  type Run,
  type Scope,
} from './page-text.js';
export { type Markup, type Occurrence, ValueFinder } from './value-finder.js';
