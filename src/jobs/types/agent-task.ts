// What the job types that a model leads have in common.
import type { OnProgress } from '../../agent/index.js';
import type { ErrorInfo, Warning } from '../../core/index.js';
import { Meter, type Spending } from '../../model/index.js';
import type { Budget } from '../../model/schema.js';
import type { TaskContext, TaskEnd } from '../engine/job-type.js';
import { usageOf } from '../model/with-model.js';

type Result = { warnings: Warning[]; error?: ErrorInfo };

/** Saves the stage and the cost as the work goes on, so that a crash loses no count and renews no budget. */
export async function runAgent(
  budget: Budget | undefined,
  { operation, state, report }: TaskContext,
  work: (tools: { meter: Meter; onProgress: OnProgress }) => Promise<Result>,
): Promise<TaskEnd> {
  const meter = new Meter(budget, state.summary?.model);
  let saved = { ...meter.spent };
  const account = (stage: string, message: string): Pick<TaskEnd, 'state' | 'usage'> => {
    const usage = usageOf(new Meter({}, differenceOf(meter.spent, saved)));
    saved = { ...meter.spent };
    return { state: { summary: { activity: { stage, message, usage: meter.usage } } }, usage };
  };
  const onProgress: OnProgress = ({ stage, message }) =>
    report({ ...account(stage, message), logs: [{ level: 'info', category: 'step', message }] });

  const result = await work({ meter, onProgress });
  // The engine knows better what it means that the work was stopped.
  operation.signal.throwIfAborted();
  const { error, warnings } = result;
  if (error)
    return { outcome: { status: 'failed', result, error, fatal: true }, ...account('failed', error.message) };
  return {
    outcome: { status: 'ok', result, warnings: warnings.map(({ code }) => code) },
    ...account('completed', 'Done.'),
  };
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
