import { messageOf, type Operation } from '../../core/index.js';
import type { FactOptions, PageFacts } from '../../crawl/index.js';
import {
  type Channel,
  CookieJar,
  type FetchFile,
  type HttpClient,
  type HttpRequest,
  type HttpResponse,
  type Outcome,
  type PacePolicy,
  type Pacer,
  RobotsCache,
  type Routing,
  setbackOfStatus,
} from '../../net/index.js';
import type { AccessSettings } from '../../net/schema.js';
import {
  EngineMemory,
  type FetchCache,
  type LazyModels,
  type LazyPool,
  type Page,
  type ReadRequest,
  type ScrapeContext,
  type Scraper,
} from '../../scrape/index.js';
import type { ScrapeSettings } from '../../scrape/schema.js';
import type { Job, Store } from '../../store/index.js';
import { JobCookies } from './job-cookies.js';
import { PaceFloor } from './pace-floor.js';
import type { Readers } from './readers.js';
import { RecentMap } from './recent-map.js';
import { fetchedOnce } from './shared-robots.js';

/** A task gives its slot back rather than wait longer than this for its first turn at a host. */
const MAX_TURN_WAIT_MS = 2000;

/** Requests that waited longer after their turns, as for a browser, could all reach the host together. */
const TURN_VALID_MS = 50;

const POLICIES_REMEMBERED = 1000;

/** The parts of the engine that jobs fetch pages with. */
export type Fetchers = {
  scraper: Scraper;
  http: HttpClient;
  routing: Routing;
  browsers: LazyPool;
  models: LazyModels;
  /** What a page's actions may do with files. */
  files: ScrapeContext['files'];
};

export type PageServices = Fetchers & {
  store: Store;
  pacer: Pacer;
  readers: Readers;
  cacheOf(client: string): FetchCache;
};

export type VisitRequest = {
  url: URL;
  settings: ScrapeSettings;
  channel: Channel;
  headersOrigin?: URL;
  obeysRobots: boolean;
  keepsSource: boolean;
  meter?: ScrapeContext['meter'];
  /** Asks for the page's links. */
  factOptions?: FactOptions;
  /** Throws to refuse a redirect. */
  checkRedirect?(url: URL): void;
  furnitureFor?(request: ReadRequest, signal: AbortSignal): Promise<ReadonlySet<number> | undefined>;
};

export type Visit = {
  page: Page;
  facts?: PageFacts;
  source?: Uint8Array;
  /** Its time ran out in the line for a conversion thread or on one, which another page may have caused. */
  wasHeldUp?: boolean;
};

/** Fetches one job's pages politely, with that job's own cookies and browser tabs. */
export class Visitor {
  readonly #cookies: JobCookies;
  /** A saved session keeps its own cookies, and a scrape has no other page to pass them to. */
  readonly #unsharedJar = new CookieJar();
  readonly #engineMemory = new EngineMemory();
  readonly #robots = new Map<string, RobotsCache>();
  /** By host. The pacer's own last policy may be another job's. */
  readonly #policies = new RecentMap<PacePolicy>(POLICIES_REMEMBERED);
  readonly #floor: PaceFloor;
  readonly #closing = new AbortController();

  constructor(
    private readonly job: Job,
    private readonly delayMs: number | undefined,
    private readonly services: PageServices,
  ) {
    this.#floor = new PaceFloor(job);
    this.#cookies = new JobCookies(job, services.store);
  }

  /** With `isSticky`, all that goes by the channel keeps to one proxy of the pool. */
  channelFor(given: URL, access: AccessSettings, { isSticky = false } = {}): Promise<Channel> {
    const { id, client, type } = this.job;
    return this.services.routing.open(given, access, {
      client,
      jar: access.session === undefined && type !== 'scrape' ? this.#cookies.jar : this.#unsharedJar,
      stickyKey: isSticky ? id : undefined,
    });
  }

