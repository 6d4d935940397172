import { z } from 'zod';
import type { PoolStats } from './browser/index.js';
import { poolOptionsSchema } from './browser/schema.js';
import { type Logger, parseInput, silentLogger } from './core/index.js';
import { HttpClient, parseUrl, Routing } from './net/index.js';
import { LazyPool, type Page, Scraper } from './scrape/index.js';
import { type ScrapeOptions, scrapeOptionsSchema } from './scrape/schema.js';

const LOG_LEVELS = ['debug', 'info', 'warn', 'error'] as const;

const gannetOptionsSchema = z.strictObject({
  /** Where to report progress and warnings. By default, nowhere. */
  logger: z
    .custom<Logger>(
      (logger) => LOG_LEVELS.every((level) => typeof Object(logger)[level] === 'function'),
      'a logger needs the methods debug, info, warn and error, as console has.',
    )
    .default(silentLogger),
  browserPool: poolOptionsSchema.optional(),
  /** Private hosts that may be reached: each a host, host:port or CIDR range. By default, `GANNET_ALLOW_HOSTS`. */
  allowHosts: z.array(z.string()).optional(),
  /** Refuse private addresses even when a call names one. Set it if URLs come from strangers. */
  guarded: z.boolean().default(false),
});

export type GannetOptions = z.input<typeof gannetOptionsSchema>;

/** What every call takes beside its own options. */
export type Cancellable = { signal?: AbortSignal };

/** The engine, put together. Its heavy parts start when a call first needs them. */
export class Gannet {
  readonly #http = new HttpClient();
  readonly #browsers: LazyPool;
  readonly #scraper: Scraper;

  constructor(options: GannetOptions = {}) {
    const { logger, browserPool, ...routing } = parseInput(gannetOptionsSchema, options, 'Gannet options');
    this.#browsers = new LazyPool(browserPool, logger);
    this.#scraper = new Scraper({
      http: this.#http,
      browsers: this.#browsers,
      routing: new Routing(routing),
      logger,
    });
  }

  /** Gives a Page, also when the page failed. Rejects only for a bad URL or bad options. */
  async scrape(url: string, { signal, ...options }: ScrapeOptions & Cancellable = {}): Promise<Page> {
    const settings = parseInput(scrapeOptionsSchema, options, 'options');
    return (await this.#scraper.scrape(parseUrl(url), settings, { signal })).page;
  }

  /** The state of the browser pool. Asking starts no browser. */
  async browserStats(): Promise<PoolStats> {
    return (await this.#browsers.get()).stats();
  }

  /** Ends every connection and browser. */
  async close(): Promise<void> {
    await Promise.all([this.#http.close(), (await this.#browsers.ifStarted())?.close()]);
  }
}
