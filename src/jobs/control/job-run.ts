import { GannetError } from '../../core/index.js';
import type { Job } from '../../store/index.js';
import type { EngineContext } from '../engine/context.js';
import type { Shift } from '../engine/engine.js';
import { followRows } from '../engine/follow.js';

export type Started = { context: EngineContext; job: Job; shift: Shift };

/**
 * A job that this process is running. Iterate over it for its results, from the first. The job
 * does not wait for its reader: results wait in the database. Leaving the loop early pauses it.
 */
export class JobRun<Result> implements AsyncIterable<Result> {
  readonly #started: Promise<Started>;
  readonly #ended: Promise<void>;
  readonly #signal: AbortSignal | undefined;
  #isOver = false;

  constructor(started: Promise<Started>, signal?: AbortSignal) {
    this.#started = started;
    this.#signal = signal;
    this.#ended = this.#watch();
    // The error goes to whoever asks for the results or the end, and must not end the process before then.
    this.#ended.catch(() => undefined);
  }

  /** The job as it is now. */
  async job(): Promise<Job> {
    const { context, job } = await this.#started;
    return context.store.jobs.get(job.id);
  }

  /** The job, once it has ended or been paused. */
  async finished(): Promise<Job> {
    await this.#ended;
    return this.job();
  }

  /** Pauses the job, and waits until all that it had finished is saved. */
  async stop(): Promise<void> {
    (await this.#started).shift.stop();
    await this.#ended;
  }

  /** Ends when the job does. Throws `cancelled` if the job is paused or cancelled first. */
  async *[Symbol.asyncIterator](): AsyncGenerator<Result> {
    const { context, job } = await this.#started;
    const watch = {
      notices: context.notices,
      jobId: job.id,
      isOver: async () => this.#isOver,
      signal: this.#signal,
    };
    try {
      for await (const { result } of followRows(
        (range) => context.store.history.results(job.id, range),
        0,
        watch,
      )) {
        yield result as Result;
      }
    } finally {
      await this.stop();
    }
    const { status } = await this.job();
    if (status === 'cancelled') throw new GannetError('cancelled', `Job ${job.id} was cancelled.`);
    if (status === 'paused' || this.#signal?.aborted) {
      throw new GannetError('cancelled', `Job ${job.id} was stopped. Resume it to carry on.`, {
        details: { jobId: job.id },
      });
    }
  }

  async #watch(): Promise<void> {
    const { context, job, shift } = await this.#started;
    const stop = (): void => shift.stop();
    if (this.#signal?.aborted) stop();
    this.#signal?.addEventListener('abort', stop);
    try {
      await shift.ended;
    } finally {
      this.#signal?.removeEventListener('abort', stop);
      this.#isOver = true;
      context.notices.progressed(job.id);
    }
  }
}
