import type { z } from 'zod';
import { type Candidate, defineScope, type Plan, Scope } from '../../crawl/index.js';
import { credentialsOf, parseUrl, withoutCredentials } from '../../net/index.js';
import type { JobPlan, PlannedTask } from '../engine/job-type.js';
import { SPARE_URLS, URLS_PER_PAGE } from '../limits.js';
import type { crawlRequestSchema } from '../schema.js';
import { isRepeatable, shownOptions } from './page-task.js';

type Request = z.output<typeof crawlRequestSchema>;

export type CrawlSettings = Omit<Request, 'name' | 'priority'>;

const SITEMAP_PATH = /\.xml(?:\.gz)?$|sitemap[^/]*\.txt(?:\.gz)?$/i;

export function planCrawl({ url, name, priority, ...options }: Request): JobPlan<CrawlSettings> {
  const given = parseUrl(url);
  const seed = withoutCredentials(given);
  const headers = { ...credentialsOf(given), ...options.headers };
  const settings = { ...options, url: seed.href, ...(Object.keys(headers).length > 0 && { headers }) };
  const { concurrency, delayMs: _, budget: __, ...work } = settings;
  return {
    name,
    url: seed.href,
    priority,
    concurrency,
    maxResults: options.maxPages,
    maxTasks: options.maxPages * URLS_PER_PAGE + SPARE_URLS,
    levelled: options.depth !== undefined,
    settings,
    shown: shownOptions(options),
    identity: work,
    tasks: [firstTask(seed, new Scope(defineScope(seed.href, options)), isRepeatable(options))],
  };
}

function firstTask(seed: URL, scope: Scope, repeatable: boolean): PlannedTask {
  const { sitemap } = scope.definition;
  if (sitemap !== 'off' && /sitemap/i.test(seed.pathname) && SITEMAP_PATH.test(seed.pathname))
    return sitemapTask(seed, [seed.href]);
  if (sitemap !== 'only') return { ...taskOf(scope.seed(), repeatable), kind: 'seed' };
  if (SITEMAP_PATH.test(seed.pathname)) return sitemapTask(seed, [seed.href]);
  // It is fetched only to see where it lands, so the sitemap must stay free to list it.
  return { ...taskOf(scope.seed(), repeatable), kind: 'seed', key: 'landing' };
}

/** Without `listed`, it reads the sitemaps that the site itself names. */
export function sitemapTask({ href, host }: URL, listed?: string[]): PlannedTask {
  return { kind: 'sitemaps', key: 'sitemaps', url: href, host, depth: 0, input: listed };
}

export function tasksOf({ follow, skipped }: Plan, depth: number, repeatable: boolean): PlannedTask[] {
  const skips = skipped.map(({ url, key, reason, message }) => ({
    kind: 'page',
    key,
    url,
    host: '',
    depth,
    skip: { code: reason, message },
  }));
  return [...follow.map((candidate) => taskOf(candidate, repeatable)), ...skips];
}

function taskOf({ url, key, depth, deferred, trail }: Candidate, repeatable: boolean): PlannedTask {
  return { kind: 'page', key, url, host: new URL(url).host, depth, deferred, repeatable, input: trail };
}
