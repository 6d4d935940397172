import type { Progress } from '@modelcontextprotocol/sdk/types.js';
import type { Jobs } from '../jobs/index.js';
import { countsOf } from './answer.js';
import { PROGRESS_EVERY_MS } from './limits.js';

type Waiting = { waitMs: number; signals: AbortSignal[]; onProgress?(progress: Progress): Promise<void> };

/** Returns when the job has ended, the time is up or a signal aborts. */
export async function waitFor(
  jobs: Jobs,
  id: string,
  { waitMs, signals, onProgress }: Waiting,
): Promise<void> {
  const deadline = performance.now() + waitMs;
  let progress = -1;
  let after = 0;
  while (performance.now() < deadline && !signals.some(({ aborted }) => aborted)) {
    const job = await jobs.get(id);
    if (job.finishedAt !== null) return;
    progress = advanced(progress, job.completed + job.failed);
    await onProgress?.({ progress, total: Math.max(job.total, Math.ceil(progress)), message: countsOf(job) });

    const turn = new AbortController();
    const timer = setTimeout(() => turn.abort(), Math.min(PROGRESS_EVERY_MS, deadline - performance.now()));
    try {
      const signal = AbortSignal.any([turn.signal, ...signals]);
      for await (const { seq } of jobs.events(id, { after, signal, needsWorker: true })) after = seq;
    } finally {
      clearTimeout(timer);
    }
  }
}

/** Progress must rise with every report, so while no item ends it creeps towards the next whole number. */
function advanced(last: number, done: number): number {
  return done > last ? done : last + (Math.floor(last) + 1 - last) / 50;
}
