import { availableParallelism } from 'node:os';
import type { Piscina } from 'piscina';
import type { Source } from '../../content/index.js';
import { type ErrorInfo, GannetError, library, packageFile, systemCodeOf } from '../../core/index.js';
import type { Learning } from '../../extract/index.js';
import type { SourceExample, ThreadReading, ThreadRequest } from './reader-thread.js';

const MAX_THREADS = 8;
const MAX_THREAD_HEAP_MB = 1536;
const IDLE_THREAD_MS = 30_000;

/** Threads run only built code. */
const THREAD_FILE = packageFile('dist/jobs/pages/reader-thread.js');

/** Threads that parse, convert and compress pages, so that the event loop stays free for sockets and leases. */
export class Readers {
  #pool: Piscina | undefined;
  #greeting: Promise<unknown> | undefined;

  /** The first page starts it too, but then has to wait. */
  start(): void {
    this.#started();
  }

  /** Calls a function that the threads' own file exports, or that `filename` does. */
  run<T>(input: unknown, call: { name: string; filename?: string; signal?: AbortSignal }): Promise<T> {
    return this.#started()
      .run(input, call)
      .catch((error) => explain(error, call.signal));
  }

  #started(): Piscina {
    if (this.#pool) return this.#pool;
    const { Piscina } = library<typeof import('piscina')>('piscina')();
    this.#pool = new Piscina({
      filename: THREAD_FILE.href,
      minThreads: 1,
      maxThreads: Math.max(1, Math.min(MAX_THREADS, availableParallelism() - 1)),
      idleTimeout: IDLE_THREAD_MS,
      recordTiming: false,
      resourceLimits: { maxOldGenerationSizeMb: MAX_THREAD_HEAP_MB },
      execArgv: [],
    });
    return this.#pool;
  }

  /** Lets a caller keep the first thread's start out of a page's time. */
  async ready(): Promise<void> {
    this.#greeting ??= this.run(undefined, { name: 'greet' });
    await this.#greeting;
  }

  /** `signal` ends the thread if it has begun, so a page that never finishes costs only its own time. */
  read(request: ThreadRequest, signal: AbortSignal): Promise<ThreadReading> {
    return this.run(request, { name: 'read', signal });
  }

  fingerprint(source: Source, signal: AbortSignal): Promise<number[] | undefined> {
    return this.run(source, { name: 'fingerprint', signal });
  }

  async learn(examples: SourceExample[], signal: AbortSignal): Promise<Learning> {
    const learned = await this.run<Learning | { error: ErrorInfo }>(examples, { name: 'learn', signal });
    if ('error' in learned) throw new GannetError(learned.error.code, learned.error.message);
    return learned;
  }

  async close(): Promise<void> {
    const pool = this.#pool;
    this.#pool = undefined;
    this.#greeting = undefined;
    await pool?.destroy();
  }
}

function explain(error: unknown, signal: AbortSignal | undefined): never {
  // Piscina says only that the task was aborted, and not why.
  signal?.throwIfAborted();
  if (systemCodeOf(error) !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
  const message = `Converting the page needs more than ${MAX_THREAD_HEAP_MB} MB. Ask for fewer formats, or leave it out.`;
  throw new GannetError('too_large', message, { cause: error });
}
