// What the job types that a model leads have in common.
import type { OnProgress } from '../../agent/index.js';
import type { ErrorInfo, Warning } from '../../core/index.js';
import { Meter, NO_SPENDING, type Spending } from '../../model/index.js';
import type { Budget } from '../../model/schema.js';
import type { TaskContext, TaskEnd } from '../engine/job-type.js';

type Result = { warnings: Warning[]; error?: ErrorInfo };

/** Saves the stage and the cost as the work goes on, so that a crash loses no count and renews no budget. */
export async function runAgent(
  budget: Budget | undefined,
  { operation, state, report }: TaskContext,
  work: (tools: { meter: Meter; onProgress: OnProgress }) => Promise<Result>,
): Promise<TaskEnd> {
  let saved = (state.spent as Spending | undefined) ?? NO_SPENDING;
  const meter = new Meter(budget, saved);
  const account = (stage: string, message: string): Pick<TaskEnd, 'state' | 'usage'> => {
    const [before, spent] = [saved, { ...meter.spent }];
    saved = spent;
    return {
      state: { spent, summary: { activity: { stage, message, usage: meter.usage } } },
      usage: {
        inputTokens: spent.inputTokens - before.inputTokens,
        outputTokens: spent.outputTokens - before.outputTokens,
        costUsd: spent.costUsd - before.costUsd,
      },
    };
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
