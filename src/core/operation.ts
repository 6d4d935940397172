import { setMaxListeners } from 'node:events';
import { GannetError, type Warning } from './errors.js';
import { type LogFields, type Logger, silentLogger } from './logger.js';

/** Node's timers fire at once when given more than this. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const MAX_WARNINGS = 100;

export type OperationOptions = {
  timeoutMs?: number;
  /** What an earlier stage of the same work has used of `timeoutMs`. */
  spentMs?: number;
  signal?: AbortSignal;
  logger?: Logger;
};

/**
 * One piece of work's deadline, abort signal, log and warnings. Retries and fallbacks share it, so
 * together they never outlast the time that the caller gave.
 */
export class Operation {
  /** Aborts with a `timeout` or `cancelled` GannetError as its reason. */
  readonly signal: AbortSignal;
  readonly logger: Logger;
  readonly warnings: Warning[];
  readonly #controller = new AbortController();
  readonly #deadline: number;
  readonly #parent: Operation | undefined;
  #activity: string | undefined;

  private constructor({ timeoutMs = Infinity, spentMs = 0, logger }: OperationOptions, parent?: Operation) {
    this.signal = this.#controller.signal;
    setMaxListeners(0, this.signal);
    this.logger = logger ?? parent?.logger ?? silentLogger;
    this.warnings = parent?.warnings ?? [];
    this.#parent = parent;
    this.#deadline = performance.now() + Math.min(timeoutMs - spentMs, parent?.remainingMs ?? Infinity);
  }

  /** Runs `work` under a new operation. `work` must heed it, through `signal`, `race` or `sleep`. */
  static run<T>(options: OperationOptions, work: (operation: Operation) => Promise<T>): Promise<T> {
    return new Operation(options).#run(options, work);
  }

  /** Runs a part of this operation under a shorter deadline. The part shares the warnings. */
  within<T>(timeoutMs: number, work: (operation: Operation) => Promise<T>): Promise<T> {
    return new Operation({ timeoutMs }, this).#run({ timeoutMs, signal: this.signal }, work);
  }

  /** `Infinity` where there is no deadline. */
  get remainingMs(): number {
    return Math.max(0, this.#deadline - performance.now());
  }

  /** Records what is under way, as in "waiting for .price". A time-out's message ends with it. */
  doing(activity: string, fields?: LogFields): void {
    for (let operation: Operation | undefined = this; operation; operation = operation.#parent) {
      operation.#activity = activity;
    }
    this.logger.debug(activity, fields);
  }

  warn(code: string, message: string): void {
    if (this.warnings.length >= MAX_WARNINGS) return;
    if (this.warnings.some((known) => known.code === code && known.message === message)) return;
    this.warnings.push({ code, message });
    this.logger.warn(message, { code });
  }

  /** Settles as `promise` does, or rejects as soon as the operation is aborted. */
  race<T>(promise: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const abort = (): void => reject(this.signal.reason);
      if (this.signal.aborted) abort();
      this.signal.addEventListener('abort', abort, { once: true });
      promise.then(resolve, reject).finally(() => this.signal.removeEventListener('abort', abort));
    });
  }

  async sleep(durationMs: number): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    const elapsed = new Promise((resolve) => {
      timer = setTimeout(resolve, Math.min(durationMs, LONGEST_TIMER_MS));
    });
    await this.race(elapsed).finally(() => clearTimeout(timer));
  }

  async #run<T>(
    { timeoutMs = Infinity, spentMs = 0, signal }: OperationOptions,
    work: (operation: Operation) => Promise<T>,
  ): Promise<T> {
    const cancel = (): void => this.#controller.abort(cancellationOf(signal?.reason));
    const expire = (): void => {
      const activity = this.#activity ? ` while ${this.#activity}` : '';
      const message = `Timed out after ${Math.round(timeoutMs)} ms${activity}. Allow more time if that is normal here.`;
      this.#controller.abort(new GannetError('timeout', message));
    };
    const timer =
      timeoutMs <= LONGEST_TIMER_MS ? setTimeout(expire, Math.max(0, timeoutMs - spentMs)) : undefined;
    if (signal?.aborted) cancel();
    signal?.addEventListener('abort', cancel, { once: true });
    try {
      return await work(this);
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', cancel);
    }
  }
}

function cancellationOf(reason: unknown): GannetError {
  if (reason instanceof GannetError) return reason;
  return new GannetError('cancelled', 'Cancelled by the caller.', { cause: reason });
}
