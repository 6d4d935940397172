export { type ActionsOptions, type ActionsOutcome, checkActions, runActions } from './actions.js';
export type { AnswerCache } from './advisor.js';
export { challengesFor } from './challenge-settings.js';
export { walkSteps } from './check.js';
export { checkFiles, obstaclesOf } from './check-files.js';
export type { Diagnostics } from './diagnostics/diagnostics.js';
export { listElements } from './discovery/elements.js';
export {
  type DiscoveredElement,
  type DiscoverOptions,
  type DiscoveryReport,
  type Draft,
  discover,
  discoverOptionsSchema,
  SAMPLE_UPLOAD,
} from './discovery/index.js';
export { type FlowFile, flowFileSchema } from './file-schema.js';
export { type Artifact, type FilePolicy, Files } from './files.js';
export type { Flow } from './flow.js';
export { isFormInstructions } from './form/index.js';
export { formInstructionsSchema } from './form/schema.js';
export { resolveUrl } from './navigation.js';
export { parseFlow, variableNamesOf } from './parse-flow.js';
export { renewSession } from './renewal.js';
export type { StepEvent } from './run.js';
export { type FlowResult, type RunEnvironment, runFlow, timeLimitMs } from './run-flow.js';
export { isSecretName, Secrets } from './secrets.js';
export { stepSchema } from './step-schema.js';
