import { GannetError } from '../../core/index.js';
import type { Runner, RunningTask, TaskContext, TaskEnd } from '../engine/job-type.js';
import { MAX_PAGE_RETRIES } from '../limits.js';
import { POSTPONED } from './page-task.js';

/** Runs a page's task without ever putting it back in line. It waits up to `patienceMs` for a turn at the host. */
export async function runNow(
  runner: Runner,
  task: RunningTask,
  context: TaskContext,
  patienceMs: number,
): Promise<TaskEnd> {
  const giveUpAt = performance.now() + patienceMs;
  for (;;) {
    const end = await runner.run({ ...task, retries: MAX_PAGE_RETRIES }, context);
    if (end.outcome.status === 'failed') return { ...end, outcome: { ...end.outcome, fatal: true } };
    if (end !== POSTPONED) return end;
    const waitMs = runner.readyInMs(task.host);
    if (performance.now() + waitMs > giveUpAt) {
      const message = `${task.host} is busy or has asked for a pause, so its next turn is in ${Math.ceil(waitMs / 1000)} s. Try again then.`;
      throw new GannetError('rate_limited', message);
    }
    await context.operation.sleep(waitMs);
  }
}
