import type { EngineContext } from '../engine/context.js';
import { type Crew, MAX_JOBS_OFFERED, type Queue, type Taker } from '../engine/queue.js';
import type { Consumer } from './broker.js';
import { SPARE_JOBS, SWEEP_EVERY_MS } from './limits.js';

type Parts = Pick<EngineContext, 'store' | 'notices'> & {
  consumer: Consumer;
  /** Issues these jobs' tickets. */
  offer(ids: string[]): void;
  taker: Taker;
};

/**
 * The jobs of one worker: those that BullMQ has handed to it, and those that it helps with. It keeps each for as
 * long as the job has work for it. A ticket is never put back, so workers that are all full send none around.
 */
export class TicketQueue implements Queue {
  readonly crew: Crew & { size: number };
  #held = new Set<string>();
  /** Taken up since the worker last looked. */
  readonly #arrived = new Set<string>();
  readonly #stopListening: (() => void)[];
  #sweepAt = 0;

  constructor(private readonly parts: Parts) {
    const { consumer, notices, taker } = parts;
    this.crew = { size: 1, callForHelp: (jobId) => notices.callForHelp(jobId) };
    consumer.start((jobId) => this.#takeTicket(jobId));
    this.#stopListening = [
      notices.onCommand((jobId) => this.#held.has(jobId) && taker.wake(jobId)),
      notices.onCall((jobId) => this.#answerCall(jobId)),
    ];
  }

  async waiting(): Promise<string[]> {
    if (performance.now() >= this.#sweepAt) await this.#sweep();
    for (const id of this.#arrived) this.#held.add(id);
    this.#arrived.clear();
    const openings = await this.parts.store.backlog.openings([...this.#held]);
    this.#held = new Set(openings.map(({ id }) => id));
    return [...this.#held];
  }

  async close(): Promise<void> {
    for (const stop of this.#stopListening) stop();
    await this.parts.consumer.close();
    this.parts.offer(this.#known);
  }

  get #known(): string[] {
    return [...this.#held, ...this.#arrived];
  }

  get #room(): number {
    return Math.max(0, this.parts.taker.freeSlots - this.#arrived.size);
  }

  /** A worker that is full keeps the job too, for its next free slot, in case all others are as full. */
  #takeTicket(jobId: string): void {
    if (this.#room === 0) this.crew.callForHelp(jobId);
    this.#takeUp(jobId);
    this.parts.taker.wake(jobId);
  }

  #answerCall(jobId: string): void {
    if (this.#room === 0) return;
    this.#takeUp(jobId);
    this.parts.taker.wake(jobId);
  }

  #takeUp(jobId: string): void {
    if (!this.#held.has(jobId) && this.#held.size + this.#arrived.size < MAX_JOBS_OFFERED)
      this.#arrived.add(jobId);
  }

  /** Finds what no message brought: jobs that began before this worker, or while it was full, or whose tickets were lost. */
  async #sweep(): Promise<void> {
    const { backlog, leases } = this.parts.store;
    this.#sweepAt = performance.now() + SWEEP_EVERY_MS;
    const limit = Math.min(this.#room + SPARE_JOBS, MAX_JOBS_OFFERED);
    for (const id of await backlog.shortHanded(this.#known, limit)) this.#takeUp(id);
    this.crew.size = Math.max(1, await leases.serving());
  }
}
