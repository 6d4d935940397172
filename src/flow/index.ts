export { type ActionsOptions, type ActionsOutcome, checkActions, runActions } from './actions.js';
export type { AnswerCache } from './advisor.js';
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
export type { Flow } from './flow.js';
export { isFormInstructions } from './form/index.js';
export { formInstructionsSchema } from './form/schema.js';
export { walkSteps } from './language/check.js';
export { checkFiles, obstaclesOf } from './language/check-files.js';
export { type FlowFile, flowFileSchema } from './language/file-schema.js';
export { stepSchema } from './language/step-schema.js';
export { resolveUrl } from './page/navigation.js';
export { parseFlow, variableNamesOf } from './parse-flow.js';
export { renewSession } from './renewal.js';
export { type FlowResult, type RunEnvironment, runFlow, timeLimitMs } from './run-flow.js';
export { challengesFor } from './runtime/challenge-settings.js';
export { type Artifact, type FilePolicy, Files } from './runtime/files.js';
export type { StepEvent } from './runtime/run.js';
export { isSecretName, Secrets } from './runtime/secrets.js';
