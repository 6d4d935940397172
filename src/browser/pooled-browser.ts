import { setMaxListeners } from 'node:events';
import { GannetError, type Logger, messageOf, Operation } from '../core/index.js';
import { launchCamoufox } from './launch/camoufox.js';
import { type Launched, launchBrowser } from './launch/launch.js';
import { GRACE_MS, HEALTH_CHECK_INTERVAL_MS, IDLE_TAB_MS, OPEN_TAB_MS } from './limits.js';
import { Tab } from './tab.js';
import type { TabRequest } from './tab-request.js';

/** An open connection cannot let Node exit, so a remote browser is given up soon after its last page. */
const REMOTE_IDLE_MS = 3000;

type Options = { tabsPerBrowser: number; retireAfterPages: number; retireAfterMs: number };
export type Kind = Pick<TabRequest, 'visible' | 'browserType'>;
type IdleTab = { key: string; scope: string | undefined; timer: NodeJS.Timeout };

/** One browser from launch to exit, with the tabs that wait in it for reuse. */
export class PooledBrowser {
  state: 'serving' | 'retiring' | 'unhealthy' = 'serving';
  /** Pages under way. */
  load = 0;
  /** Settles once nothing of the browser is left. */
  readonly ended: Promise<void>;
  readonly #options: Options;
  readonly #logger: Logger;
  readonly #launching: Promise<Launched>;
  readonly #stopping = new AbortController();
  readonly #idle = new Map<Tab, IdleTab>();
  #launched: Launched | undefined;
  #remoteIdleTimer: NodeJS.Timeout | undefined;
  #pages = 0;

  constructor(options: Options, logger: Logger, { visible, browserType }: Kind = {}) {
    this.#options = options;
    this.#logger = logger;
    setMaxListeners(0, this.#stopping.signal);
    this.#launching = Operation.run({ logger, signal: this.#stopping.signal }, (operation) =>
      browserType === 'camoufox' ? launchCamoufox(operation) : launchBrowser(operation, visible),
    );
    this.ended = this.#launching.then(
      (launched) => this.#live(launched),
      // Whoever is waiting for a tab gets the error.
      () => this.#giveUp(),
    );
  }

  get hasRoom(): boolean {
    return this.state === 'serving' && this.load < this.#options.tabsPerBrowser;
  }

  idleTabFor(key: string | undefined): Tab | undefined {
    return [...this.#idle].find(([, idle]) => idle.key === key)?.[0];
  }

  /** Counts a page in. Each call needs its `leave`. */
  enter(): void {
    this.load++;
    if (++this.#pages >= this.#options.retireAfterPages) this.state = 'retiring';
    this.#heedLoad();
  }

  leave(): void {
    this.load--;
    this.#heedLoad();
  }

  async tabFor(request: TabRequest, key: string | undefined): Promise<Tab> {
    const idle = this.idleTabFor(key);
    if (idle) return this.#takeIdle(idle);
    const [oldest] = this.#idle.keys();
    if (oldest && this.load + this.#idle.size > this.#options.tabsPerBrowser) {
      void this.#closeIdle(oldest);
    }
    const launched = await this.#launching;
    return Operation.run({ timeoutMs: OPEN_TAB_MS, signal: this.#stopping.signal }, async (operation) => {
      try {
        return await Tab.open(launched, request, operation);
      } catch (error) {
        if (error instanceof GannetError && !operation.signal.aborted) throw error;
        this.retire();
        const message = 'The browser could not open a tab. Check that the machine has memory to spare.';
        throw new GannetError('browser_crashed', message, { cause: error });
      }
    });
  }

  keep(tab: Tab, key: string, scope: string | undefined): void {
    const timer = setTimeout(() => this.#closeIdle(tab), IDLE_TAB_MS).unref();
    this.#idle.set(tab, { key, scope, timer });
  }

  /** Closes a tab, which may still be opening. Whoever asked for one that failed to open was told. */
  async discard(opening: Promise<Tab>): Promise<void> {
    const closing = opening.then(
      (tab) => tab.close(),
      () => undefined,
    );
    if (this.#launched) await this.#demand('close a tab', closing);
  }

  async releaseScope(scope: string): Promise<void> {
    const tabs = [...this.#idle].filter(([, idle]) => idle.scope === scope).map(([tab]) => tab);
    await Promise.all(tabs.map((tab) => this.#closeIdle(tab)));
  }

  /** Kills the browser unless it does this promptly. */
  async #demand(task: string, work: Promise<unknown>): Promise<void> {
    try {
      await Operation.run({ timeoutMs: GRACE_MS }, (operation) => operation.race(work));
    } catch (error) {
      if (this.#stopping.signal.aborted) return;
      this.#logger.warn(`Killing a browser that failed to ${task}.`, { cause: messageOf(error) });
      this.#launched?.process?.kill();
      this.#giveUp();
    }
  }

  /** Takes no more pages, and quits after the last. */
  retire(): void {
    if (this.state === 'serving') this.state = 'retiring';
    this.#heedLoad();
  }

  /** Quits now, whatever is under way. */
  close(): Promise<void> {
    this.#stopping.abort();
    return this.ended;
  }

  #giveUp(): void {
    this.state = 'unhealthy';
    this.#stopping.abort();
  }

  #closeIdle(tab: Tab): Promise<void> {
    return this.#demand('close a tab', this.#takeIdle(tab).close());
  }

  #takeIdle(tab: Tab): Tab {
    clearTimeout(this.#idle.get(tab)?.timer);
    this.#idle.delete(tab);
    return tab;
  }

  #heedLoad(): void {
    if (this.#stopping.signal.aborted) return;
    clearTimeout(this.#remoteIdleTimer);
    this.#launched?.process?.hold(this.load > 0);
    if (this.load > 0) return;
    // A launch that nobody waits for any more would keep the program running.
    if (this.state !== 'serving' || !this.#launched) {
      this.state = 'retiring';
      this.#stopping.abort();
    } else if (!this.#launched.process) {
      this.#remoteIdleTimer = setTimeout(() => this.retire(), REMOTE_IDLE_MS).unref();
    }
  }

  async #live(launched: Launched): Promise<void> {
    const { browser, process } = launched;
    const { signal } = this.#stopping;
    this.#launched = launched;
    this.#logger.debug('Started a browser.', {
      version: browser.version(),
      pid: process?.pid,
      folder: process?.folder,
    });
    browser.on('disconnected', () => {
      if (signal.aborted) return;
      this.#logger.warn('A browser closed unexpectedly.');
      this.#giveUp();
    });
    const ping = async (): Promise<void> => (await browser.newBrowserCDPSession()).detach();
    const timers = [
      setTimeout(() => this.retire(), this.#options.retireAfterMs).unref(),
      setInterval(() => this.#demand('answer a health check', ping()), HEALTH_CHECK_INTERVAL_MS).unref(),
    ];

    if (!signal.aborted) await new Promise((resolve) => signal.addEventListener('abort', resolve));
    for (const timer of timers) clearTimeout(timer);
    await (process?.close() ?? this.#demand('disconnect', browser.close()));
    await Promise.all([...this.#idle.keys()].map((tab) => this.#closeIdle(tab)));
  }
}
