import { EventEmitter } from 'node:events';

/** Whoever waits for a notice also looks at the database this often, in case one does not come. */
export const POLL_MS = 500;

export type News = { jobId: string; isCommand: boolean };

/** Tells the rest of this process that the database has changed. A notice only saves waiting for a poll. */
export class Notices {
  readonly #emitter = new EventEmitter().setMaxListeners(0);

  /** The job has new events. */
  progressed(jobId: string): void {
    this.#tell({ jobId, isCommand: false });
  }

  /** The job was submitted, paused, resumed, cancelled or retried, or has had tasks handed back. */
  commanded(jobId: string): void {
    this.#tell({ jobId, isCommand: true });
  }

  /** Passes on what another process has done. */
  heard({ jobId, isCommand }: News): void {
    if (isCommand) this.#emitter.emit('command', jobId);
    this.#emitter.emit(jobId);
    this.#emitter.emit('progress');
  }

  /** To one job, or else to all. Returns how to stop listening. */
  onProgress(jobId: string | undefined, listener: () => void): () => void {
    return this.#listen(jobId ?? 'progress', listener);
  }

  onCommand(listener: (jobId: string) => void): () => void {
    return this.#listen('command', listener);
  }

  /** Only what this process has done. */
  onOwnNews(listener: (news: News) => void): () => void {
    return this.#listen('own', listener);
  }

  #tell(news: News): void {
    this.heard(news);
    this.#emitter.emit('own', news);
  }

  #listen<Detail>(name: string, listener: (detail: Detail) => void): () => void {
    this.#emitter.on(name, listener);
    return () => this.#emitter.off(name, listener);
  }
}
