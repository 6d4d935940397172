import { Meter, type Spending } from '../../model/index.js';
import type { Budget } from '../../model/schema.js';
import type { JobState } from '../../store/index.js';
import type { TaskContext, TaskEnd } from '../engine/job-type.js';
import { usageOf } from '../model/with-model.js';

/** Saves a long task's stage and cost as it goes on, so that a crash loses no count and renews no budget. */
export class Account {
  readonly meter: Meter;
  #saved: Spending;

  constructor(
    budget: Budget | undefined,
    private readonly context: Pick<TaskContext, 'state' | 'report'>,
  ) {
    this.meter = new Meter(budget, context.state.summary?.model);
    this.#saved = { ...this.meter.spent };
  }

  report(stage: string, message: string): Promise<void> {
    const logs = [{ level: 'info', category: 'step', message } as const];
    return this.context.report({ ...this.entry(stage, message), logs });
  }

  /** The stage, and what has been spent since the last entry. */
  entry(stage: string, message: string): { state: JobState; usage: TaskEnd['usage'] } {
    const { meter } = this;
    const usage = usageOf(new Meter({}, differenceOf(meter.spent, this.#saved)));
    this.#saved = { ...meter.spent };
    return { state: { summary: { activity: { stage, message, usage: meter.usage } } }, usage };
  }
}

function differenceOf(now: Spending, before: Spending): Spending {
  return {
    calls: now.calls - before.calls,
    unpricedCalls: now.unpricedCalls - before.unpricedCalls,
    inputTokens: now.inputTokens - before.inputTokens,
    outputTokens: now.outputTokens - before.outputTokens,
    costUsd: now.costUsd - before.costUsd,
  };
}
