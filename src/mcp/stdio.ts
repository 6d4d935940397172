import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import { GannetError, type Logger, messageOf } from '../core/index.js';
import type { Gannet } from '../gannet.js';
import { cancelIfOpen } from './cancellation.js';
import { createServer } from './server.js';

/** A client apart from the user's own, so that an agent reaches none of their jobs, cache or sessions. */
const CALLER = { client: 'mcp' };

/** Serves an engine, which must be `guarded`, until stdin ends or `signal` aborts. Its jobs end with it. */
export async function serveStdio(gannet: Gannet, signal: AbortSignal, logger: Logger): Promise<void> {
  gannet.checkFitForStrangers();
  const jobs = gannet.jobsOf(CALLER);
  const running = new Set<string>();
  const server = createServer({
    jobs,
    async start(type, request) {
      const run = jobs.start(type, request);
      const job = await run.job();
      running.add(job.id);
      run.finished().then(
        () => running.delete(job.id),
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
  await Promise.all([...running].map((id) => cancelIfOpen(jobs, id)));
  await server.close();
}
