import { GannetError, messageOf, type Operation } from '../core/index.js';
import {
  type Channel,
  credentialsOf,
  type Headers,
  headersFor,
  MAX_REDIRECTS,
  type RequestHooks,
  type Way,
  withoutCredentials,
} from '../net/index.js';
import { ageMsOf, cacheKeyOf, conditionsOf, isCacheable } from './cache.js';
import type { ScrapeContext, ScrapeServices } from './context.js';
import { type Fetched, sourceOf } from './fetched.js';
import { fetchOverHttp } from './http-engine.js';
import { ModelUse } from './lazy-models.js';
import type { Captures, Engine, Page } from './page.js';
import { type Reading, readResponse } from './reading.js';
import { robotsCheck } from './robots-check.js';
import { browserNeedsOf, modelSpecOf, readOptionsOf, type ScrapeSettings } from './schema.js';

export type Outcome = Extract<Reading, { kind: 'content' | 'failure' }>;

/** One attempt's way out, with the checks on each of its requests. */
type Passage = Way & RequestHooks;

/** One URL's way from the cache or the network to its content. Its fields say how far it came, should it throw. */
export class Visit {
  engine: Engine = 'http';
  fetched: Fetched | undefined;
  captures: Captures = {};
  cache: Page['cache'];
  readonly models: ModelUse;
  #hasActed = false;
  /** The document is what a `forEach` action captured, so no part of it is furniture. */
  #isAllContent = false;

  constructor(
    private readonly url: URL,
    private readonly settings: ScrapeSettings,
    private readonly services: ScrapeServices,
    private readonly context: ScrapeContext,
    private readonly operation: Operation,
  ) {
    this.models = new ModelUse(services.models, context.meter);
  }

  async run(): Promise<Outcome> {
    const spec = modelSpecOf(this.settings);
    // Without the model, a fetch would be wasted.
    if (spec) await this.models.open(spec.model);
    const { maxAgeMs } = this.settings;
    const { cache, channel = await this.services.routing.open(this.url, this.settings) } = this.context;
    if (maxAgeMs === undefined || !cache || !isCacheable(this.settings)) return this.#load(channel);

    const key = cacheKeyOf(this.url, channel, this.settings);
    const stored = await cache.get(key);
    if (stored && ageMsOf(stored) < maxAgeMs) {
      this.cache = { ageMs: ageMsOf(stored), revalidated: false };
      return outcomeOf(await this.#read(stored));
    }
    const outcome = await this.#load(channel, stored);
    if (outcome.kind === 'content' && this.fetched) await cache.set(key, this.fetched);
    return outcome;
  }

  async #load(channel: Channel, stale?: Fetched): Promise<Outcome> {
    const { operation, context, settings } = this;
    if (context.isCacheOnly) throw new GannetError('not_found', 'The page is not in the cache.');
    const attempt = (way: Way): Promise<Outcome> => {
      const ownCheck = settings.robots ? robotsCheck(this.services.http, way, operation.signal) : undefined;
      const { beforeRequest = ownCheck, afterRequest } = context;
      return this.#attempt({ ...way, beforeRequest, afterRequest }, stale);
    };
    return channel.use(operation, attempt, {
      isRepeatable: () => !this.#hasActed,
      setbackOf: (outcome) =>
        outcome.kind === 'failure' ? { ...outcome.error, statusCode: this.fetched?.statusCode } : undefined,
    });
  }

