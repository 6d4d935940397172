import type { Store } from '../store/index.js';
import type { EngineContext } from './engine/context.js';
import type { Shift } from './engine/engine.js';
import type { Duty } from './extension.js';
import { Readers } from './pages/readers.js';
import type { Runtime, RuntimeOptions } from './runtime.js';

/** The database, the conversion threads and the workers of one process. None starts before it is needed. */
export class JobHost {
  readonly #readers = new Readers();
  #runtime: Promise<Runtime> | undefined;

  constructor(private readonly options: RuntimeOptions) {}

  open(): Promise<Runtime> {
    this.#runtime ??= import('./runtime.js')
      .then(({ openRuntime }) => openRuntime(this.options, this.#readers))
      .catch((error) => {
        this.#runtime = undefined;
        throw error;
      });
    return this.#runtime;
  }

  async context(): Promise<EngineContext> {
    return (await this.open()).engine.context;
  }

  async store(): Promise<Store> {
    return (await this.context()).store;
  }

  async connect(signal?: AbortSignal): Promise<void> {
    const { connectPatiently } = await import('./cluster/start-up.js');
    const connect = async (): Promise<void> => (await this.open()).engine.cluster?.check();
    await connectPatiently(connect, { logger: this.options.logger, signal });
  }

  /** A thread takes as long to start as the database, so the two start together. */
  async openForWork(): Promise<Runtime> {
    this.#readers.start();
    return this.open();
  }

  /** Works on the submitted jobs of all clients, `slots` tasks at a time, until it is stopped. */
  async serve(slots: number, duties: Duty[] = []): Promise<Shift> {
    const [{ engine }, { serveWithDuties }] = await Promise.all([
      this.openForWork(),
      import('./duties/duties.js'),
    ]);
    return serveWithDuties(engine, this.options.http, slots, duties);
  }

  /** Running jobs are handed back, so that they can be resumed. */
  async close(): Promise<void> {
    const [opened] = await Promise.allSettled([this.#runtime]);
    this.#runtime = undefined;
    if (opened.status === 'fulfilled') await opened.value?.close();
    await this.#readers.close();
  }
}
