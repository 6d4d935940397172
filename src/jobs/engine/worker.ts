import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { GannetError } from '../../core/index.js';
import type { Orphan } from '../../store/index.js';
import { STOP_GRACE_MS } from '../limits.js';
import { ActiveJob } from './active-job.js';
import { Alarm } from './alarm.js';
import type { EngineContext } from './context.js';
import { POLL_MS } from './notices.js';
import type { OpenQueue, Queue, Taker } from './queue.js';
import { recover } from './recovery.js';
import { Spread } from './spread.js';

const RECOVER_EVERY_MS = 2000;
const YIELD_EVERY_MS = 5;

export type WorkerOptions = {
  workerId: string;
  queue: OpenQueue;
  /** The most tasks that run at once, over all jobs. */
  slots: number;
  /** Ends the worker when none of its jobs can run, or at the first fault of the store. */
  untilIdle?: boolean;
};

/** Claims tasks, runs them and saves what they give, for the jobs that its queue offers. */
export class Worker implements Taker {
  /** Settles once it has stopped and handed its tasks back. */
  readonly ended: Promise<void>;
  readonly #jobs = new Map<string, ActiveJob>();
  readonly #alarm = new Alarm();
  readonly #queue: Queue;
  readonly #spread: Spread;
  /** Clients that are at their limit, and when to ask again in case another worker has made room. */
  readonly #fullUntil = new Map<string, number>();
  #heardAt = performance.now();
  #yieldAt = 0;
  #pollAt = 0;
  #recoverAt = 0;
  #isInDoubt = false;
  #wasCutOff = false;
  #graceMs: number | undefined;

  constructor(
    private readonly context: EngineContext,
    private readonly options: WorkerOptions,
  ) {
    this.#queue = options.queue(this);
    this.#spread = new Spread(this.#queue.crew);
    this.ended = this.#run();
  }

  get freeSlots(): number {
    return this.#active.reduce((free, job) => free - job.load, this.options.slots);
  }

  /** How long it is since it last read its queue. */
  get silenceMs(): number {
    return performance.now() - this.#heardAt;
  }

  wake(jobId: string): void {
    const job = this.#jobs.get(jobId);
    if (job && !this.#spread.hasShare(job)) job.claimAt = 0;
    this.#pollAt = 0;
    this.#alarm.ring();
  }

  stop(graceMs = STOP_GRACE_MS): void {
    this.#graceMs ??= graceMs;
    this.#alarm.ring();
  }

  async #run(): Promise<void> {
    try {
      await this.#work().finally(() => this.#queue.close());
      const handings = await Promise.allSettled(this.#active.map((job) => this.#handBack(job)));
      for (const handing of handings) if (handing.status === 'rejected') throw handing.reason;
    } finally {
      await Promise.all(this.#active.map((job) => job.close()));
    }
  }

  async #work(): Promise<void> {
    let logged = new Set<string>();
    while (this.#graceMs === undefined) {
      const faults = await this.#step();
      if (this.options.untilIdle && faults.length > 0) throw faults[0];
      if (this.options.untilIdle && this.#jobs.size === 0) return;
      // An outage brings the same faults at every step.
      const messages = new Set(faults.map(({ message }) => `The worker will try again: ${message}`));
      for (const message of messages) if (!logged.has(message)) this.context.logger.error(message);
      logged = messages;
      this.#isInDoubt ||= faults.length > 0;
      await this.#alarm.sleep(faults.length > 0 ? POLL_MS : this.#nextDueAt() - performance.now());
    }
  }

  async #handBack(job: ActiveJob): Promise<void> {
    await job.halt(this.#graceMs ?? 0);
    await job.save();
    this.context.notices.commanded(job.job.id);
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

  async #recover(): Promise<void> {
    this.#recoverAt = performance.now() + RECOVER_EVERY_MS;
    const holds = ({ jobId, seq, lease }: Orphan): boolean =>
      this.#jobs.get(jobId)?.tasks.some((task) => task.seq === seq && task.lease === lease) ?? false;
    // A worker that was frozen past its lease must have a new one before it claims again.
    const { leases } = this.context.store;
    const wasCutOff = this.#wasCutOff;
    this.#wasCutOff = true;
    await leases.renew(this.options.workerId);
    this.#wasCutOff = false;
    // An outage lets every lease run out. The others get time to renew theirs before they are judged.
    if (wasCutOff) {
      this.#recoverAt = performance.now() + leases.leaseMs / 2;
      return;
    }
    await recover(this.context, this.#isInDoubt ? { workerId: this.options.workerId, holds } : undefined);
    this.#isInDoubt = false;
  }

  async #poll(): Promise<void> {
    this.#pollAt = performance.now() + POLL_MS;
    const standings = await this.context.store.jobs.standings([...this.#jobs.keys()]);
    for (const [id, job] of this.#jobs) {
      const standing = standings.get(id);
      job.status = standing?.status ?? 'cancelled';
      job.counts = standing ?? job.counts;
      if (job.freePlaces === 0) job.claimAt = this.#pollAt;
    }
    const offered = new Set(await this.#queue.waiting());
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
      this.context.notices.progressed(id, true);
    }
  }

  /** Gives each free slot to the job that has fewest for its priority, so that no job starves. */
  async #fill(): Promise<void> {
    const now = performance.now();
    for (let free = this.freeSlots; free > 0 && this.#graceMs === undefined; free = this.freeSlots) {
      const hungry = this.#active.filter((job) => this.#claimAt(job) <= now);
      const [next] = hungry.sort((a, b) => burdenOf(a) - burdenOf(b) || a.lastServedAt - b.lastServedAt);
      if (!next) return;
      const acceptsSuspect = !this.#active.some((job) => job.tasks.some((task) => task.suspect));
      const limit = hungry.length > 1 ? 1 : Math.min(free, this.#spread.limitFor(next));
      const { isClientFull } = await next.claim(this.options.workerId, limit, acceptsSuspect);
      this.#spread.balance(next, this.freeSlots === 0);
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
    this.#spread.balance(job, false);
    this.#fullUntil.delete(job.job.client);
    await this.#share();
  }

  #drop(job: ActiveJob): Promise<void> {
    this.#jobs.delete(job.job.id);
    return job.close();
  }

  #nextDueAt(): number {
    const mayClaim = this.freeSlots > 0;
    const claimAt = (job: ActiveJob): number => (mayClaim ? this.#claimAt(job) : Infinity);
    return Math.min(this.#pollAt, ...this.#active.map((job) => Math.min(job.saveAt, claimAt(job))));
  }
}

/** Each step up in priority doubles a job's share of the slots, over all workers. */
const burdenOf = ({ counts, job }: ActiveJob): number => (counts.running + 1) / 2 ** job.priority;
