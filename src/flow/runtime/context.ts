import type { Frame, Locator, Page } from 'playwright-core';
import { GannetError, type Operation } from '../../core/index.js';
import type { Step } from '../language/step.js';
import { isNavigationRace, isTimeout, obstacleOf, reasonOf } from './browser-fault.js';
import { Diversion, type Place, Restart, StepTimeout, stepFailed } from './failure.js';
import type { Run } from './run.js';
import { engineSelector, locateInRound, type Scope } from './scope.js';

const POLL_MS = 25;
/** Lets Playwright's own time-out come first, as it says what stood in the way. */
const GRACE_MS = 1000;

export type ElementState = 'visible' | 'hidden' | 'attached' | 'detached';

/** Pass these to every Playwright call that takes them. */
export type CallOptions = { timeout: number; signal: AbortSignal };

/** Where a list of steps runs. */
export type Setting = { run: Run; operation: Operation; scope: Scope; path: string };

/** What a step describes in plain words, in place of a selector. */
export type Target = {
  /** Works out what is meant on the page as it is now. This may ask a model, and fails if nothing fits. */
  aim(context: StepContext): Promise<void>;
  matches(context: StepContext): Promise<Locator>;
};

type Attempt = Setting & {
  /** By description. */
  targets?: ReadonlyMap<string, Target>;
  place: Place;
  number: number;
  timeoutMs: number;
  /** The longest wait for the page to settle, which a step's short default time-out does not limit. */
  settleMs: number;
  interpret(steps: readonly Step[], setting: Setting): Promise<void>;
};

/** One attempt at one step: the page, the step's clock, and the run around it. */
export class StepContext {
  readonly run: Run;
  readonly operation: Operation;
  readonly scope: Scope;
  readonly place: Place;
  /** Counts from 1. */
  readonly attempt: number;
  readonly #attempt: Attempt;
  #timeoutMs: number;
  #deadline: number;

  constructor(attempt: Attempt) {
    this.run = attempt.run;
    this.operation = attempt.operation;
    this.scope = attempt.scope;
    this.place = attempt.place;
    this.attempt = attempt.number;
    this.#attempt = attempt;
    this.#timeoutMs = attempt.timeoutMs;
    this.#deadline = performance.now() + attempt.timeoutMs;
  }

  get page(): Page {
    return this.run.tab.page;
  }

  get frame(): Frame {
    return this.scope.frame ?? this.run.frame ?? this.page.mainFrame();
  }

