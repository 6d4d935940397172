// Loaded between a first request's turn and its sending, it would shorten the gap to the second.
import 'undici';
import { GannetError, messageOf, type Operation } from '../../core/index.js';
import type { FactOptions, PageFacts } from '../../crawl/index.js';
import {
  CookieJar,
  type FetchFile,
  type HttpClient,
  type Outcome,
  type PacePolicy,
  type Pacer,
  RobotsCache,
  type Route,
  type Routing,
} from '../../net/index.js';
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
import type { Job } from '../../store/index.js';
import { PaceFloor } from './pace-floor.js';
import type { Readers } from './readers.js';
import { RecentMap } from './recent-map.js';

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

export type PageServices = Fetchers & { pacer: Pacer; readers: Readers; cacheOf(client: string): FetchCache };

export type VisitRequest = {
  url: URL;
  settings: ScrapeSettings;
  route: Route;
  headersOrigin?: URL;
  obeysRobots: boolean;
  keepsSource: boolean;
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
  readonly #jar = new CookieJar();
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
  }

  readyInMs(host: string): number {
    return this.services.pacer.readyInMs(host, this.#policies.get(host) ?? { delayMs: this.delayMs });
  }

  /** Undefined if the host is busy for a while yet. Throws if robots.txt or the pace rules the page out. */
  async visit(request: VisitRequest, operation: Operation): Promise<Visit | undefined> {
    await this.services.readers.ready();
    const policy = await this.#policyFor(request.url, request, operation);
    if (request.settings.maxAgeMs) {
      const cached = await this.#scrape(request, operation, refuseRequests);
      if (cached.page.cache) return cached;
    }
    // The wait comes before the scrape, so that it is not taken from the page's own time.
    if (!(await this.#takeTurn(request.url.host, policy, operation))) return undefined;
    let turnEndsAt = performance.now() + TURN_VALID_MS;
    return this.#scrape(request, operation, async (url, hop) => {
      const hasTurn = performance.now() < turnEndsAt;
      turnEndsAt = 0;
      if (hasTurn) return;
      request.checkRedirect?.(url);
      await this.services.pacer.turn(url.host, await this.#policyFor(url, request, hop), hop);
    });
  }

  /** Each route has its own cache, so that a public page cannot have a private robots.txt fetched. */
  robotsOn(route: Route): RobotsCache {
    const known = this.#robots.get(route.key);
    if (known) return known;
    const fetch: FetchFile = (url, operation) => this.services.http.fetch(url, { route }, operation);
    const robots = new RobotsCache(fetch, this.#closing.signal);
    this.#robots.set(route.key, robots);
    return robots;
  }

  /** Fetches a file that is not a page, such as a sitemap, at the same pace as pages. */
  fetchFile(
    url: URL,
    request: Pick<VisitRequest, 'route' | 'obeysRobots'> & { headers: Record<string, string> },
    operation: Operation,
  ): ReturnType<FetchFile> {
    const beforeRequest = async (hop: URL): Promise<void> =>
      this.services.pacer.turn(hop.host, await this.#policyFor(hop, request, operation), operation);
    const { route, headers } = request;
    const hooks = { beforeRequest, afterRequest: this.#recorder(operation) };
    return this.services.http.fetch(url, { route, headers, jar: this.#jar, ...hooks }, operation);
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await (await this.services.browsers.ifStarted())?.releaseScope(this.job.id);
  }

  async #policyFor(
    url: URL,
    { route, obeysRobots }: Pick<VisitRequest, 'route' | 'obeysRobots'>,
    operation: Operation,
  ): Promise<PacePolicy> {
    const robots = obeysRobots ? await this.robotsOn(route).check(url, operation) : undefined;
    const delayMs = await this.#floor.delayAt(url, this.delayMs, operation);
    const policy = { delayMs, crawlDelayMs: robots?.crawlDelayMs };
    this.#policies.set(url.host, policy);
    return policy;
  }

  async #takeTurn(host: string, policy: PacePolicy, operation: Operation): Promise<boolean> {
    const giveUpAt = performance.now() + MAX_TURN_WAIT_MS;
    for (;;) {
      const waitMs = await this.services.pacer.tryTurn(host, policy);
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

  async #scrape(
    request: VisitRequest,
    operation: Operation,
    beforeRequest: ScrapeContext['beforeRequest'],
  ): Promise<Visit> {
    const { scraper, readers, cacheOf, files } = this.services;
    const { factOptions, keepsSource } = request;
    let extras: Omit<Visit, 'page'> = {};
    let isConverting = false;
    const { page } = await scraper.scrape(request.url, request.settings, {
      signal: operation.signal,
      route: request.route,
      headersOrigin: request.headersOrigin,
      jar: this.#jar,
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

function refuseRequests(): never {
  throw new GannetError('not_found', 'The page is not in the cache.');
}
