import type { Operation } from '../core/index.js';
import { describeBrowser, launchBrowser } from './launch/launch.js';
import type { FoundBrowser } from './launch/locate.js';
import { LAUNCH_TIMEOUT_MS } from './limits.js';

export type BrowserReport = {
  /** Its path, or a few words for a bundled or remote one. */
  name: string;
  source: FoundBrowser['source'];
  version: string;
  /** Unknown for a remote browser. */
  sandboxed: boolean | undefined;
  /** From launch to a first page that ran a script. */
  startMs: number;
};

/** Starts the browser that a pool would use, and tries it. Throws `browser_unavailable` if none works. */
export function checkBrowser(operation: Operation): Promise<BrowserReport> {
  return operation.within(LAUNCH_TIMEOUT_MS, async (part) => {
    const startedAt = performance.now();
    part.doing('starting the browser');
    const { found, browser, process, sandboxed } = await launchBrowser(part);
    try {
      await part.race(browser.newPage().then((page) => page.evaluate(() => document.title)));
      const startMs = Math.round(performance.now() - startedAt);
      return {
        name: describeBrowser(found),
        source: found.source,
        version: browser.version(),
        sandboxed,
        startMs,
      };
    } finally {
      await (process ?? browser).close();
    }
  });
}
