import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../core/index.js';
import { Alarm } from './alarm.js';
import type { EngineContext } from './context.js';
import { type News, POLL_MS } from './notices.js';

/** However busy the jobs are, a routine looks at the database no more often than this. */
const MIN_PAUSE_MS = 20;

/** Repeats a step whenever this process has news that it `wakesOn`, and at each poll, until it is stopped. */
export class Routine {
  readonly #alarm = new Alarm();
  readonly #stop = new AbortController();
  readonly #ended: Promise<void>;
  readonly wake = this.#alarm.ring;

  /** `step` resolves to whether it has more to do at once. */
  constructor(
    private readonly context: EngineContext,
    private readonly purpose: string,
    private readonly step: (stopping: AbortSignal) => Promise<boolean>,
    wakesOn: News['kind'][] = ['end', 'command'],
  ) {
    const stopListening = context.notices.onOwnNews(({ kind }) => wakesOn.includes(kind) && this.wake());
    this.#ended = this.#run().finally(stopListening);
  }

  /** Resolves once the step under way has ended. */
  stop(): Promise<void> {
    this.#stop.abort();
    this.wake();
    return this.#ended;
  }

  async #run(): Promise<void> {
    const { signal } = this.#stop;
    let lastFault: string | undefined;
    while (!signal.aborted) {
      try {
        const startedAt = performance.now();
        const hasMore = await this.step(signal);
        lastFault = undefined;
        // A look that is slow, as past a long backlog, must leave most of the time to the jobs.
        const pauseMs = Math.min(POLL_MS, Math.max(MIN_PAUSE_MS, 2 * (performance.now() - startedAt)));
        if (!hasMore) await sleep(pauseMs);
        await this.#alarm.sleep(hasMore ? 0 : POLL_MS);
      } catch (error) {
        const fault = `Could not ${this.purpose}, and will try again: ${messageOf(error)}`;
        if (fault !== lastFault) this.context.logger.error(fault);
        lastFault = fault;
        await sleep(POLL_MS);
      }
    }
  }
}
