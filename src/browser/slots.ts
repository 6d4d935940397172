import { GannetError, type Operation } from '../core/index.js';

type Limits = { capacity: number; maxQueueSize: number; queueTimeoutMs: number };

const REMEDY = 'Lower the concurrency, or raise the size of the browser pool.';

/** Admits a number of pages at once. The others wait their turn, in a bounded queue. */
export class Slots {
  readonly #limits: Limits;
  readonly #queue = new Set<(refusal?: unknown) => void>();
  #taken = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  get taken(): number {
    return this.#taken;
  }

  get waiting(): number {
    return this.#queue.size;
  }

  async take(operation: Operation): Promise<void> {
    const { capacity, maxQueueSize } = this.#limits;
    operation.signal.throwIfAborted();
    if (this.#taken < capacity) {
      this.#taken++;
    } else if (this.#queue.size < maxQueueSize) {
      operation.doing('waiting for a free browser tab');
      await this.#wait(operation.signal);
    } else {
      throw new GannetError('pool_exhausted', `Every browser tab is busy and the queue is full. ${REMEDY}`);
    }
  }

  release(): void {
    const [next] = this.#queue;
    if (next) next();
    else this.#taken--;
  }

  refuseWaiting(error: GannetError): void {
    for (const end of this.#queue) end(error);
  }

  #wait(signal: AbortSignal): Promise<void> {
    const { queueTimeoutMs } = this.#limits;
    return new Promise((resolve, reject) => {
      const end = (refusal?: unknown): void => {
        this.#queue.delete(end);
        clearTimeout(timer);
        signal.removeEventListener('abort', abort);
        if (refusal) reject(refusal);
        else resolve();
      };
      const abort = (): void => end(signal.reason);
      const timer = setTimeout(() => {
        end(new GannetError('timeout', `No browser tab came free within ${queueTimeoutMs} ms. ${REMEDY}`));
      }, queueTimeoutMs);
      signal.addEventListener('abort', abort);
      this.#queue.add(end);
    });
  }
}
