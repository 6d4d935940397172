import { afterAll } from 'vitest';
import {
  BrowserPool,
  type RenderRequest,
  renderPage,
  type Tab,
  type TabRequest,
} from '../../src/browser/index.js';
import type { PoolOptions } from '../../src/browser/schema.js';
import { Operation } from '../../src/core/index.js';
import { AddressGuard, Route } from '../../src/net/index.js';

export const loopbackRoute = new Route(new AddressGuard(['127.0.0.0/8', '::1']));

const TIMEOUT_MS = 45_000;

/** Calls on a pool, whose browsers reach loopback. */
export function callsOn(pool: BrowserPool) {
  return {
    pool,
    render: (url: string, request: Partial<RenderRequest> = {}, timeoutMs = TIMEOUT_MS) =>
      Operation.run({ timeoutMs }, async (operation) => ({
        ...(await renderPage(pool, { url, route: loopbackRoute, ...request }, operation)),
        warnings: operation.warnings,
      })),

    /** Lends a tab in which `url` has loaded and settled. */
    visit: <T>(
      url: string,
      use: (tab: Tab, operation: Operation) => Promise<T>,
      request: Partial<TabRequest> = {},
    ) =>
      Operation.run({ timeoutMs: TIMEOUT_MS }, (operation) =>
        pool.withTab({ url, route: loopbackRoute, ...request }, operation, async (tab) => {
          await tab.goto(url, operation);
          await tab.settle(operation);
          return use(tab, operation);
        }),
      ),
  };
}

/** One pool for a test file. Call it at the top of the file. */
export function sharedBrowser(options?: PoolOptions) {
  const pool = new BrowserPool(options);
  afterAll(() => pool.close());
  return callsOn(pool);
}
