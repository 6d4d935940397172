import { EventEmitter } from 'node:events';

/** Whoever waits for a notice also looks at the database this often, in case one does not come. */
export const POLL_MS = 500;

export const NEWS_KINDS = ['progress', 'end', 'command', 'call'] as const;

export type News = { jobId: string; kind: (typeof NEWS_KINDS)[number] };

/** Tells the rest of this process that the database has changed. A notice only saves waiting for a poll. */
export class Notices {
  readonly #emitter = new EventEmitter().setMaxListeners(0);

  /** The job has new events. */
  progressed(jobId: string, hasEnded = false): void {
    this.#tell({ jobId, kind: hasEnded ? 'end' : 'progress' });
  }

  /** The job was submitted, paused, resumed, cancelled or retried, or has had tasks handed back. */
  commanded(jobId: string): void {
    this.#tell({ jobId, kind: 'command' });
  }

  /** Tells the other nodes that the job has places which this worker leaves to them. */
  callForHelp(jobId: string): void {
    this.#emitter.emit('own', { jobId, kind: 'call' });
  }

  /** Passes on what another process has done. */
  heard({ jobId, kind }: News): void {
    if (kind === 'call') return void this.#emitter.emit('call', jobId);
    if (kind === 'command') this.#emitter.emit('command', jobId);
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

  onCall(listener: (jobId: string) => void): () => void {
    return this.#listen('call', listener);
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
