export { backoffMs } from './backoff.js';
export {
  CHALLENGE_KINDS,
  type ChallengeKind,
  ERROR_CODES,
  type ErrorCode,
  type ErrorInfo,
  GannetError,
  messageOf,
  systemCodeOf,
  type Warning,
} from './errors.js';
export { formatPath, invalidInput, isRecord, type Problem, parseInput } from './input.js';
export { parseJson, parseJsonOrLines, readJsonFile, readVariablesFile } from './json-file.js';
export { keyOfPointerStep, pointerStep, pointerTo } from './json-pointer.js';
export { lazy } from './lazy.js';
export { library } from './library.js';
export { groupBy, sum } from './lists.js';
export { type LogFields, type Logger, type LogLevel, loggerWith, silentLogger } from './logger.js';
export { nearest, suggest } from './nearest.js';
export { Operation, type OperationOptions } from './operation.js';
export { packageFile, VERSION } from './package.js';
export { compilePattern, escapePattern, type Pattern, patternSchema } from './pattern.js';
export { defaultDataDir, invalidSetting, setting, wholeNumberSetting } from './settings.js';
export {
  findColumn,
  type Grid,
  garbleOf,
  gridOf,
  type Line,
  type Row,
  readGrid,
  readTable,
  readTextOrSheet,
  type Table,
  tableOf,
} from './table/index.js';
export { DAY_MS, HOUR_MS } from './time.js';
export { decodeText, namesFile, readUserFile } from './user-file.js';
