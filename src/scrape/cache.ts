import { createHash } from 'node:crypto';
import type { AnswerCache } from '../flow/index.js';
import type { Channel, Headers } from '../net/index.js';
import type { Fetched } from './fetched.js';
import { browserNeedsOf, type ScrapeSettings } from './schema.js';

/** One client's responses. Only fetches are kept, so a hit is converted anew under the options of the day. */
export type FetchCache = {
  get(key: string): Promise<Fetched | undefined>;
  set(key: string, fetched: Fetched): Promise<void>;
  /** What a model made of the same client's descriptions. */
  answers?: AnswerCache;
};

/** Captures are not kept, so a scrape that asks for one goes to the site. */
export function isCacheable(settings: ScrapeSettings): boolean {
  return browserNeedsOf(settings).every((need) => need === 'waitFor' || need === 'scroll');
}

/** Covers all that changes the response, and nothing that only changes what is made of it. */
export function cacheKeyOf(
  url: URL,
  { variant, session }: Channel,
  { engine, headers = {}, waitFor, scroll, block }: ScrapeSettings,
): string {
  const request = [
    url.href,
    variant,
    session?.stamp,
    engine,
    Object.entries(headers).sort(),
    waitFor,
    scroll,
    block,
  ];
  return createHash('sha256').update(JSON.stringify(request)).digest('base64url');
}

export function ageMsOf({ fetchedAt }: Fetched): number {
  return Math.max(0, Date.now() - Date.parse(fetchedAt));
}

/** The headers that ask the server whether a response still holds. A rendered page may change while its HTML does not. */
export function conditionsOf({ engine, headers }: Fetched): Headers {
  if (engine !== 'http') return {};
  const { etag, 'last-modified': lastModified } = headers;
  return {
    ...(etag && { 'if-none-match': etag }),
    ...(lastModified && { 'if-modified-since': lastModified }),
  };
}
