export { type ActionsOutcome, checkActions, runActions } from './actions.js';
export { obstaclesOf } from './check-files.js';
export type { Diagnostics } from './diagnostics/diagnostics.js';
export type { FlowFile } from './file-schema.js';
export type { Artifact, FilePolicy } from './files.js';
export type { Flow } from './flow.js';
export { parseFlow } from './parse-flow.js';
export type { StepEvent } from './run.js';
export { type FlowResult, type RunEnvironment, runFlow } from './run-flow.js';
