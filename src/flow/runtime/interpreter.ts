import { setImmediate } from 'node:timers/promises';
import { type GannetError, messageOf } from '../../core/index.js';
import type { StepRunner } from '../language/definition.js';
import type { Step } from '../language/step.js';
import { descriptionsOf } from '../language/targets.js';
import { DEFAULT_STEP_TIMEOUT_MS } from '../limits.js';
import { frameScope } from '../page/frames.js';
import { runnerOf } from '../steps/index.js';
import { fillStep } from '../templates/placeholders.js';
import { meetPage } from './challenges.js';
import { type Setting, StepContext } from './context.js';
import { Diversion, Jump, type Place, StepFailure } from './failure.js';
import type { StepEvent } from './run.js';

const DEFAULT_RETRY = { maxAttempts: 1, baseDelayMs: 500, backoffMultiplier: 1.5 };
/** Of the time that the run has left. */
const OPTIONAL_SHARE = 1 / 3;

/** Carries out steps: their placeholders, time-outs, retries and jumps, and the report of each. */
export class Interpreter {
  readonly #extraSteps: readonly StepRunner[];

  constructor(extraSteps: readonly StepRunner[] = []) {
    this.#extraSteps = extraSteps;
  }

  /** Runs a flow's own steps, which are the ones that `gotoStep` counts. */
  async run(steps: readonly Step[], setting: Setting): Promise<void> {
    let index = 0;
    for (let step = steps[0]; step; step = steps[index]) {
      try {
        await this.runStep(step, { ...setting, path: `${setting.path}[${index}]` });
        index++;
      } catch (error) {
        if (!(error instanceof Jump)) throw error;
        index = error.index;
        // A loop of steps that never reach the browser must not keep timers and other runs waiting.
        await setImmediate();
      }
    }
    await this.#finish(setting);
  }

  async runStep(step: Step, setting: Setting): Promise<void> {
    const { run, operation } = setting;
    const runner = this.#extraSteps.find(({ types }) => types.includes(step.type)) ?? runnerOf(step.type);
    const path = (run.settings.literal && step.path) || setting.path;
    const place: Place = { path, type: step.type, name: step.name ?? step.description };
    const acts = !runner.readOnly;
    const startedAt = performance.now();
    const report = async (status: StepEvent['status'], message?: string): Promise<void> => {
      const durationMs = status === 'started' ? undefined : Math.round(performance.now() - startedAt);
      const texts = run.secrets.hide({ name: place.name, url: run.tab.page.url(), message });
      const event = { path, type: step.type, status, acts, durationMs, ...texts };
      operation.logger.debug(`${event.path} (${event.type}) ${status}`, event);
      await run.settings.onStep?.(event);
    };

    await report('started');
    run.hasActed ||= acts;
    if (acts) run.hasNavigated = false;
    try {
      const skipped = await this.#retry(step, runner, setting, place);
      if (skipped) operation.warn('step_skipped', run.secrets.hide(`Skipped ${skipped.message}`));
      else run.stepsExecuted++;
      await report(skipped ? 'skipped' : 'completed', skipped?.message);
    } catch (error) {
      if (error instanceof Jump) run.stepsExecuted++;
      await (error instanceof Jump ? report('completed') : report('failed', messageOf(error)));
      throw error;
    }
  }

  /** What the last step sent may still be on its way, and closing the tab would cut it off. */
  async #finish({ run, operation, path }: Setting): Promise<void> {
    if (run.isSettled || run.tab.page.isClosed()) return;
    await operation
      .within(DEFAULT_STEP_TIMEOUT_MS, (part) => run.tab.settle(part))
      .catch((error: unknown) => {
        throw new StepFailure(
          { path, type: 'end', awaited: 'waiting for the answer to the last step' },
          error,
        );
      });
  }

  /** Gives the failure of an optional step, and throws that of any other. */
  async #retry(step: Step, runner: StepRunner, setting: Setting, place: Place): Promise<Error | undefined> {
    const { maxAttempts, baseDelayMs, backoffMultiplier } = { ...DEFAULT_RETRY, ...step.retry };
    const timeoutMs = timeoutOf(step, runner, setting);
    const settleMs = step.timeout || DEFAULT_STEP_TIMEOUT_MS;
    for (let number = 1; ; number++) {
      const context = new StepContext({
        ...setting,
        place,
        number,
        timeoutMs,
        settleMs,
        interpret: this.#runNested,
      });
      const pauseMs = number > 1 ? baseDelayMs * backoffMultiplier ** (number - 2) : 0;
      const failure = await context
        .pause(pauseMs)
        .then(() => this.#attempt(step, runner, context))
        .catch((error: unknown) => recoverableFailure(error, context));
      if (!failure) return undefined;
      if (number >= maxAttempts || !mayMend(failure)) {
        if (step.optional || step.continueOnError) return failure;
        throw failure;
      }
      context.warn('step_retried', `Attempt ${number} of ${maxAttempts} failed. ${messageOf(failure.cause)}`);
    }
  }

  async #attempt(step: Step, runner: StepRunner, context: StepContext): Promise<void> {
    const { run, scope } = context;
    context.operation.signal.throwIfAborted();
    run.countStep();
    const filled = run.settings.literal
      ? step
      : fillStep(step, (name) => run.memory.require(name, scope.locals));
    const { iframeSelector } = filled;
    const inFrame = iframeSelector ? context.in(await frameScope(iframeSelector, context)) : context;
    try {
      await runner.run(filled, run.settings.literal ? inFrame : await withTargets(step, filled, inFrame));
    } finally {
      if (!runner.readOnly) run.isSettled = false;
    }
    if (run.settings.challenges?.checksAlways && !runner.readOnly) await meetPage(context);
  }

  readonly #runNested = async (steps: readonly Step[], setting: Setting): Promise<void> => {
    for (const [index, step] of steps.entries())
      await this.runStep(step, { ...setting, path: `${setting.path}[${index}]` });
  };
}

async function withTargets(written: Step, filled: Step, context: StepContext): Promise<StepContext> {
  const descriptions = [...descriptionsOf(written, filled)];
  if (descriptions.length === 0) return context;
  const { DescribedTarget } = await import('../words/described-target.js');
  const patienceMs = written.timeout || undefined;
  return context.aimingAt(
    new Map(descriptions.map(([text, kind]) => [text, new DescribedTarget(text, kind, patienceMs)])),
  );
}

/** An optional step that waited as long as the whole run may last could never be skipped. */
function timeoutOf(step: Step, runner: StepRunner, { operation }: Setting): number {
  const usualMs = runner.defaultTimeoutMs ?? DEFAULT_STEP_TIMEOUT_MS;
  const share = step.optional || step.continueOnError ? OPTIONAL_SHARE : Infinity;
  return step.timeout || Math.min(usualMs, share * Math.max(1, operation.remainingMs));
}

function recoverableFailure(error: unknown, context: StepContext): StepFailure {
  if (error instanceof Diversion) throw error;
  const failure = error instanceof StepFailure ? error : new StepFailure({ ...context.place }, error);
  if (context.canRecoverFrom(failure)) return failure;
  throw failure;
}

function mayMend({ code }: GannetError): boolean {
  return ![
    'invalid_request',
    'address_refused',
    'out_of_scope',
    'too_large',
    'budget_exceeded',
    'blocked',
  ].includes(code);
}
