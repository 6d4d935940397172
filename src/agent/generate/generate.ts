import { type ErrorInfo, GannetError, type Operation, type Warning } from '../../core/index.js';
import { siteOf } from '../../crawl/index.js';
import {
  type Flow,
  type FlowFile,
  type FlowResult,
  type RunEnvironment,
  runFlow,
  Secrets,
  walkSteps,
} from '../../flow/index.js';
import type { Meter, Model } from '../../model/index.js';
import type { Usage } from '../../model/schema.js';
import { parseUrl, withoutCredentials } from '../../net/index.js';
import { MAX_TEST_STEPS, TEST_TIMEOUT_MS } from '../limits.js';
import type { OnProgress, Stage } from '../progress.js';
import type { GenerateSettings } from '../schema.js';
import { checkDraft, stepsOf } from './draft.js';
import { questionOf, type Setback } from './question.js';
import { type Sight, sightOf } from './sight.js';
import { faultOfRun } from './verdict.js';

/** Failures of a test run that no other flow would mend, or after which nobody knows what was submitted. */
const HOPELESS = new Set([
  'browser_unavailable',
  'browser_crashed',
  'budget_exceeded',
  'model_unavailable',
  'cancelled',
  'blocked',
]);

export type Generation = {
  url: string;
  /** Each draft, and what was wrong with it. */
  attempts: { stage: 'checking' | 'testing'; fault?: string }[];
  /** What the last test run read. */
  data?: FlowResult['data'];
  warnings: Warning[];
  /** Absent only after a crash. The job's own usage still has the count. */
  usage?: Usage;
} & (
  | { status: 'completed'; flow: FlowFile; error?: undefined }
  /** `flow` is the last valid draft, if there was one. */
  | { status: 'failed'; flow?: FlowFile; error: ErrorInfo }
);

export type GenerateTools = Pick<RunEnvironment, 'pool' | 'routing' | 'challenges' | 'client'> & {
  model: Model;
  meter: Meter;
  onProgress?: OnProgress;
};

/** Writes a flow, tests it and mends it. Gives a result, also when that failed. */
export async function generate(
  settings: GenerateSettings,
  tools: GenerateTools,
  operation: Operation,
): Promise<Generation> {
  const author = new Author(settings, tools, operation);
  const outcome = await author.write().then(
    (flow) => ({ status: 'completed', flow }) as const,
    (error) => ({ status: 'failed', flow: author.file, error: GannetError.from(error).toJSON() }) as const,
  );
  const { url, attempts, data } = author;
  return { url, ...outcome, data, attempts, warnings: operation.warnings, usage: tools.meter.usage };
}

class Author {
  readonly url: string;
  readonly attempts: Generation['attempts'] = [];
  file: FlowFile | undefined;
  data: Generation['data'];
  readonly #startUrl: string;
  readonly #secrets = new Secrets();
  /** That of the start, and those that opening it leads through. */
  readonly #sites = new Set<string>();