  readyInMs(host: string): number {
    return this.services.pacer.readyInMs(host, this.#policies.get(host) ?? { delayMs: this.delayMs });
  }

  /** Undefined if the host is busy for a while yet. Throws if robots.txt or the pace rules the page out. */
  async visit(request: VisitRequest, operation: Operation): Promise<Visit | undefined> {
    // Loading between a first request's turn and its sending would shorten the gap to the second.
    this.services.http.prepare();
    await this.services.readers.ready();
    const policy = await this.#policyFor(request.url, request, operation);
    if (request.settings.maxAgeMs) {
      const cached = await this.#scrape(request, operation);
      if (cached.page.cache) return cached;
    }
    // The wait comes before the scrape, so that it is not taken from the page's own time.
    if (!(await this.#takeTurn(request, policy, operation))) return undefined;
    let turnEndsAt = performance.now() + TURN_VALID_MS;
    const visit = await this.#scrape(request, operation, async (url, hop) => {
      const hasTurn = performance.now() < turnEndsAt;
      turnEndsAt = 0;
      if (hasTurn) return;
      request.checkRedirect?.(url);
      await this.#beforeRequest(url, request, hop);
    });
    await this.#cookies.save();
    return visit;
  }

  /** For a task that reads many pages, and so keeps its slot while the host is busy. */
  async visitInTurn(request: VisitRequest, operation: Operation): Promise<Visit> {
    for (;;) {
      const visit = await this.visit(request, operation);
      if (visit) return visit;
      await operation.sleep(this.readyInMs(request.url.host));
    }
  }

  /** Each guard has its own cache, so that a public page cannot have a private robots.txt fetched. */
  async robotsOn(channel: Channel, operation: Operation): Promise<RobotsCache> {
    const { key } = await channel.guard(operation);
    const known = this.#robots.get(key);
    if (known) return known;
    const fetch: FetchFile = (url, part) => this.#fetch(url, channel, { jar: undefined }, part);
    const { store } = this.services;
    const notes = store.sharedNotesOf(this.job.id);
    const robots = new RobotsCache(
      notes ? fetchedOnce(fetch, notes, key, store.now) : fetch,
      this.#closing.signal,
    );
    this.#robots.set(key, robots);
    return robots;
  }

  /** Fetches a file that is not a page, such as a sitemap, at the same pace as pages. */
  fetchFile(
    url: URL,
    request: Pick<VisitRequest, 'channel' | 'obeysRobots'> & { headers: Record<string, string> },
    operation: Operation,
  ): ReturnType<FetchFile> {
    const { channel, headers } = request;
    return this.#fetch(url, channel, { headers, ...this.hooksFor(request, operation) }, operation);
  }

  /** Holds a request that is made elsewhere, as in a browser tab, to the same pace and rules as pages. */
  hooksFor(
    request: Pick<VisitRequest, 'channel' | 'obeysRobots'>,
    operation: Operation,
  ): { beforeRequest(url: URL): Promise<void>; afterRequest(url: URL, outcome: Outcome): void } {
    return {
      beforeRequest: (hop) => this.#beforeRequest(hop, request, operation),
      afterRequest: this.#recorder(operation),
    };
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await (await this.services.browsers.ifStarted())?.releaseScope(this.job.id);
  }

  #fetch(
    url: URL,
    channel: Channel,
    request: Partial<HttpRequest>,
    operation: Operation,
  ): ReturnType<FetchFile> {
    return channel.use<HttpResponse>(
      operation,
      (way) => this.services.http.fetch(url, { ...way, ...request }, operation),
      {
        setbackOf: setbackOfStatus,
      },
    );
  }

  async #beforeRequest(
    url: URL,
    request: Pick<VisitRequest, 'channel' | 'obeysRobots'>,
    operation: Operation,
  ): Promise<void> {
    const policy = await this.#policyFor(url, request, operation);
    await this.services.pacer.turn(url.host, policy, operation, this.#cookieLoader(url, request.channel));
  }

  /** Another worker's page may change the site's cookies at any time, so they are read when a turn is at hand. */
  #cookieLoader(url: URL, { jar, session }: Channel): () => Promise<unknown> {
    const since = performance.now();
    if (jar === this.#cookies.jar) return () => this.#cookies.load(url, since);
    return async () => this.services.store.isShared && session?.save();
  }

  async #policyFor(
    url: URL,
    { channel, obeysRobots }: Pick<VisitRequest, 'channel' | 'obeysRobots'>,
    operation: Operation,
  ): Promise<PacePolicy> {
    const robots = obeysRobots
      ? await (await this.robotsOn(channel, operation)).check(url, operation)
      : undefined;
    const delayMs = await this.#floor.delayAt(url, this.delayMs, channel, operation);
    const policy = { delayMs, crawlDelayMs: robots?.crawlDelayMs };
    this.#policies.set(url.host, policy);
    return policy;
  }

  async #takeTurn(
    { url, channel }: VisitRequest,
    policy: PacePolicy,
    operation: Operation,
  ): Promise<boolean> {
    const loadCookies = this.#cookieLoader(url, channel);
    const giveUpAt = performance.now() + MAX_TURN_WAIT_MS;
    for (;;) {
      const waitMs = await this.services.pacer.tryTurn(url.host, policy, loadCookies);
      if (waitMs === 0) return true;
      if (performance.now() + waitMs > giveUpAt) return false;
      await operation.sleep(waitMs);
    }
  }

  #recorder({ logger }: Operation): (url: URL, outcome: Outcome) => void {
    return ({ host }, outcome) => {
      this.services.pacer
        .record(host, outcome)
        .catch((error) => logger.warn(`Could not record the pace of ${host}: ${messageOf(error)}`));
    };
  }

  /** Without `beforeRequest`, which keeps the pace, only the cache is asked. */
  async #scrape(
    request: VisitRequest,
    operation: Operation,
    beforeRequest?: ScrapeContext['beforeRequest'],
  ): Promise<Visit> {
    const { scraper, readers, cacheOf, files } = this.services;
    const { factOptions, keepsSource } = request;
    let extras: Omit<Visit, 'page'> = {};
    let isConverting = false;
    const { page } = await scraper.scrape(request.url, request.settings, {
      signal: operation.signal,
      channel: request.channel,
      isCacheOnly: !beforeRequest,
      headersOrigin: request.headersOrigin,
      meter: request.meter,
      scope: this.job.id,
      files,
      cache: cacheOf(this.job.client),
      engineMemory: this.#engineMemory,
      beforeRequest,
      afterRequest: this.#recorder(operation),
      read: async (response, signal) => {
        isConverting = true;
        const siteFurniture = await request.furnitureFor?.(response, signal);
        const { reading, ...rest } = await readers.read(
          { ...response, siteFurniture, factOptions, keepsSource },
          signal,
        );
        isConverting = false;
        extras = rest;
        return reading;
      },
    });
    return page.status === 'ok'
      ? { page, ...extras }
      : { page, wasHeldUp: isConverting && page.error.code === 'timeout' };
  }
}
