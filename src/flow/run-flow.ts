import { GannetError, type LogFields, type Logger, Operation, silentLogger } from '../core/index.js';
import type { Flow } from './flow.js';
import { checkModel } from './language/check.js';
import { checkFiles } from './language/check-files.js';
import { DEFAULT_RUN_TIMEOUT_MS } from './limits.js';
import { Files } from './runtime/files.js';
import { type FlowResult, Journey, type RunEnvironment } from './runtime/journey.js';
import type { Secrets } from './runtime/secrets.js';
import type { LocalRunOptions } from './schema.js';

export type { FlowResult, RunEnvironment };

/** How long the tab outlives the run's deadline, so that a time-out still gets its diagnostics. */
const AFTERMATH_MS = 20_000;

/** Gives a result, also when the run failed. Rejects, before a browser starts, only for a flow that cannot run. */
export async function runFlow(
  flow: Flow,
  given: LocalRunOptions,
  environment: RunEnvironment,
): Promise<FlowResult> {
  const { local, ...policy } = environment.files ?? {};
  const { outputDir, fallbackDir, flowDir, trace, debugFolders = [] } = given;
  const screenshotDir = flow.options?.screenshotDir;
  const folders = { outputDir, screenshotDir, fallbackDir };
  const files = new Files({ ...policy, local: local ? { ...folders, flowDir } : undefined });
  await checkFiles(flow, [...Object.values(folders), trace, ...debugFolders], files);
  if (!flow.literal) await checkModel(flow.steps, environment.advisor);

  const journey = new Journey(flow, given, environment, files);
  const limitMs = timeLimitMs(flow, given);
  const shared = {
    signal: environment.signal,
    logger: discreet(environment.logger ?? silentLogger, journey.secrets),
  };
  return Operation.run({ ...shared, timeoutMs: limitMs - AFTERMATH_MS }, (operation) =>
    Operation.run({ ...shared, timeoutMs: limitMs }, async (aftermath) => {
      const error = await journey.travel(operation, aftermath).then(() => undefined, GannetError.from);
      return journey.resultOf(error, [...operation.warnings, ...aftermath.warnings]);
    }),
  );
}

/** The longest that `runFlow` may take, its diagnostics included. */
export function timeLimitMs(flow: Flow, { timeoutMs }: { timeoutMs?: number }): number {
  return (timeoutMs ?? flow.options?.timeoutMs ?? DEFAULT_RUN_TIMEOUT_MS) + AFTERMATH_MS;
}

/** A logger that passes on no secret. */
function discreet(logger: Logger, secrets: Secrets): Logger {
  const at = (level: keyof Logger) => (message: string, fields?: LogFields) =>
    logger[level](secrets.hide(message), ...(fields ? [secrets.hide(fields)] : []));
  return { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
}
