import type { EngineContext } from './context.js';

export const MAX_JOBS_OFFERED = 1000;

/** A worker, as its queue sees it. */
export type Taker = {
  readonly freeSlots: number;
  /** There is news of this job. */
  wake(jobId: string): void;
};

/**
 * Says which jobs a worker should try. It only advises: tasks are claimed in the database, so a queue
 * that is stale, or offers one job to many workers, costs time and never a page.
 */
export type Queue = {
  waiting(): Promise<string[]>;
  /** Where workers share out each job's tasks. */
  crew?: Crew;
  /** Offers no more. */
  close(): Promise<void>;
};

export type Crew = {
  /** This worker included. */
  readonly size: number;
  /** Asks for another worker to take tasks of the job. */
  callForHelp(jobId: string): void;
};

export type OpenQueue = (taker: Taker) => Queue;

/** Every job that no one worker owns. */
export function sharedQueue(context: EngineContext): OpenQueue {
  return polled(context, () => context.store.jobs.waiting(MAX_JOBS_OFFERED));
}

export function queueOfOne(context: EngineContext, jobId: string): OpenQueue {
  return polled(context, async () => [jobId]);
}

function polled({ notices }: EngineContext, waiting: Queue['waiting']): OpenQueue {
  return (taker) => {
    const stopListening = notices.onCommand((jobId) => taker.wake(jobId));
    return { waiting, close: async () => stopListening() };
  };
}
