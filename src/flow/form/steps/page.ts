import { GannetError, messageOf } from '../../../core/index.js';
import type { StepRunner } from '../../language/definition.js';
import type { Step } from '../../language/step.js';
import type { StepContext } from '../../runtime/context.js';
import { StepFailure } from '../../runtime/failure.js';
import { findAfterSubmit } from './refusal.js';

/** One step of the file: a page of the form, under one budget. */
export type PageStep = Step & {
  timeout: number;
  /** Added to the budget once the page is there, for a CAPTCHA on it. */
  extraMs?: number;
  selector: string;
  steps: Step[];
  /** Comes before `whenLate`. */
  maxRestarts?: number;
  /** What happens when the page does not appear, or is not done within its budget. */
  whenLate: 'fail' | 'skip' | 'warn';
};

export const page: StepRunner<PageStep> = {
  types: ['page'],
  readOnly: true,
  async run(step, context): Promise<void> {
    const { name, selector, whenLate } = step;
    try {
      await findAfterSubmit(selector, context);
    } catch (error) {
      tolerate(error, step, context);
      if (whenLate === 'skip') return context.operation.logger.info(`Skipped the optional step "${name}".`);
      context.warn('page_missing', `${messageOf(error)} Going on, since the run is not strict.`);
      context.renew();
    }
    const overrun = await runInBudget(step, context);
    if (!overrun) return context.operation.logger.info(`Completed the step "${name}".`);
    tolerate(overrun, step, context);
    context.warn('step_skipped', `Left unfinished. ${overrun.message}`);
  },
};

/** Returns only if the run may go on to what comes next. */
function tolerate(error: unknown, { maxRestarts, whenLate }: PageStep, context: StepContext): void {
  if (!context.canRecoverFrom(error)) throw error;
  if (maxRestarts) context.restart(maxRestarts, error);
  if (whenLate === 'fail') throw error;
}

/** Gives the failure if the budget ran out, and throws any other. */
function runInBudget(
  { name, timeout, extraMs = 0, steps }: PageStep,
  context: StepContext,
): Promise<StepFailure | undefined> {
  return context.within(context.remainingMs + extraMs, async (budgeted) => {
    try {
      await budgeted.runSteps(steps, 'fields');
      return undefined;
    } catch (error) {
      if (!(error instanceof StepFailure)) throw error;
      if (!budgeted.operation.signal.aborted || context.operation.signal.aborted) throw error;
      const activity = error.place.awaited ? ` while ${error.place.awaited}` : '';
      const message = `The step "${name}" used up its ${timeout} ms${activity}. Raise its timeout_ms if that is normal here.`;
      return new StepFailure(error.place, new GannetError('timeout', message, { retryable: false }));
    }
  });
}
