import type { BrowserContext, Page } from 'playwright-core';
import { GannetError, messageOf, type Operation } from '../core/index.js';
import {
  type Headers,
  isWebUrl,
  type JarState,
  type LoopbackProxy,
  startLoopbackProxy,
  withoutCredentials,
} from '../net/index.js';
import { CookieSync } from './cookie-sync.js';
import { DevToolsFilter } from './devtools-filter.js';
import { glanceAt } from './glance.js';
import { AGENT_SCRIPT } from './in-page/agent.js';
import type { Launched } from './launch/launch.js';
import { GRACE_MS, MAX_WINDOWS } from './limits.js';
import { Navigation } from './navigation.js';
import { navigationError } from './navigation-error.js';
import { RouteFilter } from './route-filter.js';
import type { ScrollLimits } from './schema.js';
import { scrollPage } from './scroll.js';
import { isNavigatedAway, settlePage } from './settle.js';
import { serializePage } from './snapshot.js';
import { contextOptionsOf, type TabRequest } from './tab-request.js';
import { Traffic } from './traffic.js';

/** A page that cannot be stilled in this time is closed, not reused. */
const PARK_MS = 1000;

export type Snapshot = {
  url: string;
  /** Null on a page that no response brought, such as `about:blank`. */
  statusCode: number | null;
  headers: Headers;
  /** The URLs that led here since the last `goto`. */
  redirects: string[];
  html: string;
};

type Loan = { request: TabRequest; operation: Operation; onCrash: () => void };

/** A page in a browser context of its own: its cookies, storage and cache are shared with no other tab. */
export class Tab {
  readonly context: BrowserContext;
  readonly #proxy: LoopbackProxy | undefined;
  readonly #launched: Launched;
  readonly #cookies: CookieSync;
  readonly #watched = new Map<Page, Promise<Traffic>>();
  #page: Page;
  #traffic!: Traffic;
  #loan: Loan | undefined;
  #hasCrashed = false;

