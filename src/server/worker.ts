import type { FastifyBaseLogger } from 'fastify';
import { parseInput } from '../core/index.js';
import type { Gannet } from '../gannet.js';
import { createApp } from './app.js';
import { listen } from './http/listen.js';
import { healthRoutes } from './routes/health.js';
import { metricsRoutes } from './routes/metrics.js';
import { type WorkerOptions, workerOptionsSchema } from './schema.js';
import { startShift } from './shift.js';

export type WorkerNode = {
  /** Where it answers probes, if it was given a port. */
  url: string | undefined;
  /** Hands back the work under way. The engine stays open. */
  close(): Promise<void>;
};

/** Works on the jobs that servers accept. Over HTTP it answers only for its health and metrics. */
export async function startWorker(
  gannet: Gannet,
  options: WorkerOptions,
  log: FastifyBaseLogger,
): Promise<WorkerNode> {
  const { host, port, slots } = parseInput(workerOptionsSchema, options, 'worker options');
  gannet.checkFitForStrangers();
  const probes = await createApp(gannet, log, [healthRoutes, metricsRoutes]);
  const shift = await startShift(gannet, slots, log);
  const close = async (): Promise<void> => {
    shift.stop();
    await shift.ended.finally(() => probes.close());
  };
  try {
    return { url: port === undefined ? undefined : await listen(probes, host, port), close };
  } catch (error) {
    await close();
    throw error;
  }
}
