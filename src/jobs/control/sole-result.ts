import { GannetError } from '../../core/index.js';
import type { Activity } from '../../store/index.js';
import type { Jobs } from './jobs.js';

export type Watching = {
  signal?: AbortSignal;
  /** Called as each stage begins, with what has been used so far. */
  onProgress?(activity: Activity): void;
};

/** Runs a job that has one result in this process, and gives that. `signal` cancels the job. */
export async function soleResultOf<Result>(
  jobs: Jobs,
  type: string,
  request: unknown,
  { signal, onProgress }: Watching,
): Promise<Result> {
  const run = jobs.start<Result>(type, request);
  const { id } = await run.job();
  const over = new AbortController();
  const stopped = AbortSignal.any([over.signal, ...(signal ? [signal] : [])]);
  const finishing = run.finished().then(({ finishedAt }) => finishedAt ?? over.abort());
  const watching = async (): Promise<void> => {
    for await (const { type: kind, data } of jobs.events(id, { signal: stopped }))
      if (kind === 'progress' && data.activity) onProgress?.(data.activity);
    // A mere pause would let a task that submits forms go on for a while.
    if (signal?.aborted && (await run.job()).finishedAt === null) await jobs.cancel(id);
  };
  await Promise.all([finishing, watching()]).finally(() => run.stop());
  for await (const result of run) return result;
  throw new GannetError('cancelled', `Job ${id} ended without a result.`);
}