  private constructor(
    page: Page,
    proxy: LoopbackProxy | undefined,
    launched: Launched,
    storage: JarState['origins'],
  ) {
    this.#launched = launched;
    this.context = page.context();
    this.#page = page;
    this.#proxy = proxy;
    this.#cookies = new CookieSync(this.context, storage);
    this.context.on('close', () => this.#noteCrash());
    this.context.on('page', (opened) => {
      const handling = this.#watched.size < MAX_WINDOWS ? this.#watch(opened) : opened.close();
      // This fails only for a window that has closed already.
      handling.catch(() => undefined);
    });
  }

  /** Playwright may never answer if the browser or the new page dies meanwhile, so give it a deadline. */
  static async open(launched: Launched, request: TabRequest, operation: Operation): Promise<Tab> {
    const { browser, found } = launched;
    refuseUnfit(found, request);
    const proxy = found.source === 'remote' ? undefined : await startLoopbackProxy(request.route);
    // Chromium skips a proxy for loopback unless it is told otherwise. Firefox is told at its launch.
    const bypass = found.source === 'camoufox' ? undefined : '<-loopback>';
    const origins = request.jar?.origins ?? [];
    const open = async (): Promise<Tab> => {
      const context = await browser.newContext({
        ...contextOptionsOf(request),
        proxy: proxy && { server: proxy.url, bypass },
        serviceWorkers: 'block',
        storageState: origins.length > 0 ? { cookies: [], origins } : undefined,
      });
      await context.addInitScript(AGENT_SCRIPT);
      const tab = new Tab(await context.newPage(), proxy, launched, origins);
      await tab.switchTo(tab.page);
      return tab;
    };
    try {
      return await operation.race(open());
    } catch (error) {
      await proxy?.close();
      throw error;
    }
  }

  /** Playwright's page. Put calls on it under the operation, with `operation.race`. */
  get page(): Page {
    return this.#page;
  }

  get navigation(): Navigation {
    const { visit } = this.#traffic;
    if (!visit) throw new GannetError('internal_error', 'A tab was used after it was given back.');
    return visit.navigation;
  }

  /** The last that the browser wrote to its standard error. It may speak of other tabs' pages. */
  browserLog(): string {
    return this.#launched.process?.log ?? '';
  }

  /** Carries on in another page of the context, such as a window that the site opened. */
  async switchTo(page: Page): Promise<void> {
    this.#traffic = await this.#watch(page);
    this.#page = page;
  }

  /** Returns when the response begins to show, whatever its status. `settle` waits for the rest. */
  async goto(target: URL | string, operation: Operation): Promise<void> {
    const url = withoutCredentials(new URL(target));
    if (!isWebUrl(url)) throw new GannetError('invalid_request', `"${url.protocol}" is not http or https.`);
    const { navigation, page } = this;
    operation.doing(`loading ${url}`);
    // A change of fragment alone would load nothing.
    if (url.href.includes('#') && url.href.split('#')[0] === page.url().split('#')[0]) {
      await operation.race(page.goto('about:blank', { timeout: 0 }));
    }
    navigation.clear();
    try {
      await operation.race(navigation.watch(page.goto(url.href, { waitUntil: 'commit', timeout: 0 })));
    } catch (error) {
      operation.signal.throwIfAborted();
      const reason = messageOf(error);
      if (!navigation.error && !navigation.file) {
        if (reason.includes('Download is starting')) {
          throw new GannetError(
            'unsupported_content',
            `${url} is a download, not a page. Use the http engine.`,
          );
        }
        // The tab still shows its last page, which must not pass for this one.
        if (reason.includes('net::')) throw navigationError(reason, url);
        if (!isNavigatedAway(error)) throw error;
      }
    }
    if (navigation.error) throw navigation.error;
  }

  /**
   * Waits until the page has shown what it is going to show, following any navigation that it starts.
   * Throws if that navigation fails or is refused. Takes a few milliseconds on a quiet page.
   */
  async settle(operation: Operation): Promise<void> {
    const { navigation } = this;
    await settlePage(this.page, this.#traffic, navigation, operation);
    const { error } = navigation;
    navigation.error = undefined;
    if (error) throw error;
  }

  /** Scrolls the page and its inner lists to their ends. Later snapshots hold every row that went by. */
  async scrollToEnd(limits: ScrollLimits, operation: Operation): Promise<void> {
    // Without scripts, scrolling can bring nothing.
    if (this.#loan?.request.javascript === false) return;
    await scrollPage(this.page, limits, operation);
    await this.settle(operation);
  }

  /** The page as it is now, with its shadow trees and frames. */
  async snapshot(operation: Operation, { hideConsent = false } = {}): Promise<Snapshot> {
    for (;;) {
      try {
        operation.doing('reading the page');
        const { url, html } = await serializePage(this.page, hideConsent, operation);
        const { response, redirects } = this.navigation;
        return {
          url,
          statusCode: response?.statusCode ?? null,
          headers: response?.headers ?? {},
          redirects,
          html,
        };
      } catch (error) {
        if (!isNavigatedAway(error)) throw error;
        await this.settle(operation);
      }
    }
  }

  /** The page's markup if it has little text. A file has none. */
  async glance(operation: Operation, { evenIfFull = false } = {}): Promise<string | undefined> {
    return this.navigation.file ? undefined : glanceAt(this.page, evenIfFull, operation);
  }

  /** For the pool: runs one piece of work, and ends it at once on a crash or at the deadline. */
  async lend<T>(request: TabRequest, operation: Operation, use: (tab: Tab) => Promise<T>): Promise<T> {
    const crash = new Promise<never>((_, reject) => {
      this.#loan = { request, operation, onCrash: () => reject(crashError()) };
      if (this.#hasCrashed) this.#loan.onCrash();
    });
    try {
      return await operation.race(Promise.race([crash, this.#work(request, operation, use)]));
    } catch (error) {
      const isLost = this.#hasCrashed || !this.context.browser()?.isConnected();
      throw isLost && !operation.signal.aborted ? crashError() : error;
    } finally {
      this.#loan = undefined;
      this.#traffic.end();
    }
  }

  /** For the pool: stops what the page is doing. Tells whether the tab is fit for another page. */
  async park(operation: Operation): Promise<boolean> {
    if (this.context.pages().length !== 1) return false;
    const parking = this.page.evaluate(() => window.__gannet.park());
    return operation
      .within(PARK_MS, (part) => part.race(parking))
      .then(
        () => true,
        () => false,
      );
  }

  /** For the pool. */
  async close(): Promise<void> {
    const isOpen = this.context.browser()?.isConnected();
    await Promise.all([this.#proxy?.close(), isOpen && this.context.close()]);
  }

  async #work<T>(request: TabRequest, operation: Operation, use: (tab: Tab) => Promise<T>): Promise<T> {
    const { jar } = request;
    await this.#begin(this.#traffic);
    if (!jar) return use(this);
    await this.#cookies.load(jar, operation);
    try {
      return await use(this);
    } finally {
      if (!operation.signal.aborted)
        await operation.within(GRACE_MS, (part) => part.race(this.#cookies.save(jar)));
    }
  }

  async #begin(traffic: Traffic): Promise<Traffic> {
    if (!this.#loan) return traffic;
    const { request, operation } = this.#loan;
    await traffic.begin({ request, navigation: new Navigation(request, operation, this.#proxy) });
    return traffic;
  }

  #watch(page: Page): Promise<Traffic> {
    let watching = this.#watched.get(page);
    if (!watching) {
      page.on('crash', () => this.#noteCrash()).on('close', () => this.#watched.delete(page));
      const Filter = this.#launched.found.source === 'camoufox' ? RouteFilter : DevToolsFilter;
      watching = Filter.attach(page).then((filter) => this.#begin(new Traffic(page, filter)));
      this.#watched.set(page, watching);
    }
    return watching;
  }

  #noteCrash(): void {
    this.#hasCrashed = true;
    this.#loan?.onCrash();
  }
}

function refuseUnfit({ source }: Launched['found'], { route, identity }: TabRequest): void {
  if (source === 'remote' && route.proxy) {
    const message =
      "A remote browser cannot take a proxy. Use the http engine, or set the proxy on the browser's side.";
    throw new GannetError('proxy_unavailable', message, { retryable: false });
  }
  if (source === 'camoufox' && identity?.device === 'mobile')
    throw new GannetError('invalid_request', 'Firefox cannot act as a mobile device. Use Chromium.');
}

function crashError(): GannetError {
  return new GannetError(
    'browser_crashed',
    'The browser crashed. Check that the machine has memory to spare.',
  );
}
