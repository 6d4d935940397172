import type { z } from 'zod';
import { GannetError, type Logger, type Operation, parseInput, silentLogger } from '../core/index.js';
import { MAX_ATTEMPTS } from './limits.js';
import { type Kind, PooledBrowser } from './pooled-browser.js';
import { type PoolOptions, poolOptionsSchema } from './schema.js';
import { Slots } from './slots.js';
import type { Tab } from './tab.js';
import { reuseKeyOf, type TabRequest } from './tab-request.js';

export type PoolStats = {
  /** Browsers: all of them, then by state. */
  total: number;
  available: number;
  busy: number;
  recycling: number;
  unhealthy: number;
  /** Pages under way, and waiting for a tab. */
  activeTabs: number;
  queueLength: number;
  /** Since the pool was made. */
  launches: number;
  totalRequests: number;
  avgRequestDurationMs: number;
};

/** One page's hold on a browser. Without a `key`, its tab is closed afterwards. */
type Lease = { browser: PooledBrowser; scope: string | undefined; key: string | undefined };

/** Warm browsers, started when first needed. An idle pool does not keep the program running. */
export class BrowserPool {
  readonly #options: z.output<typeof poolOptionsSchema>;
  readonly #logger: Logger;
  readonly #slots: Slots;
  readonly #browsers = new Set<PooledBrowser>();
  readonly #leases = new Set<Lease>();
  readonly #totals = { launches: 0, requests: 0, durationMs: 0 };
  #isClosed = false;

  constructor(options: PoolOptions = {}, logger: Logger = silentLogger) {
    this.#options = parseInput(poolOptionsSchema, options, 'browser pool options');
    this.#logger = logger;
    this.#slots = new Slots({
      ...this.#options,
      capacity: this.#options.size * this.#options.tabsPerBrowser,
    });
  }

  /** Lends `use` a tab of its own. When the operation ends the tab is closed, whatever `use` is doing. */
  async withTab<T>(request: TabRequest, operation: Operation, use: (tab: Tab) => Promise<T>): Promise<T> {
    let hasBegun = false;
    const begin = (tab: Tab): Promise<T> => {
      hasBegun = true;
      return use(tab);
    };
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.#attempt(request, operation, begin);
      } catch (error) {
        // A browser that is quitting fails its pages in all sorts of ways.
        if (this.#isClosed && !operation.signal.aborted) throw closedError();
        if (!(error instanceof GannetError && error.code === 'browser_crashed')) throw error;
        if (hasBegun && !request.isRepeatable?.()) {
          const message =
            'The browser crashed after steps had begun. Check what they did before running them again.';
          throw new GannetError('interrupted', message, { cause: error });
        }
        if (attempt === MAX_ATTEMPTS) throw error;
        operation.logger.warn('The browser crashed. Trying the page again.', { attempt });
      }
    }
  }

  /** Closes the tabs kept for a scope, and with them its cookies, storage and cache. */
  async releaseScope(scope: string): Promise<void> {
    for (const lease of this.#leases) if (lease.scope === scope) lease.key = undefined;
    await Promise.all([...this.#browsers].map((browser) => browser.releaseScope(scope)));
  }

  stats(): PoolStats {
    const browsers = [...this.#browsers];
    const inState = (wanted: PooledBrowser['state']): PooledBrowser[] =>
      browsers.filter(({ state }) => state === wanted);
    const { launches, requests, durationMs } = this.#totals;
    return {
      total: browsers.length,
      available: inState('serving').filter(({ load }) => load === 0).length,
      busy: inState('serving').filter(({ load }) => load > 0).length,
      recycling: inState('retiring').length,
      unhealthy: inState('unhealthy').length,
      activeTabs: this.#slots.taken,
      queueLength: this.#slots.waiting,
      launches,
      totalRequests: requests,
      avgRequestDurationMs: Math.round(durationMs / (requests || 1)),
    };
  }

  /** Ends every browser. Pages under way fail as `cancelled`. */
  async close(): Promise<void> {
    this.#isClosed = true;
    this.#slots.refuseWaiting(closedError());
    await Promise.all([...this.#browsers].map((browser) => browser.close()));
  }

  async #attempt<T>(request: TabRequest, operation: Operation, use: (tab: Tab) => Promise<T>): Promise<T> {
    const key = reuseKeyOf(request);
    await this.#slots.take(operation);
    if (this.#isClosed) {
      this.#slots.release();
      throw closedError();
    }
    const startedAt = performance.now();
    const needsOwn = request.visible || request.browserType === 'camoufox';
    const browser = needsOwn ? this.#launch(request) : this.#browserFor(key);
    const lease: Lease = { browser, scope: request.scope, key };
    this.#leases.add(lease);
    lease.browser.enter();
    if (needsOwn) browser.retire();
    operation.doing('opening a browser tab');
    const opening = lease.browser.tabFor(request, key);
    let keptTab: Tab | undefined;
    try {
      const tab = await operation.race(opening);
      const result = await tab.lend(request, operation, use);
      if (lease.key !== undefined && request.isRepeatable?.() && (await tab.park(operation))) keptTab = tab;
      return result;
    } finally {
      this.#totals.requests++;
      this.#totals.durationMs += performance.now() - startedAt;
      if (keptTab && lease.key !== undefined) {
        lease.browser.keep(keptTab, lease.key, lease.scope);
        this.#end(lease);
      } else {
        // The caller need not wait for this, least of all past its deadline.
        void lease.browser.discard(opening).then(() => this.#end(lease));
      }
    }
  }

  #end(lease: Lease): void {
    this.#leases.delete(lease);
    lease.browser.leave();
    this.#slots.release();
  }

  #browserFor(key: string | undefined): PooledBrowser {
    const withRoom = [...this.#browsers].filter((browser) => browser.hasRoom);
    return withRoom.find((browser) => browser.idleTabFor(key)) ?? withRoom[0] ?? this.#launch();
  }

  #launch(kind?: Kind): PooledBrowser {
    const browser = new PooledBrowser(this.#options, this.#logger, kind);
    this.#totals.launches++;
    this.#browsers.add(browser);
    void browser.ended.then(() => this.#browsers.delete(browser));
    return browser;
  }
}

function closedError(): GannetError {
  return new GannetError('cancelled', 'The browser pool was closed. Close it only after its last page.');
}
