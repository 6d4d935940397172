import { GannetError, messageOf, type Operation } from '../core/index.js';
import { type FetchFile, isWebUrl } from '../net/index.js';
import { entriesOf } from './sitemap-file.js';

const MAX_SITEMAPS = 1000;
const MAX_INDEX_DEPTH = 4;
const MAX_SITEMAP_URLS = 1_000_000;
const FETCH_TIMEOUT_MS = 60_000;

export type SitemapSources = {
  /** The site's origins, the main one first. `/sitemap.xml` is tried there if none is listed. */
  origins: string[];
  /** Those that robots.txt names, and any that the user named. */
  listed: string[];
};

type Sitemap = { url: URL; depth: number; isGuess: boolean };

/**
 * The URLs in a site's sitemaps, a batch at a time. Nothing is fetched ahead, so the caller can stop
 * when it has enough. A sitemap that cannot be read is a warning on the operation.
 */
export async function* readSitemaps(
  { origins: [origin], listed }: SitemapSources,
  fetch: FetchFile,
  operation: Operation,
): AsyncIterable<string[]> {
  const sitemaps = new Map<string, Sitemap>();
  const enqueue = (url: URL, depth: number): void => {
    if (sitemaps.has(url.href)) return;
    if (depth > MAX_INDEX_DEPTH || sitemaps.size >= MAX_SITEMAPS) {
      const message = `Only ${MAX_SITEMAPS} sitemaps are read, in indexes at most ${MAX_INDEX_DEPTH} deep.`;
      operation.warn('sitemap_limit', message);
    } else sitemaps.set(url.href, { url, depth, isGuess: listed.length === 0 && depth === 0 });
  };
  for (const url of resolveAll(listed.length > 0 ? listed : ['/sitemap.xml'], origin)) enqueue(url, 0);

  let room = MAX_SITEMAP_URLS;
  for (const sitemap of sitemaps.values()) {
    for await (const { pages, children } of batchesOf(sitemap, fetch, operation)) {
      for (const child of children) enqueue(child, sitemap.depth + 1);
      if (pages.length > 0) yield pages.slice(0, room).map(({ href }) => href);
      room -= pages.length;
      if (room > 0) continue;
      operation.warn('sitemap_limit', `Only the first ${MAX_SITEMAP_URLS} URLs of the sitemaps were read.`);
      return;
    }
  }
}

async function* batchesOf(
  { url, isGuess }: Sitemap,
  fetch: FetchFile,
  operation: Operation,
): AsyncIterable<{ pages: URL[]; children: URL[] }> {
  try {
    const { statusCode, body } = await operation.within(FETCH_TIMEOUT_MS, (part) => fetch(url, part));
    if (statusCode >= 300)
      throw new GannetError(
        statusCode < 500 ? 'not_found' : 'http_error',
        `the server answered ${statusCode}.`,
      );
    for await (const entries of entriesOf(body)) {
      operation.signal.throwIfAborted();
      const urlsOf = (kind: string): URL[] =>
        resolveAll(
          entries.filter((entry) => entry.kind === kind).map(({ location }) => location),
          url.href,
        );
      yield { pages: urlsOf('page'), children: urlsOf('sitemap') };
    }
  } catch (error) {
    operation.signal.throwIfAborted();
    const isAbsent = error instanceof GannetError && ['not_found', 'robots_disallowed'].includes(error.code);
    if (isGuess && isAbsent) return;
    operation.warn('sitemap_unreadable', `Could not read all of the sitemap ${url}: ${messageOf(error)}`);
  }
}

function resolveAll(locations: string[], base: string | undefined): URL[] {
  return locations.flatMap((location) => {
    const url = location === '' ? null : URL.parse(location, base);
    return url && isWebUrl(url) ? [url] : [];
  });
}
