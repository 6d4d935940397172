// What the job types that a model leads have in common.
import type { OnProgress } from '../../agent/index.js';
import type { ErrorInfo, Warning } from '../../core/index.js';
import type { Meter } from '../../model/index.js';
import type { Budget } from '../../model/schema.js';
import type { TaskContext, TaskEnd } from '../engine/job-type.js';
import { Account } from './account.js';

type Result = { warnings: Warning[]; error?: ErrorInfo };

export async function runAgent(
  budget: Budget | undefined,
  context: TaskContext,
  work: (tools: { meter: Meter; onProgress: OnProgress }) => Promise<Result>,
): Promise<TaskEnd> {
  const account = new Account(budget, context);
  const onProgress: OnProgress = ({ stage, message }) => account.report(stage, message);
  const result = await work({ meter: account.meter, onProgress });
  // The engine knows better what it means that the work was stopped.
  context.operation.signal.throwIfAborted();
  const { error, warnings } = result;
  if (error)
    return {
      outcome: { status: 'failed', result, error, fatal: true },
      ...account.entry('failed', error.message),
    };
  return {
    outcome: { status: 'ok', result, warnings: warnings.map(({ code }) => code) },
    ...account.entry('completed', 'Done.'),
  };
}
