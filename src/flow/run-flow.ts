import type { BrowserPool, Tab } from '../browser/index.js';
import {
  type ErrorInfo,
  GannetError,
  type LogFields,
  type Logger,
  Operation,
  silentLogger,
  type Warning,
} from '../core/index.js';
import { type CookieJar, parseUrl, type Routing } from '../net/index.js';
import { checkFiles } from './check-files.js';
import type { Diagnostics } from './diagnostics/diagnostics.js';
import { Restart } from './failure.js';
import { type Artifact, type FilePolicy, Files } from './files.js';
import type { Flow } from './flow.js';
import { DEFAULT_RUN_TIMEOUT_MS } from './limits.js';
import type { Values } from './memory.js';
import { refuseUnavailable } from './parse-flow.js';
import { Passage } from './passage.js';
import type { RunSettings } from './run.js';
import type { LocalRunOptions } from './schema.js';
import { Secrets } from './secrets.js';

/** How long the tab outlives the run's deadline, so that a time-out still gets its diagnostics. */
const AFTERMATH_MS = 20_000;

export type FlowResult = {
  /** What the steps gathered, also before a failure. Never the variables. */
  data: Values;
  finalUrl: string;
  stepsExecuted: number;
  warnings: Warning[];
  /** Screenshots, downloads and logs, if there are any. */
  artifacts?: Artifact[];
} & ({ status: 'completed' } | { status: 'failed'; error: ErrorInfo; diagnostics?: Diagnostics });

/** Where a run takes place, and whom it answers to. */
export type RunEnvironment = Pick<RunSettings, 'onStep'> & {
  pool: BrowserPool;
  routing: Routing;
  /** Without `local`, the run may name no path of this machine. */
  files?: Omit<FilePolicy, 'local'> & { local?: boolean };
  jar?: CookieJar;
  logger?: Logger;
  signal?: AbortSignal;
};

/** Gives a result, also when the run failed. Rejects, before a browser starts, only for a flow that cannot run. */
export async function runFlow(
  flow: Flow,
  given: LocalRunOptions,
  environment: RunEnvironment,
): Promise<FlowResult> {
  const { pool, routing, jar, signal, onStep } = environment;
  const { local, ...policy } = environment.files ?? {};
  const { outputDir, fallbackDir, flowDir, ...chosen } = given;
  const options = {
    ...flow.options,
    ...Object.fromEntries(Object.entries(chosen).filter(([, value]) => value !== undefined)),
  };
  if (outputDir !== undefined) options.debugDir = undefined;
  const files = new Files({ ...policy, local: local ? { outputDir, fallbackDir, flowDir } : undefined });
  refuseUnavailable(flow.unavailable);
  await checkFiles(
    flow,
    [outputDir, fallbackDir, options.debugDir, given.trace, ...(given.debugFolders ?? [])],
    files,
  );

  const url = parseUrl(flow.url);
  const secrets = new Secrets();
  secrets.addNamed(flow.variables);
  for (const secret of flow.secrets ?? []) secrets.add(secret);
  const logger = discreet(environment.logger ?? silentLogger, secrets);
  const { timeoutMs = DEFAULT_RUN_TIMEOUT_MS, maxSteps, humanPaced } = options;
  const settings = {
    variables: flow.variables,
    literal: flow.literal,
    javascript: flow.browser?.javascript,
    restarts: new Map(),
    files,
    secrets,
    maxSteps,
    humanPaced,
    onStep,
  };

  return Operation.run({ timeoutMs, signal, logger }, (operation) =>
    Operation.run({ timeoutMs: timeoutMs + AFTERMATH_MS, signal, logger }, async (aftermath) => {
      let passage: Passage | undefined;
      const pass = (tab: Tab): Promise<void> => {
        passage = new Passage(tab, flow, settings, options);
        return passage.run(operation, aftermath);
      };
      const passUntilDone = async (): Promise<void> => {
        const route = await routing.routeFor(url, operation);
        const request = { url: url.origin, route, jar, loadMedia: true, ...flow.browser };
        const isRepeatable = (): boolean => !passage?.state.hasActed;
        for (;;) {
          try {
            return await pool.withTab({ ...request, isRepeatable }, aftermath, pass);
          } catch (error) {
            if (!(error instanceof Restart)) throw error;
          }
        }
      };
      const error = await passUntilDone().then(() => undefined, GannetError.from);
      const artifacts = files.artifacts.filter((artifact) => artifact !== passage?.diagnostics?.screenshot);
      const data = passage?.state.memory.data ?? {};
      const rest = {
        finalUrl: secrets.hide(passage?.finalUrl ?? url.href),
        stepsExecuted: passage?.state.stepsExecuted ?? 0,
        warnings: secrets.hide([...operation.warnings, ...aftermath.warnings]),
        ...(artifacts.length > 0 && { artifacts }),
      };
      if (!error) return { status: 'completed', data, ...rest };
      const info = secrets.hide({
        ...error.toJSON(),
        retryable: error.retryable && !passage?.state.hasActed,
      });
      return {
        status: 'failed',
        data: secrets.hide(data),
        ...rest,
        error: info,
        diagnostics: passage?.diagnostics,
      };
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
