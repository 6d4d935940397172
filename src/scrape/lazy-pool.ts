import type { BrowserPool } from '../browser/index.js';
import type { PoolOptions } from '../browser/schema.js';
import type { Logger } from '../core/index.js';

/** Stands in for the browser pool, whose code is loaded only once a page needs it. */
export class LazyPool {
  #pool: Promise<BrowserPool> | undefined;

  constructor(
    private readonly options: PoolOptions | undefined,
    private readonly logger: Logger,
  ) {}

  get(): Promise<BrowserPool> {
    this.#pool ??= import('../browser/index.js').then(
      ({ BrowserPool }) => new BrowserPool(this.options, this.logger),
    );
    return this.#pool;
  }

  /** The pool if anything has used it. */
  async ifStarted(): Promise<BrowserPool | undefined> {
    return this.#pool;
  }
}
