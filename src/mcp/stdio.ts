import { setImmediate as nextTurn } from 'node:timers/promises';
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import { GannetError, type Logger, messageOf } from '../core/index.js';
import type { Gannet } from '../gannet.js';
import type { JobRun, Jobs } from '../jobs/index.js';
import { cancelIfOpen } from './cancellation.js';
import { createServer } from './server.js';

/** A client apart from the user's own, so that an agent reaches none of their jobs, cache or sessions. */
const CALLER = { client: 'mcp' };

/** Serves an engine, which must be `guarded`, until stdin ends or `signal` aborts. Its jobs end with it. */
export async function serveStdio(gannet: Gannet, signal: AbortSignal, logger: Logger): Promise<void> {
  gannet.checkFitForStrangers();
  const jobs = gannet.jobsOf(CALLER);
  const runs = new Set<JobRun<unknown>>();
  const server = createServer({
    jobs,
    async start(type, request) {
      const run = jobs.start(type, request);
      runs.add(run);
      const job = await run.job().catch((refusal) => {
        runs.delete(run);
        throw refusal;
      });
      run.finished().then(
        () => runs.delete(run),
        (error) => logger.error(`Job ${job.id} has stopped: ${messageOf(error)}`),
      );
      return job;
    },
    allows: () => true,
    explain: GannetError.from,
  });
  server.onerror = (error) => logger.warn(`Could not handle a message: ${error.message}`);

  const over = new Promise<void>((resolve) => {
    server.onclose = resolve;
    process.stdin.once('end', resolve);
    signal.addEventListener('abort', () => resolve());
  });
  await server.connect(new StdioServerTransport());
  if (!signal.aborted) await over;
  await server.close();
  // Calls that came with the last bytes have yet to start their jobs.
  await nextTurn();
  for (const run of runs) await end(run, jobs);
}

async function end(run: JobRun<unknown>, jobs: Jobs): Promise<void> {
  // A request that was refused made no job.
  const [started] = await Promise.allSettled([run.job()]);
  if (started.status === 'rejected') return;
  await cancelIfOpen(jobs, started.value.id);
  await run.finished();
}
