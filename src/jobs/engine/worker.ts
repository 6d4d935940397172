import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { GannetError } from '../../core/index.js';
import type { Orphan } from '../../store/index.js';
import { STOP_GRACE_MS } from '../limits.js';
import { ActiveJob } from './active-job.js';
import { Alarm } from './alarm.js';
import type { EngineContext } from './context.js';
import { POLL_MS } from './notices.js';
import type { Queue } from './queue.js';
import { recover } from './recovery.js';

const RECOVER_EVERY_MS = 2000;
const YIELD_EVERY_MS = 5;

export type WorkerOptions = {
  workerId: string;
  queue: Queue;
  /** The most tasks that run at once, over all jobs. */
  slots: number;
  /** Ends the worker when none of its jobs can run, or at the first fault of the store. */
  untilIdle?: boolean;
};

/** Claims tasks, runs them and saves what they give, for the jobs that its queue offers. */
export class Worker {
  /** Settles once it has stopped and handed its tasks back. */
  readonly ended: Promise<void>;
  readonly #jobs = new Map<string, ActiveJob>();
  readonly #alarm = new Alarm();
  /** Clients that are at their limit, and when to ask again in case another worker has made room. */
  readonly #fullUntil = new Map<string, number>();
  #heardAt = performance.now();
  #yieldAt = 0;
  #pollAt = 0;
  #recoverAt = 0;
  #isInDoubt = false;
  #graceMs: number | undefined;

  constructor(
    private readonly context: EngineContext,
    private readonly options: WorkerOptions,
  ) {
    const stopListening = context.notices.onCommand(() => {
      this.#pollAt = 0;
      this.#alarm.ring();
    });
    this.ended = this.#run().finally(stopListening);
  }

  /** How long it is since it last read its queue. */
  get silenceMs(): number {
    return performance.now() - this.#heardAt;
  }

  stop(graceMs = STOP_GRACE_MS): void {
    this.#graceMs ??= graceMs;
    this.#alarm.ring();
  }

  async #run(): Promise<void> {
    try {
      while (this.#graceMs === undefined) {
        const faults = await this.#step();
        if (this.options.untilIdle && faults.length > 0) throw faults[0];
        if (this.options.untilIdle && this.#jobs.size === 0) return;
        for (const fault of faults) this.context.logger.error(`The worker will try again: ${fault.message}`);
        this.#isInDoubt ||= faults.length > 0;
        await this.#alarm.sleep(faults.length > 0 ? POLL_MS : this.#nextDueAt() - performance.now());
      }
      await Promise.all(this.#active.map((job) => job.halt(this.#graceMs ?? 0)));
      for (const job of this.#active) await job.save();
    } finally {
      await Promise.all(this.#active.map((job) => job.close()));
    }
  }

  /** A fault in one part, such as one job's commit, does not keep the other parts from their turn. */
  async #step(): Promise<GannetError[]> {
    this.#yieldAt = performance.now() + YIELD_EVERY_MS;
    const faults: GannetError[] = [];
    const note = (error: unknown): number => faults.push(GannetError.from(error));
    if (performance.now() >= this.#recoverAt) await this.#recover().catch(note);
    if (performance.now() >= this.#pollAt) await this.#poll().catch(note);
    for (const job of this.#active) if (performance.now() >= job.saveAt) await this.#save(job).catch(note);
    await this.#fill().catch(note);
    for (const job of this.#active) if (job.isOver) await this.#drop(job).catch(note);
    return faults;
  }

  get #active(): ActiveJob[] {
    return [...this.#jobs.values()];
  }

  get #freeSlots(): number {
    return this.#active.reduce((free, job) => free - job.load, this.options.slots);
  }

  async #recover(): Promise<void> {
    this.#recoverAt = performance.now() + RECOVER_EVERY_MS;
    const holds = ({ jobId, seq, lease }: Orphan): boolean =>
      this.#jobs.get(jobId)?.tasks.some((task) => task.seq === seq && task.lease === lease) ?? false;
    // A worker that was frozen past its lease must have a new one before it claims again.
    await this.context.store.leases.renew(this.options.workerId);
    await recover(this.context, this.#isInDoubt ? { workerId: this.options.workerId, holds } : undefined);
    this.#isInDoubt = false;
  }

  async #poll(): Promise<void> {
    this.#pollAt = performance.now() + POLL_MS;
    const statuses = await this.context.store.jobs.statuses([...this.#jobs.keys()]);
    for (const [id, job] of this.#jobs) job.status = statuses.get(id) ?? 'cancelled';
    const offered = new Set(await this.options.queue.waiting());
    this.#heardAt = performance.now();
    for (const [id, job] of this.#jobs) if (job.load === 0 && !offered.has(id)) await this.#drop(job);
    for (const id of offered) if (!this.#jobs.has(id)) await this.#open(id);
  }

  async #open(id: string): Promise<void> {
    await this.#share();
    try {
      const job = await ActiveJob.open(this.context, id, this.#alarm.ring);
      if (job) this.#jobs.set(id, job);
    } catch (error) {
      // Only an error of ours that trying again cannot mend is the job's own fault.
      if (!(error instanceof GannetError) || error.retryable) throw error;
      await this.context.store.jobs.fail(id, error.toJSON());
      this.context.notices.progressed(id);
    }
  }

  /** Gives each free slot to the job that has fewest for its priority, so that no job starves. */
  async #fill(): Promise<void> {
    const now = performance.now();
    for (let free = this.#freeSlots; free > 0 && this.#graceMs === undefined; free = this.#freeSlots) {
      const hungry = this.#active.filter((job) => this.#claimAt(job) <= now);
      const [next] = hungry.sort((a, b) => burdenOf(a) - burdenOf(b) || a.lastServedAt - b.lastServedAt);
      if (!next) return;
      const acceptsSuspect = !this.#active.some((job) => job.tasks.some((task) => task.suspect));
      const { isClientFull } = await next.claim(
        this.options.workerId,
        hungry.length > 1 ? 1 : free,
        acceptsSuspect,
      );
      if (isClientFull) this.#fullUntil.set(next.job.client, performance.now() + POLL_MS);
      await this.#share();
    }
  }

  /** SQLite answers without a turn of the event loop, so a step over many jobs would keep a server's callers waiting. */
  async #share(): Promise<void> {
    if (this.options.untilIdle || performance.now() < this.#yieldAt) return;
    await yieldToOthers();
    this.#yieldAt = performance.now() + YIELD_EVERY_MS;
  }

  #claimAt({ isRunnable, claimAt, job }: ActiveJob): number {
    return isRunnable ? Math.max(claimAt, this.#fullUntil.get(job.client) ?? 0) : Infinity;
  }

  async #save(job: ActiveJob): Promise<void> {
    await job.save();
    this.#fullUntil.delete(job.job.client);
    await this.#share();
  }

  #drop(job: ActiveJob): Promise<void> {
    this.#jobs.delete(job.job.id);
    return job.close();
  }

  #nextDueAt(): number {
    const mayClaim = this.#freeSlots > 0;
    const claimAt = (job: ActiveJob): number => (mayClaim ? this.#claimAt(job) : Infinity);
    return Math.min(this.#pollAt, ...this.#active.map((job) => Math.min(job.saveAt, claimAt(job))));
  }
}

/** Each step up in priority doubles a job's share of the slots. */
const burdenOf = ({ load, job }: ActiveJob): number => (load + 1) / 2 ** job.priority;
