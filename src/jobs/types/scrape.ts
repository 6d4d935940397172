import { GannetError, parseInput } from '../../core/index.js';
import { parseUrl, withoutCredentials } from '../../net/index.js';
import type { JobType, Runner, RunningTask, TaskContext, TaskEnd } from '../engine/job-type.js';
import { MAX_PAGE_RETRIES } from '../limits.js';
import { POSTPONED } from '../pages/page-task.js';
import type { PageServices } from '../pages/visitor.js';
import { scrapeRequestSchema } from '../schema.js';
import { batch } from './batch.js';

type Settings = Parameters<ReturnType<typeof batch>['open']>[0];

/** A batch of one page, for which somebody is waiting: it never goes back in line, and fails with its page. */
export function scrape(services: PageServices): JobType<Settings> {
  const list = batch(services);
  return {
    plan: async (request) => {
      const given = parseUrl(parseInput(scrapeRequestSchema, request, 'scrape options').url);
      const { url: _, ...options } = Object(request);
      const plan = await list.plan({ ...options, urls: [given.href], concurrency: 1, delayMs: 0 });
      const { concurrency, delayMs, ...shown } = plan.shown;
      return { ...plan, shown, url: withoutCredentials(given).href };
    },
    open: (settings, job) => {
      const runner = list.open(settings, job);
      return {
        ...runner,
        readyInMs: () => 0,
        run: (task, context) => runNow(runner, task, context, settings.timeoutMs),
      };
    },
    failure: list.failure,
    hasOneResult: true,
  };
}

async function runNow(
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
