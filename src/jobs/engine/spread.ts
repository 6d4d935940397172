import type { ActiveJob } from './active-job.js';
import { POLL_MS } from './notices.js';
import type { Crew } from './queue.js';

/** How long a worker that has its share of a job leaves the job's free places to the others. */
const LEAVE_MS = 100;

/** When one worker is full the others often are too, so it calls them seldom. */
const CALL_WHEN_FULL_EVERY_MS = 5000;

/**
 * Spreads each job over a crew. A worker takes its share of the job's concurrency at once, and more only
 * after the others have had their chance. So a crew of unequal workers still fills every place.
 */
export class Spread {
  readonly #calledAt = new WeakMap<ActiveJob, number>();

  constructor(private readonly crew?: Crew) {}

  hasShare(job: ActiveJob): boolean {
    return job.load >= this.#shareOf(job);
  }

  /** The most tasks that one claim may take. */
  limitFor(job: ActiveJob): number {
    return this.#shareOf(job) - (this.hasShare(job) ? 0 : job.load);
  }

  /** To be called after each claim and each save. */
  balance(job: ActiveJob, isFull: boolean): void {
    const now = performance.now();
    if (job.claimAt > now) return;
    if (this.hasShare(job)) job.claimAt = now + (job.freePlaces > 0 ? LEAVE_MS : POLL_MS);
    if (isFull) this.#call(job, CALL_WHEN_FULL_EVERY_MS);
    else if (this.hasShare(job)) this.#call(job, LEAVE_MS);
  }

  #shareOf(job: ActiveJob): number {
    const size = this.crew?.size ?? 1;
    return size > 1 ? Math.ceil(job.concurrency / size) : Infinity;
  }

  #call(job: ActiveJob, everyMs: number): void {
    const now = performance.now();
    if (job.freePlaces === 0 || now < (this.#calledAt.get(job) ?? -Infinity) + everyMs) return;
    this.#calledAt.set(job, now);
    this.crew?.callForHelp(job.job.id);
  }
}
