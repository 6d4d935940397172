import { blockedError, isPassable, type SignInContext } from '../challenge/index.js';
import { type ChallengeKind, GannetError, messageOf, type Operation } from '../core/index.js';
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
  #signIn: SignInContext | undefined;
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
    const load = (stale?: Fetched): Promise<Outcome> => this.#loadSignedIn(channel, stale);
    if (maxAgeMs === undefined || !cache || !isCacheable(this.settings)) return load();

    const key = cacheKeyOf(this.url, channel, this.settings);
    const stored = await cache.get(key);
    if (stored && ageMsOf(stored) < maxAgeMs) {
      this.cache = { ageMs: ageMsOf(stored), revalidated: false };
      return outcomeOf(await this.#read(stored));
    }
    const outcome = await load(stored);
    if (outcome.kind === 'content' && this.fetched)
      await cache.set(cacheKeyOf(this.url, channel, this.settings), this.fetched);
    return outcome;
  }

  /** Where a session that was signed in meets a wall, it is renewed if it can be, and the page asked for once more. */
  async #loadSignedIn(channel: Channel, stale?: Fetched): Promise<Outcome> {
    const { url, operation } = this;
    const { session } = channel;
    if (!session) return this.#load(channel, stale);
    if (!this.context.isCacheOnly && session.wasJustMade() && this.settings.cookies === undefined)
      operation.warn('session_created', `There was no session "${session.name}", so an empty one was made.`);
    const { stamp } = session;
    const wasSignedIn = session.knows(url);
    const outcome = await this.#load(channel, stale);
    if (outcome.kind === 'content' && this.#hasActed) await session.markSignedIn();
    if (!wasSignedIn || challengeIn(outcome) !== 'sign_in') return outcome;
    await session.renew(stamp, operation);
    const renewed = await this.#load(channel);
    if (challengeIn(renewed) === 'sign_in')
      throw await session.expire('the site asks to sign in even after a renewal');
    return renewed;
  }

  async #load(channel: Channel, stale?: Fetched): Promise<Outcome> {
    const { operation, context, settings } = this;
    if (context.isCacheOnly) throw new GannetError('not_found', 'The page is not in the cache.');
    const signIn = channel.session?.signInAt(this.url) ?? { askedUrl: this.url.href };
    // Actions may be meant for the wall.
    this.#signIn = settings.actions?.length && !channel.session?.knows(this.url) ? undefined : signIn;
    const attempt = (way: Way): Promise<Outcome> => {
      const ownCheck = settings.robots ? robotsCheck(this.services.http, way, operation.signal) : undefined;
      const { beforeRequest = ownCheck, afterRequest } = context;
      return this.#attemptPastChallenge({ ...way, beforeRequest, afterRequest }, stale);
    };
    return channel.use(operation, attempt, {
      isRepeatable: () => !this.#hasActed,
      setbackOf: (outcome) =>
        outcome.kind === 'failure' ? { ...outcome.error, statusCode: this.fetched?.statusCode } : undefined,
    });
  }

  /** A challenge is handed over once, if that was asked for, and the page asked for again. */
  async #attemptPastChallenge(passage: Passage, stale?: Fetched): Promise<Outcome> {
    const askedAt = performance.now();
    const outcome = await this.#attempt(passage, stale);
    const { fetched, settings, operation } = this;
    const kind = challengeIn(outcome);
    if (!fetched || !isPassable(kind) || this.#hasActed) return outcome;
    const { challenges, browsers } = this.services;
    const handover = await challenges.handoverFor(settings.solveCaptcha);
    if (!handover) return outcome;
    const { handOver } = await import('./handing-over.js');
    const request = this.#tabRequest(passage);
    await handOver(
      handover,
      { kind, fetched, askedAt, request, browsers, isHttpOnly: settings.engine === 'http' },
      operation,
    );
    return this.#attempt(passage);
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
    if (reading.kind === 'needs_browser' && reading.isInterstitial) return this.#waitInBrowser(passage);
    if (reading.kind !== 'failure') memory?.record(this.url, reading.kind === 'needs_browser');
    return reading.kind === 'needs_browser' ? this.#moveToBrowser(reading, passage) : outcomeOf(reading);
  }

  /** If the browser gets nowhere, the interstitial is still the reason. */
  async #waitInBrowser(passage: Passage): Promise<Outcome> {
    this.operation.logger.info('Moving to the browser, to wait for a bot check.', {
      url: this.fetched?.finalUrl,
    });
    try {
      return await this.#loadInBrowser(passage);
    } catch (error) {
      const { code, message } = GannetError.from(error);
      if (!/^(?:browser_unavailable|timeout|too_many_redirects)$/.test(code)) throw error;
      this.operation.warn(code, message);
      return blocked('interstitial');
    }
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
    this.engine = 'browser';
    const { scope, files, cache, answers = cache?.answers } = this.context;
    const access = { ...this.#tabRequest(passage), scope };
    const [pool, { fetchInBrowser }] = await Promise.all([
      this.services.browsers.get(),
      import('./browser-engine.js'),
    ]);
    const { fetched, captures, isAllContent, obstacle } = await fetchInBrowser(
      pool,
      access,
      this.settings,
      this.operation,
      {
        files,
        advisor: this.models,
        answers,
        signIn: this.#signIn,
        operatorChallenges: this.services.challenges,
        onActing: () => {
          this.#hasActed = true;
        },
      },
    );
    this.#isAllContent = isAllContent;
    this.captures = captures;
    this.cache = undefined;
    this.fetched = fetched;
    return obstacle ? blocked(obstacle) : outcomeOf(await this.#read(fetched));
  }

  #tabRequest(passage: Passage): Passage & { url: URL; headers: Headers } {
    const { url } = this;
    return {
      ...passage,
      url: withoutCredentials(url),
      headers: { ...credentialsOf(url), ...this.#headersFor(url) },
    };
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
    // Actions may lead anywhere, a sign-in page included.
    const signIn = this.#hasActed ? undefined : this.#signIn;
    const request = {
      source: sourceOf(fetched),
      statusCode,
      headers,
      engine,
      mayUseBrowser,
      options,
      signIn,
    };
    this.operation.doing(`converting ${fetched.finalUrl}`);
    const reading =
      this.context.read?.(request, this.operation.signal) ??
      readResponse(request).then((read) => read.reading);
    return this.operation.race(reading);
  }
}

function challengeIn(outcome: Outcome): ChallengeKind | undefined {
  return outcome.kind === 'failure' ? outcome.error.kind : undefined;
}

function blocked(kind: ChallengeKind): Outcome {
  return { kind: 'failure', error: blockedError(kind).toJSON(), metadata: {} };
}

function outcomeOf(reading: Reading): Outcome {
  if (reading.kind === 'content' || reading.kind === 'failure') return reading;
  throw new GannetError('internal_error', `A page was left at the stage "${reading.kind}".`);
}