  constructor(
    private readonly settings: GenerateSettings,
    private readonly tools: GenerateTools,
    private readonly operation: Operation,
  ) {
    const start = parseUrl(settings.url);
    this.#startUrl = start.href.replaceAll('{{', '%7B%7B');
    this.url = withoutCredentials(new URL(this.#startUrl)).href;
    this.#secrets.addAll(settings.variables);
    if (this.url !== this.#startUrl)
      operation.warn(
        'credentials_omitted',
        "The flow's startUrl leaves out the user name and password. Add them as {{variables}}.",
      );
  }

  async write(): Promise<FlowFile> {
    const { settings, operation } = this;
    const { model, meter } = this.tools;
    const start = await this.#discover();
    const setbacks: Setback[] = [];
    while (setbacks.length < settings.maxIterations) {
      const draft = `draft ${setbacks.length + 1} of at most ${settings.maxIterations}`;
      await this.#report(setbacks.length === 0 ? 'generating' : 'fixing', `Writing ${draft}.`);
      const question = questionOf({ settings, start, setbacks, secrets: this.#secrets }, model, operation);
      const reply = await model.ask(question, { operation, meter }).catch(keepingMalformed);
      const setback = await this.#try(reply, draft);
      if (!setback && this.file) return this.file;
      if (setback) setbacks.push(setback);
    }
    const advice = 'Add hints, raise maxIterations, or use a stronger model.';
    const message = `No draft worked, of ${setbacks.length}. ${advice} The last: ${setbacks.at(-1)?.fault}`;
    throw new GannetError('step_failed', message);
  }

  async #discover(): Promise<Sight> {
    await this.#report('discovering', 'Looking at the start page.');
    const opening = { url: this.#startUrl, urlKey: 'url', steps: [], variables: {} };
    const { run, sight } = await this.#run(opening, async (url) => void this.#sites.add(siteOf(url)));
    if (run.status === 'failed') throw errorOf(run.error);
    if (!sight)
      throw new GannetError('step_failed', 'The start page could not be read. Check that it loads.');
    return sight;
  }

  /** Gives nothing if the draft is good. */
  async #try(reply: unknown, draft: string): Promise<Setback | undefined> {
    const attempt: Generation['attempts'][number] = { stage: 'checking' };
    this.attempts.push(attempt);
    const steps = stepsOf(reply);
    const failing = (fault: string, sight?: Sight): Setback => {
      attempt.fault = this.#secrets.hide(fault);
      return { steps, fault: attempt.fault, sight };
    };
    const flow = reply instanceof GannetError ? reply : this.#check(steps);
    if (flow instanceof GannetError) return failing(flow.message);
    this.file = { startUrl: this.url, steps } as FlowFile;
    if (!this.settings.test) return undefined;

    attempt.stage = 'testing';
    await this.#report('testing', `Running ${draft}.`);
    const { run, sight } = await this.#run(flow, this.#keepToSite);
    this.data = run.data;
    const fault = faultOfRun(run, extractedNamesOf(flow));
    const setback = fault === undefined ? undefined : failing(fault, sight);
    if (run.status === 'failed' && HOPELESS.has(run.error.code)) throw errorOf(run.error);
    if (!setback) for (const { code, message } of run.warnings) this.operation.warn(code, message);
    return setback;
  }

  #check(steps: unknown): Flow | GannetError {
    const { variables } = this.settings;
    try {
      return checkDraft(steps, { startUrl: this.#startUrl, variables, isOnSite: this.#isOnSite });
    } catch (error) {
      if (error instanceof GannetError && error.code === 'invalid_request') return error;
      throw error;
    }
  }

  async #run(
    flow: Flow,
    beforeRequest: (url: URL) => Promise<void>,
  ): Promise<{ run: FlowResult; sight?: Sight }> {
    const { pool, routing, challenges, client, model, meter } = this.tools;
    const { headers, proxy, identity, cookies, session, solveCaptcha } = this.settings;
    const { signal, logger } = this.operation;
    let sight: Sight | undefined;
    const onEnd: RunEnvironment['onEnd'] = async (tab, aftermath, secrets) => {
      sight = await sightOf(tab, secrets, aftermath).catch((error) => {
        logger.debug(`The last page of a run could not be read: ${GannetError.from(error).message}`);
        return undefined;
      });
    };
    const access = { headers, proxy, identity, cookies, session, solveCaptcha };
    const advisor = { open: async () => ({ model, meter }) };
    const run = await runFlow(
      { ...flow, secrets: this.#secrets.values },
      { ...access, timeoutMs: TEST_TIMEOUT_MS, maxSteps: MAX_TEST_STEPS },
      { pool, routing, challenges, client, signal, logger, advisor, beforeRequest, onEnd },
    );
    signal.throwIfAborted();
    return { run, sight };
  }

  readonly #isOnSite = (url: URL): boolean => this.#sites.has(siteOf(url));

  readonly #keepToSite = async (url: URL): Promise<void> => {
    if (this.#isOnSite(url)) return;
    throw new GannetError('out_of_scope', `${url.host} is another site. A generated flow stays on its own.`);
  };

  async #report(stage: Stage, message: string): Promise<void> {
    this.operation.doing(message.toLowerCase().replace(/\.$/, ''));
    await this.tools.onProgress?.({ stage, message });
  }
}

/** A reply that is no JSON is a bad draft like any other. A refusal is not. */
function keepingMalformed(error: unknown): GannetError {
  if (error instanceof GannetError && error.code === 'extraction_failed' && error.details?.problems)
    return error;
  throw error;
}

function extractedNamesOf({ steps }: Flow): string[] {
  return [...walkSteps(steps, '')]
    .filter(({ step }) => step.type === 'extract' && !step.optional && !step.continueOnError)
    .map(({ step }) => step.name ?? 'extractedData');
}

function errorOf({ code, message, retryable }: ErrorInfo): GannetError {
  return new GannetError(code, message, { retryable });
}
