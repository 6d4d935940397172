import { GannetError, Operation } from '../core/index.js';
import { AGENT_NAME } from './headers.js';
import { parseRobots, type Robots } from './robots-rules.js';

const FRESH_MS = 24 * 3_600_000;
const UNREACHABLE_FRESH_MS = 10_000;
const FETCH_TIMEOUT_MS = 20_000;
const MAX_ORIGINS_REMEMBERED = 1000;

const NO_RULES: Robots = { allows: () => true, crawlDelayMs: undefined, sitemaps: [] };

/** Gets a file such as robots.txt or a sitemap, following redirects. `HttpClient.fetch` with a route fits. */
export type FetchFile = (url: URL, operation: Operation) => Promise<{ statusCode: number; body: Uint8Array }>;

type Entry = { robots: Promise<Robots>; expiresAt: number };

/** Fetches each origin's robots.txt once a day, however many pages ask at the same time. */
export class RobotsCache {
  readonly #fetch: FetchFile;
  readonly #signal: AbortSignal | undefined;
  readonly #entries = new Map<string, Entry>();

  /** A fetch serves every page that waits for it, so it ends with `signal` and not with any one of them. */
  constructor(fetch: FetchFile, signal?: AbortSignal) {
    this.#fetch = fetch;
    this.#signal = signal;
  }

  rulesFor(url: URL | string, operation: Operation): Promise<Robots> {
    const { origin } = typeof url === 'string' ? new URL(url) : url;
    let entry = this.#entries.get(origin);
    if (!entry || entry.expiresAt <= Date.now()) entry = this.#refresh(origin, entry, operation);
    return operation.race(entry.robots);
  }

  /** Throws `robots_disallowed` unless `url` may be fetched. Returns the rules, for their Crawl-delay. */
  async check(url: URL | string, operation: Operation): Promise<Robots> {
    const robots = await this.rulesFor(url, operation);
    if (robots.allows(String(url))) return robots;
    const remedy = 'On a site of your own, switch the robots option off.';
    const message = robots.unreachable
      ? `robots.txt could not be read, so nothing may be fetched: ${robots.unreachable} Try again later. ${remedy}`
      : `robots.txt disallows this URL for ${AGENT_NAME}. ${remedy}`;
    throw new GannetError('robots_disallowed', message, { retryable: robots.unreachable !== undefined });
  }

  #refresh(origin: string, stale: Entry | undefined, { logger }: Operation): Entry {
    const load = async (): Promise<Robots> => {
      const options = { timeoutMs: FETCH_TIMEOUT_MS, signal: this.#signal, logger };
      const robots = await Operation.run(options, (operation) => this.#read(origin, operation)).catch(
        (error) => {
          this.#entries.delete(origin);
          throw error;
        },
      );
      entry.expiresAt = Date.now() + (robots.unreachable ? UNREACHABLE_FRESH_MS : FRESH_MS);
      const previous = robots.unreachable ? await stale?.robots : undefined;
      return previous && !previous.unreachable ? previous : robots;
    };
    const entry = { robots: load(), expiresAt: Infinity };
    this.#entries.delete(origin);
    this.#entries.set(origin, entry);
    if (this.#entries.size > MAX_ORIGINS_REMEMBERED)
      this.#entries.delete(this.#entries.keys().next().value ?? origin);
    return entry;
  }

  /** A host that cannot be reached at all is an error of its own kind, which says more than a refusal would. */
  async #read(origin: string, operation: Operation): Promise<Robots> {
    try {
      const { statusCode, body } = await this.#fetch(new URL('/robots.txt', origin), operation);
      if (statusCode === 429 || statusCode >= 500) return unreachable(`the server answered ${statusCode}.`);
      return statusCode < 300 ? parseRobots(body, AGENT_NAME) : NO_RULES;
    } catch (error) {
      if (!(error instanceof GannetError)) throw error;
      if (error.code === 'too_many_redirects' || error.code === 'http_error') return NO_RULES;
      if (['timeout', 'too_large', 'unsupported_content'].includes(error.code))
        return unreachable(error.message);
      throw error;
    }
  }
}

function unreachable(reason: string): Robots {
  return { ...NO_RULES, allows: () => false, unreachable: reason };
}