  /** What is left of the step's own time-out. */
  get remainingMs(): number {
    return Math.max(0, this.#deadline - performance.now());
  }

  /** Gives the step its whole time-out again, as for the next page of a loop, or another one. */
  renew(timeoutMs = this.#attempt.timeoutMs): void {
    this.#timeoutMs = timeoutMs;
    this.#deadline = performance.now() + timeoutMs;
  }

  /** Makes a browser call under the step's time-out. `awaited` reads like `clicking "#send"`. */
  async call<T>(awaited: string, work: (options: CallOptions) => Promise<T>): Promise<T> {
    this.place.awaited = awaited;
    if (this.operation.signal.aborted) throw this.#interrupted();
    const timeout = Math.max(1, Math.ceil(this.remainingMs));
    try {
      return await this.operation.within(timeout + GRACE_MS, (part) =>
        part.race(work({ timeout, signal: part.signal })),
      );
    } catch (error) {
      if (this.operation.signal.aborted) throw this.#interrupted();
      const isOurs = error instanceof GannetError;
      if (isTimeout(error) || (isOurs && error.code === 'timeout')) throw this.#timedOut(error);
      throw isOurs ? error : stepFailed(`Failed while ${awaited}: ${reasonOf(error)}`, error);
    }
  }

  /** Runs a call of the browser layer, such as `tab.goto`, under the step's time-out. */
  timed<T>(awaited: string, work: (operation: Operation) => Promise<T>): Promise<T> {
    return this.call(awaited, ({ timeout }) => this.operation.within(timeout, work));
  }

  /** Asks again and again until `probe` gives something, across navigations. It asks at least once. */
  async until<T>(awaited: string, probe: () => Promise<T | false | undefined>): Promise<T> {
    const ask = (): Promise<T | false | undefined> =>
      probe().catch((error: unknown) => (isNavigationRace(error) ? undefined : Promise.reject(error)));
    for (;;) {
      const answer = await this.call(awaited, ask);
      if (answer !== false && answer !== undefined) return answer;
      if (this.remainingMs === 0) throw this.#timedOut();
      await this.#sleep(Math.min(POLL_MS, this.remainingMs));
    }
  }

  /** A pause that the file asked for. It does not count against the step's time-out. */
  async pause(durationMs: number | undefined): Promise<void> {
    if (!durationMs) return;
    this.#deadline += durationMs;
    this.place.awaited = `pausing for ${Math.round(durationMs)} ms`;
    await this.#sleep(durationMs);
  }

  /** Work away from the page, such as a model's. It does not count against the step's time-out. */
  async aside<T>(awaited: string, work: (operation: Operation) => Promise<T>): Promise<T> {
    const startedAt = performance.now();
    this.place.awaited = awaited;
    try {
      return await work(this.operation);
    } catch (error) {
      throw this.operation.signal.aborted ? this.#interrupted() : error;
    } finally {
      this.#deadline += performance.now() - startedAt;
    }
  }

  isDescription(target: string): boolean {
    return this.#attempt.targets?.has(target) ?? false;
  }

  /** Makes `matches` ready for a description. A selector needs nothing. */
  async aim(target: string): Promise<void> {
    await this.#attempt.targets?.get(target)?.aim(this);
  }

  /** Every element that `selector` names in this scope, without waiting for any. */
  async locate(selector: string): Promise<Locator> {
    await this.aim(selector);
    return this.until(`looking for "${selector}"`, () => this.matches(selector));
  }

  /** As `locate`, for use inside `call` or `until`. */
  async matches(selector: string): Promise<Locator> {
    this.place.selector = selector;
    this.place.frame = this.frame;
    const described = this.#attempt.targets?.get(selector);
    if (described) return described.matches(this);
    const { round } = this.scope;
    const query = engineSelector(selector);
    return round ? locateInRound(query, round, this.frame) : this.frame.locator(query);
  }

  /** Waits for the first element in that state; for `hidden` and `detached`, until no match is otherwise. */
  async find(selector: string, state: ElementState = 'visible'): Promise<Locator> {
    await this.aim(selector);
    return this.until(`waiting for "${selector}" to be ${state}`, async () => {
      const all = await this.matches(selector);
      const matches = state === 'visible' || state === 'hidden' ? all.filter({ visible: true }) : all;
      const isPresent = (await matches.count()) > 0;
      return isPresent === (state === 'visible' || state === 'attached') && matches.first();
    });
  }

  /** Waits until the page has answered what was last done to it. */
  async settle(limitMs = this.#attempt.settleMs): Promise<void> {
    if (this.run.isSettled) return;
    const startedAt = performance.now();
    const context = new StepContext({ ...this.#attempt, timeoutMs: limitMs });
    await context.timed('waiting for the page to settle', (operation) => this.run.tab.settle(operation));
    this.#deadline += performance.now() - startedAt;
    this.run.isSettled = true;
  }

  /** Runs nested steps, which the step holds under `key`. The step's clock starts anew after them. */
  async runSteps(steps: readonly Step[], key: string, scope: Scope = this.scope): Promise<void> {
    const { run, operation, place } = this;
    await this.#attempt.interpret(steps, { run, operation, scope, path: `${place.path}.${key}` });
    this.renew();
  }

  /** Gives `work`, nested steps and pauses included, one budget. */
  within<T>(timeoutMs: number, work: (context: StepContext) => Promise<T>): Promise<T> {
    return this.operation.within(timeoutMs, (operation) =>
      work(new StepContext({ ...this.#attempt, operation, timeoutMs })),
    );
  }

  /** The same attempt, looking somewhere else. */
  in(scope: Scope): StepContext {
    return this.#with({ scope });
  }

  /** The same attempt, with these descriptions. */
  aimingAt(targets: ReadonlyMap<string, Target>): StepContext {
    return this.#with({ targets });
  }

  /** Whether the run may carry on after `error`, or must pass it up. */
  canRecoverFrom(error: unknown): boolean {
    if (error instanceof Diversion || this.operation.signal.aborted || this.run.isOverStepLimit) return false;
    return !(error instanceof GannetError && error.code === 'browser_crashed');
  }

  /** Whether `error` says only that what this step awaited did not come in time. */
  hasTimedOut(error: unknown): boolean {
    return error instanceof StepTimeout && this.canRecoverFrom(error);
  }

  /** Starts the run again in a new browser context. Once this step has done so `limit` times, throws `cause`. */
  restart(limit: number, cause: unknown): never {
    const count = (this.run.restarts.get(this.place.path) ?? 0) + 1;
    if (count > limit) throw cause;
    this.run.restarts.set(this.place.path, count);
    this.warn('run_restarted', `Restart ${count} of ${limit}. ${reasonOf(cause)}`);
    throw new Restart();
  }

  /** Adds a warning that names this step. */
  warn(code: string, message: string): void {
    this.operation.warn(code, this.run.secrets.hide(`${this.place.path}: ${message}`));
  }

  #with(changes: Partial<Attempt>): StepContext {
    const context = new StepContext({ ...this.#attempt, ...changes });
    context.#deadline = this.#deadline;
    return context;
  }

  #sleep(durationMs: number): Promise<void> {
    return this.operation.sleep(durationMs).catch(() => Promise.reject(this.#interrupted()));
  }

  /** The end of a longer budget than the step's own, or a cancellation. */
  #interrupted(): GannetError {
    const reason = GannetError.from(this.operation.signal.reason);
    const budget = /^Timed out after \d+ ms/.exec(reason.message)?.[0];
    if (!budget) return reason;
    return new GannetError(
      'timeout',
      `${budget} in all, while ${this.place.awaited}. Allow more time if that is normal here.`,
    );
  }

  #timedOut(cause?: unknown): GannetError {
    const obstacle = cause === undefined ? undefined : obstacleOf(cause);
    const summary = `Timed out after ${Math.round(this.#timeoutMs)} ms ${this.place.awaited}`;
    return new StepTimeout(obstacle ? `${summary}: ${obstacle}.` : `${summary}.`, cause);
  }
}
