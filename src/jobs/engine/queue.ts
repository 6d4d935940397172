import type { Store } from '../../store/index.js';

const MAX_JOBS_OFFERED = 1000;

/**
 * Says which jobs a worker should try. It only advises: tasks are claimed in the database, so a queue
 * that is stale, or offers one job to many workers, costs time and never a page.
 */
export type Queue = { waiting(): Promise<string[]> };

/** Every job that no one worker owns. */
export function sharedQueue(store: Store): Queue {
  return { waiting: () => store.jobs.waiting(MAX_JOBS_OFFERED) };
}

export function queueOfOne(jobId: string): Queue {
  return { waiting: async () => [jobId] };
}
