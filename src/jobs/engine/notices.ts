import { EventEmitter } from 'node:events';

/** Whoever waits for a notice also looks at the database this often, for what other processes did. */
export const POLL_MS = 500;

/** Tells the rest of this process that the database has changed. A notice only saves waiting for a poll. */
export class Notices {
  readonly #emitter = new EventEmitter().setMaxListeners(0);

  /** The job has new events. */
  progressed(jobId: string): void {
    this.#emitter.emit(jobId);
    this.#emitter.emit('progress');
  }

  /** A user has submitted, paused, resumed, cancelled or retried the job. */
  commanded(jobId: string): void {
    this.#emitter.emit('command');
    this.progressed(jobId);
  }

  /** To one job, or else to all. Returns how to stop listening. */
  onProgress(jobId: string | undefined, listener: () => void): () => void {
    return this.#listen(jobId ?? 'progress', listener);
  }

  onCommand(listener: () => void): () => void {
    return this.#listen('command', listener);
  }

  #listen(name: string, listener: () => void): () => void {
    this.#emitter.on(name, listener);
    return () => this.#emitter.off(name, listener);
  }
}
