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
import type { Usage } from '../model/schema.js';
import {
  type ChannelContext,
  mergeIdentities,
  parseUrl,
  type RequestHooks,
  type Routing,
  type Way,
} from '../net/index.js';
import { checkModel } from './check.js';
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
  /** Present if a model was asked. */
  usage?: Usage;
} & ({ status: 'completed' } | { status: 'failed'; error: ErrorInfo; diagnostics?: Diagnostics });

/** Where a run takes place, and whom it answers to. */
export type RunEnvironment = Pick<RunSettings, 'onStep' | 'advisor' | 'answers'> &
  Pick<RequestHooks, 'beforeRequest'> &
  ChannelContext & {
    pool: BrowserPool;
    routing: Routing;
    /** Without `local`, the run may name no path of this machine. */
    files?: Omit<FilePolicy, 'local'> & { local?: boolean };
    logger?: Logger;
    signal?: AbortSignal;
    /** Looks at the page on which the run ended, whether it failed or not. */
    onEnd?(tab: Tab, operation: Operation): Promise<void>;
  };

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
  refuseUnavailable(flow.unavailable);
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

/** A run's passages through its flow: one, and another for each restart. */
class Journey {
  readonly secrets = new Secrets();
  readonly #url: URL;
  readonly #restarts = new Map<string, number>();
  readonly #passages: Passage[] = [];

  constructor(
    private readonly flow: Flow,
    private readonly options: LocalRunOptions,
    private readonly environment: RunEnvironment,
    private readonly files: Files,
  ) {
    this.#url = parseUrl(flow.url);
    this.secrets.addNamed(flow.variables);
    for (const secret of flow.secrets ?? []) this.secrets.add(secret);
  }

  async travel(operation: Operation, aftermath: Operation): Promise<void> {
    const { options, environment } = this;
    const { proxy, identity } = this.flow.access ?? {};
    const access = {
      ...options,
      proxy: options.proxy ?? proxy,
      identity: mergeIdentities(identity, options.identity),
    };
    const channel = await environment.routing.open(this.#url, access, environment);
    await channel.use(operation, (way) => this.#travelBy(way, operation, aftermath), {
      isRepeatable: () => !this.#hasActed,
    });
  }

  async #travelBy(way: Way, operation: Operation, aftermath: Operation): Promise<void> {
    const { pool, beforeRequest, onEnd } = this.environment;
    const isRepeatable = (): boolean => !this.#hasActed;
    const request = {
      url: this.#url.origin,
      ...way,
      headers: this.options.headers,
      beforeRequest,
      loadMedia: true,
      isRepeatable,
      ...this.flow.browser,
    };
    for (;;) {
      try {
        return await pool.withTab(request, aftermath, (tab) =>
          this.#begin(tab)
            .run(operation, aftermath)
            .finally(() => onEnd?.(tab, aftermath)),
        );
      } catch (error) {
        if (!(error instanceof Restart)) throw error;
      }
    }
  }

  resultOf(failure: GannetError | undefined, warnings: Warning[]): FlowResult {
    const { secrets } = this;
    const { state, finalUrl = this.#url.href, diagnostics } = this.#passages.at(-1) ?? {};
    const artifacts = this.files.artifacts.filter((artifact) => artifact !== diagnostics?.screenshot);
    const data = state?.memory.data ?? {};
    const meter = this.environment.advisor?.meter;
    const facts = {
      finalUrl: secrets.hide(finalUrl),
      stepsExecuted: state?.stepsExecuted ?? 0,
      warnings: warnings.map(({ code, message }) => ({ code, message: secrets.hide(message) })),
      ...(artifacts.length > 0 && { artifacts }),
      ...(meter?.spent.calls && { usage: meter.usage }),
    };
    if (!failure) return { status: 'completed', data, ...facts };
    const { code, message, retryable } = failure;
    const error = { code, message: secrets.hide(message), retryable: retryable && !this.#hasActed };
    return {
      status: 'failed',
      data: secrets.hide(data),
      ...facts,
      error,
      ...(diagnostics && { diagnostics }),
    };
  }

  get #hasActed(): boolean {
    return this.#passages.some(({ state }) => state.hasActed);
  }

  #begin(tab: Tab): Passage {
    const { flow, options, files, secrets } = this;
    const settings = {
      variables: flow.variables,
      literal: flow.literal,
      javascript: flow.browser?.javascript,
      maxSteps: options.maxSteps ?? flow.options?.maxSteps,
      humanPaced: options.humanPaced ?? flow.options?.humanPaced,
      onStep: this.environment.onStep,
      advisor: this.environment.advisor,
      answers: this.environment.answers,
      restarts: this.#restarts,
      files,
      secrets,
    };
    const passage = new Passage(tab, flow, settings, {
      ...options,
      debug: options.debug ?? flow.options?.debug,
    });
    this.#passages.push(passage);
    return passage;
  }
}

/** A logger that passes on no secret. */
function discreet(logger: Logger, secrets: Secrets): Logger {
  const at = (level: keyof Logger) => (message: string, fields?: LogFields) =>
    logger[level](secrets.hide(message), ...(fields ? [secrets.hide(fields)] : []));
  return { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
}
