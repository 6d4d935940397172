// Firecrawl's options for a crawl or a batch, as Gannet's.
import { unescape as decodeEscapes } from 'node:querystring';
import { escapePattern, GannetError, invalidInput, type Problem } from '../../core/index.js';
import { pacingSchema } from '../../crawl/schema.js';
import { parseUrl } from '../../net/index.js';
import { type Means, translatePage } from './page-options.js';
import type { BatchBody, CrawlBody } from './schema.js';
import { type Translation, warningsIf } from './view.js';

export const SITEMAP_MODES = { include: 'on', skip: 'off', only: 'only' } as const;

export function translateCrawl(given: CrawlBody, means: Means): Translation {
  const { options, view } = translatePage(given.scrapeOptions, means);
  const { url, sitemap, delay } = given;
  const warnings = warningsIf({
    'allowExternalLinks has no effect: a crawl keeps to its site.': given.allowExternalLinks,
    'ignoreQueryParameters has no effect: URLs that differ in their query are each fetched.':
      given.ignoreQueryParameters,
    'deduplicateSimilarURLs: false has no effect: spellings of one URL are one page.':
      given.deduplicateSimilarURLs === false,
    "robotsUserAgent has no effect: robots.txt is read under Gannet's own name.": given.robotsUserAgent,
  });
  return {
    options: {
      ...options,
      ...patternsOf(given),
      url,
      maxPages: given.limit,
      depth: sitemap === 'only' ? undefined : given.maxDiscoveryDepth,
      sitemap: SITEMAP_MODES[sitemap],
      subdomains: given.allowSubdomains,
      robots: given.ignoreRobotsTxt ? false : undefined,
      delayMs: delay ? delay * 1000 : undefined,
      ...jobOptionsOf(given),
    },
    view: { ...view, webhookMetadata: given.webhook?.metadata, warnings: [...view.warnings, ...warnings] },
  };
}

export function translateBatch(given: BatchBody, urls: string[], means: Means): Translation {
  const { options, view } = translatePage(given, means);
  return {
    options: { ...options, urls, ...jobOptionsOf(given) },
    view: { ...view, webhookMetadata: given.webhook?.metadata },
  };
}

/** Throws if one is invalid and may not be, or if all are. */
export function sortUrls(given: Pick<BatchBody, 'urls' | 'ignoreInvalidURLs'>): {
  urls: string[];
  invalidURLs: string[];
} {
  const problems: Problem[] = [];
  const urls: string[] = [];
  const invalidURLs: string[] = [];
  for (const [index, url] of given.urls.entries()) {
    try {
      urls.push(parseUrl(url).href);
    } catch (error) {
      invalidURLs.push(url);
      problems.push({ path: `urls[${index}]`, message: GannetError.from(error).message });
    }
  }
  if (urls.length === 0 || (problems.length > 0 && !given.ignoreInvalidURLs))
    throw invalidInput('body', problems);
  return { urls, invalidURLs };
}

/**
 * A pattern for what follows the first slash of the paths at or below a URL's. A file stands for its folder.
 * Undefined where that is the whole site.
 */
function branchOf(url: string): string | undefined {
  const { pathname } = parseUrl(url);
  const path = pathname.replace(/\/(?:[^/]+\.[a-z]{2,5})?$/i, '').slice(1);
  if (path === '' || /sitemap[^/]*\.\w+$/i.test(pathname)) return undefined;
  const spellings = [...new Set([path, decodeEscapes(path)])];
  return `(?:${spellings.map(escapePattern).join('|')})(?:[/?]|$)`;
}

/** Unlike Gannet, Firecrawl keeps to the paths below the start unless it is told otherwise. */
export function patternsOf({
  url,
  crawlEntireDomain,
  includePaths = [],
  excludePaths = [],
}: Pick<CrawlBody, 'url'> & Partial<CrawlBody>): { includePatterns: string[]; excludePatterns: string[] } {
  const branch = crawlEntireDomain ? undefined : branchOf(url);
  if (!branch) return { includePatterns: includePaths, excludePatterns: excludePaths };
  if (includePaths.length === 0) return { includePatterns: [`^/${branch}`], excludePatterns: excludePaths };
  return { includePatterns: includePaths, excludePatterns: [...excludePaths, `^/(?!${branch})`] };
}

function jobOptionsOf({ maxConcurrency, webhook }: BatchBody | CrawlBody): Record<string, unknown> {
  const most = pacingSchema.shape.concurrency.unwrap().maxValue ?? Infinity;
  return {
    concurrency: maxConcurrency && Math.min(maxConcurrency, most),
    webhook: webhook && { url: webhook.url, headers: webhook.headers, events: webhook.events },
  };
}
