import type { Challenges } from '../challenge/index.js';
import type { Logger } from '../core/index.js';
import type { AnswerCache, FilePolicy } from '../flow/index.js';
import type { Meter } from '../model/index.js';
import type { Channel, HttpClient, RequestHooks, Routing } from '../net/index.js';
import type { FetchCache } from './cache.js';
import type { EngineMemory } from './engine-memory.js';
import type { LazyModels } from './lazy-models.js';
import type { LazyPool } from './lazy-pool.js';
import type { Reading, ReadRequest } from './reading.js';

/** The long-lived parts that all scrapes share. */
export type ScrapeServices = {
  http: HttpClient;
  browsers: LazyPool;
  models: LazyModels;
  routing: Routing;
  challenges: Challenges;
  logger: Logger;
};

/** What a scrape's caller, above all a job, may bring to it. */
export type ScrapeContext = RequestHooks & {
  signal?: AbortSignal;
  logger?: Logger;
  /** By default, opened for the URL itself. A URL that a page led to must take the channel of the one that the user gave. */
  channel?: Channel;
  /** Fail as `not_found` where the cache has no answer. */
  isCacheOnly?: boolean;
  /** The URL that the `headers` option was given for, if not the one scraped. */
  headersOrigin?: URL;
  /** Scrapes with the same scope may share a browser tab, and with it cookies, storage and cache. */
  scope?: string;
  /** What `actions` may do with files. By default they may name no local path. */
  files?: FilePolicy;
  /** Needed for `maxAgeMs`. */
  cache?: FetchCache;
  /** For targets in plain words. By default, those of `cache`. */
  answers?: AnswerCache;
  engineMemory?: EngineMemory;
  /** Counts this page's model calls against a wider budget. */
  meter?: Meter;
  /** Stands in for `readResponse`, to run it on another thread. The Page comes from the last call. */
  read?(request: ReadRequest, signal: AbortSignal): Promise<Reading>;
};