  async #attempt(passage: Passage, stale?: Fetched): Promise<Outcome> {
    const { engine } = this.settings;
    const memory = engine === 'auto' ? this.context.engineMemory : undefined;
    if (
      engine === 'browser' ||
      browserNeedsOf(this.settings).length > 0 ||
      memory?.prefersBrowser(this.url)
    ) {
      return this.#loadInBrowser(passage);
    }
    const reading = await this.#loadOverHttp(passage, stale);
    if (reading.kind !== 'failure') memory?.record(this.url, reading.kind === 'needs_browser');
    return reading.kind === 'needs_browser' ? this.#moveToBrowser(reading, passage) : outcomeOf(reading);
  }

  /** With no browser to be had, a page that has something to read is returned with a warning. */
  async #moveToBrowser(
    { reason, isUsable }: Extract<Reading, { kind: 'needs_browser' }>,
    passage: Passage,
  ): Promise<Outcome> {
    const overHttp = this.fetched;
    this.operation.logger.info(`Moving to the browser: ${reason}.`, { url: overHttp?.finalUrl });
    try {
      return await this.#loadInBrowser(passage);
    } catch (error) {
      if (!overHttp || !isUsable || GannetError.from(error).code !== 'browser_unavailable') throw error;
      this.operation.warn('browser_unavailable', messageOf(error));
      return outcomeOf(await this.#read(overHttp));
    }
  }

  async #loadInBrowser(passage: Passage): Promise<Outcome> {
    const { url } = this;
    this.engine = 'browser';
    const { scope, files, cache, answers = cache?.answers } = this.context;
    const headers = { ...credentialsOf(url), ...this.#headersFor(url) };
    const access = { ...passage, url: withoutCredentials(url), headers, scope };
    const [pool, { fetchInBrowser }] = await Promise.all([
      this.services.browsers.get(),
      import('./browser-engine.js'),
    ]);
    const { fetched, captures, isAllContent } = await fetchInBrowser(
      pool,
      access,
      this.settings,
      this.operation,
      {
        files,
        advisor: this.models,
        answers,
        onActing: () => {
          this.#hasActed = true;
        },
      },
    );
    this.#isAllContent = isAllContent;
    this.captures = captures;
    this.cache = undefined;
    return outcomeOf(await this.#read(fetched));
  }

  /** Follows the redirects that pages make with a meta tag, as the HTTP client follows the others. */
  async #loadOverHttp(passage: Passage, stale?: Fetched): Promise<Reading> {
    let url = this.url;
    let earlier: string[] = [];
    while (earlier.length <= MAX_REDIRECTS) {
      const fetched = await this.#fetch(url, passage, stale);
      const reading = await this.#read(
        { ...fetched, redirects: [...earlier, ...fetched.redirects] },
        this.settings.engine === 'auto',
      );
      if (reading.kind !== 'redirect') return reading;
      earlier = [...earlier, ...fetched.redirects, fetched.finalUrl];
      url = new URL(reading.url);
    }
    throw new GannetError(
      'too_many_redirects',
      `Gave up after ${MAX_REDIRECTS} redirects by meta refresh. The site is looping.`,
    );
  }

  async #fetch(url: URL, passage: Passage, stale?: Fetched): Promise<Fetched> {
    const conditions = stale && { url: stale.finalUrl, headers: conditionsOf(stale) };
    const request = { ...passage, headers: this.#headersFor(url), conditions };
    const fetched = await fetchOverHttp(this.services.http, url, request, this.operation);
    if (!stale || fetched.statusCode !== 304 || fetched.finalUrl !== stale.finalUrl) return fetched;
    this.cache = { ageMs: ageMsOf(stale), revalidated: true };
    return { ...stale, redirects: fetched.redirects, fetchedAt: fetched.fetchedAt };
  }

  #headersFor(url: URL): Headers {
    return headersFor(this.settings.headers ?? {}, this.context.headersOrigin ?? this.url, url);
  }

  async #read(fetched: Fetched, mayUseBrowser = false): Promise<Reading> {
    const { engine, statusCode, headers } = fetched;
    this.fetched = fetched;
    this.engine = engine;
    const options = {
      ...readOptionsOf(this.settings),
      ...(this.#isAllContent && { onlyMainContent: false }),
    };
    const request = { source: sourceOf(fetched), statusCode, headers, engine, mayUseBrowser, options };
    this.operation.doing(`converting ${fetched.finalUrl}`);
    const reading =
      this.context.read?.(request, this.operation.signal) ??
      readResponse(request).then((read) => read.reading);
    return this.operation.race(reading);
  }
}

function outcomeOf(reading: Reading): Outcome {
  if (reading.kind === 'content' || reading.kind === 'failure') return reading;
  throw new GannetError('internal_error', `A page was left at the stage "${reading.kind}".`);
}
