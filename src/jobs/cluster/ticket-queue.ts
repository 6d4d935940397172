import { messageOf } from '../../core/index.js';
import type { Job } from '../../store/index.js';
import type { EngineContext } from '../engine/context.js';
import { type Crew, MAX_JOBS_OFFERED, type Queue, type Taker } from '../engine/queue.js';
import type { Broker, Consumer, Passing } from './broker.js';
import { MAX_PASSES, NEGLECTED_AFTER_MS, SIT_OUT_MS, SWEEP_EVERY_MS } from './limits.js';

type Parts = Pick<EngineContext, 'store' | 'notices' | 'logger'> & {
  broker: Broker;
  consumer: Consumer;
  issuer: { offer(ids: string[]): void; callForHelp(job: Job): void };
  taker: Taker;
};

/** The jobs that BullMQ has handed to one worker. It keeps each for as long as the job has work for it. */
export class TicketQueue implements Queue {
  readonly crew: Crew & { size: number };
  #held = new Set<string>();
  /** Handed over since the worker last looked. */
  readonly #arrived = new Set<string>();
  readonly #stopListening: () => void;
  readonly #watch: NodeJS.Timeout;
  #sweepAt = 0;
  #isNew = true;
  #isCutOff = false;

  constructor(private readonly parts: Parts) {
    const { consumer, notices, issuer, taker } = parts;
    this.crew = {
      size: 1,
      callForHelp: (job) => this.crew.size > 1 && !this.#isCutOff && issuer.callForHelp(job),
    };
    consumer.start((jobId, passes) => this.#take(jobId, passes));
    this.#stopListening = notices.onCommand((jobId) => this.#held.has(jobId) && taker.wake(jobId));
    this.#watch = setInterval(() => this.#checkBroker(), SWEEP_EVERY_MS).unref();
  }

  async waiting(): Promise<string[]> {
    const { backlog, leases } = this.parts.store;
    for (const id of [...(await this.#sweep()), ...this.#arrived]) this.#held.add(id);
    this.#arrived.clear();
    const openings = await backlog.openings([...this.#held]);
    this.#held = new Set(openings.map(({ id }) => id));
    if (this.#held.size > 0) this.crew.size = Math.max(1, await leases.serving());
    return [...this.#held];
  }

  async close(): Promise<void> {
    clearInterval(this.#watch);
    this.#stopListening();
    await this.parts.consumer.close();
    this.parts.issuer.offer([...this.#held, ...this.#arrived]);
  }

  /** A worker that is full or has the job already passes the ticket on. It still joins in when it can. */
  async #take(jobId: string, passes: number): Promise<Passing | undefined> {
    const { taker, store } = this.parts;
    const isKnown = this.#held.has(jobId) || this.#arrived.has(jobId);
    const hasRoom = taker.freeSlots > this.#arrived.size;
    if (this.#held.size + this.#arrived.size < MAX_JOBS_OFFERED) this.#arrived.add(jobId);
    taker.wake(jobId);
    if ((hasRoom && !isKnown) || passes >= MAX_PASSES || (await store.leases.serving()) < 2) return undefined;
    return { sitOutMs: hasRoom ? SIT_OUT_MS.withRoom : SIT_OUT_MS.full };
  }

  /** What tickets do not bring: the jobs that began before this worker, and those whose tickets were lost. */
  async #sweep(): Promise<string[]> {
    const { jobs, backlog } = this.parts.store;
    if (this.#isNew || this.#isCutOff) {
      const all = await jobs.waiting(MAX_JOBS_OFFERED);
      this.#isNew = false;
      return all;
    }
    if (performance.now() < this.#sweepAt) return [];
    this.#sweepAt = performance.now() + SWEEP_EVERY_MS;
    return backlog.neglected(NEGLECTED_AFTER_MS, MAX_JOBS_OFFERED);
  }

  /** A queue that comes back may be empty, so it is filled again from what the database had waiting. */
  async #checkBroker(): Promise<void> {
    const { broker, issuer, logger } = this.parts;
    try {
      await broker.check();
      if (!this.#isCutOff) return;
      this.#isCutOff = false;
      logger.info('The queue answers again.');
      issuer.offer([...this.#held]);
    } catch (error) {
      if (!this.#isCutOff) logger.warn(`Polling the database for work. ${messageOf(error)}`);
      this.#isCutOff = true;
    }
  }
}
