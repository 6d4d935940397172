import type { BrowserPool, Tab, TabRequest } from '../../browser/index.js';
import type { Challenges } from '../../challenge/index.js';
import {
  type ErrorInfo,
  GannetError,
  type Logger,
  messageOf,
  type Operation,
  type Warning,
} from '../../core/index.js';
import type { Usage } from '../../model/schema.js';
import {
  type ChannelContext,
  mergeIdentities,
  parseUrl,
  type RequestHooks,
  type Routing,
  type Session,
  type Way,
} from '../../net/index.js';
import type { Diagnostics } from '../diagnostics/diagnostics.js';
import type { Flow } from '../flow.js';
import type { LocalRunOptions } from '../schema.js';
import { challengesFor } from './challenge-settings.js';
import { judgeEnding } from './ending.js';
import { Restart, SignedOut } from './failure.js';
import type { Artifact, FilePolicy, Files } from './files.js';
import type { Values } from './memory.js';
import { Passage } from './passage.js';
import type { ChallengeSettings, RunSettings } from './run.js';
import { Secrets } from './secrets.js';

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
    /** Without it, no challenge is handed over and no window shown. */
    challenges?: Challenges;
    /** The run is what renews its session, so it must not wait for a renewal. */
    isRenewal?: boolean;
    /** Without `local`, the run may name no path of this machine. */
    files?: Omit<FilePolicy, 'local'> & { local?: boolean };
    logger?: Logger;
    signal?: AbortSignal;
    /** Looks at the page on which the run ended, whether it failed or not. */
    onEnd?(tab: Tab, operation: Operation, secrets: Secrets): Promise<void>;
  };

/** One attempt at the run, by one way out. */
type Leg = { way: Way; session?: Session; mayRenew: boolean; operation: Operation; aftermath: Operation };

/** A run's passages through its flow: one, and another for each restart. */
export class Journey {
  readonly secrets = new Secrets();
  readonly #url: URL;
  readonly #restarts = new Map<string, number>();
  readonly #passages: Passage[] = [];
  #challenges: ChallengeSettings | undefined;

  constructor(
    private readonly flow: Flow,
    private readonly options: LocalRunOptions,
    private readonly environment: RunEnvironment,
    private readonly files: Files,
  ) {
    this.#url = parseUrl(flow.url);
    this.secrets.addNamed(flow.variables);
    this.secrets.addHeaders(options.headers);
    for (const secret of flow.secrets ?? []) this.secrets.add(secret);
  }

  async travel(operation: Operation, aftermath: Operation): Promise<void> {
    const { flow, options, environment } = this;
    const { proxy, identity, session: name, solveCaptcha } = flow.access ?? {};
    const access = {
      ...options,
      proxy: options.proxy ?? proxy,
      identity: mergeIdentities(identity, options.identity),
      session: options.session ?? name,
    };
    const channel = await environment.routing.open(this.#url, access, environment);
    const wishes = {
      solveCaptcha: options.solveCaptcha ?? solveCaptcha,
      checksAlways: flow.options?.checksAlways,
    };
    this.#challenges = await challengesFor(flow.literal ? [] : flow.steps, wishes, environment.challenges);
    this.secrets.addCookies(channel.jar.headerFor(this.#url));
    const { session } = channel;
    const go = (mayRenew: boolean): Promise<void> =>
      channel.use(operation, (way) => this.#travelBy({ way, session, mayRenew, operation, aftermath }), {
        isRepeatable: () => !this.#hasActed,
      });
    if (!session) return go(false);

    const { stamp } = session;
    const signsIn = environment.isRenewal || flow.steps.some(({ type }) => type === 'login');
    try {
      await session.exclusively(operation, () => go(!signsIn && session.record.renew !== undefined));
    } catch (error) {
      if (!(error instanceof SignedOut)) throw error;
      await session.renew(stamp, operation);
      await session.exclusively(operation, () => go(false));
    }
  }

  async #travelBy(leg: Leg): Promise<void> {
    const { way, session, operation, aftermath } = leg;
    const { pool, beforeRequest } = this.environment;
    const request = {
      url: this.#url.origin,
      ...way,
      headers: this.options.headers,
      beforeRequest,
      loadMedia: true,
      isRepeatable: (): boolean => !this.#hasActed,
      ...this.flow.browser,
    };
    await this.#warmUp(request, leg);
    const visible = await this.#showsWindow(operation);
    const atStart = way.jar.state();
    for (;;) {
      try {
        const hasSignedIn = await pool.withTab({ ...request, visible }, aftermath, (tab) =>
          this.#pass(tab, leg),
        );
        if (hasSignedIn) await session?.markSignedIn();
        return;
      } catch (error) {
        if (!(error instanceof Restart)) throw error;
        way.jar.restore(atStart);
      }
    }
  }

  async #warmUp(request: TabRequest, { operation, aftermath }: Leg): Promise<void> {
    const { visits = [], ignoresErrors } = this.flow.warmUp ?? {};
    const settings = { literal: true, secrets: this.secrets, onStep: this.environment.onStep };
    for (const visit of visits) {
      try {
        await this.environment.pool.withTab(request, aftermath, (tab) =>
          new Passage(tab, visit, settings, {}).run(operation, aftermath),
        );
      } catch (error) {
        if (!ignoresErrors || operation.signal.aborted) throw error;
        operation.warn('warm_up_failed', messageOf(error).replace(/\n.*/s, ''));
      }
    }
  }

  /** A form that is half filled cannot move to another browser, so a run that may need a person has a window throughout. */
  async #showsWindow(operation: Operation): Promise<boolean> {
    const { challenges } = this.environment;
    if (this.#challenges?.handover?.needsWindow) return true;
    if (!challenges || !this.flow.options?.wantsWindow) return false;
    const obstacle = await challenges.windowObstacle();
    if (obstacle) operation.warn('window_unavailable', `The run was headless. ${obstacle}`);
    return obstacle === undefined;
  }

  /** Tells whether the run may have signed its session in. */
  async #pass(tab: Tab, { session, mayRenew, operation, aftermath }: Leg): Promise<boolean> {
    const url = this.#url;
    const passage = this.#begin(tab);
    if (mayRenew && session?.knows(url)) passage.state.signIn = session.signInAt(url);
    const failure = await passage
      .run(operation, aftermath)
      .then(
        () => undefined,
        (error) => (error instanceof GannetError ? error : Promise.reject(error)),
      )
      .finally(() => this.environment.onEnd?.(tab, aftermath, this.secrets));
    return judgeEnding({ tab, url, session, hasActed: this.#hasActed, failure }, aftermath);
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
    const { message, retryable } = failure;
    const error = {
      ...failure.toJSON(),
      message: secrets.hide(message),
      retryable: retryable && !this.#hasActed,
    };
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
      challenges: this.#challenges,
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
