import { z } from 'zod';
import { patternSchema } from '../core/index.js';
import { selectorSchema } from '../scrape/schema.js';
import {
  DEFAULT_CONCURRENCY,
  DEFAULT_MAX_MAPPED_PAGES,
  DEFAULT_MAX_PAGES,
  MAX_CONCURRENCY,
  MAX_DELAY_MS,
  MAX_PAGES,
  MAX_PATTERNS,
} from './limits.js';

const maxPages = z.int().min(1).max(MAX_PAGES);
const pattern = z
  .string()
  .min(1, 'an empty pattern matches every URL. Remove it.')
  .refine(
    (source) => !/^\*|(?<!\\)\*\*/.test(source),
    'this is a glob. Write a regular expression, such as ^/docs/ or \\.html$.',
  )
  .pipe(patternSchema);
const patterns = z.array(pattern).max(MAX_PATTERNS).default([]);

/** How hard a batch, crawl or map may press. */
export const pacingSchema = z.strictObject({
  concurrency: z
    .int()
    .min(1)
    .max(MAX_CONCURRENCY)
    .default(DEFAULT_CONCURRENCY)
    .describe('How many pages are worked on at once, over all hosts.'),
  delayMs: z
    .number()
    .min(0)
    .max(MAX_DELAY_MS)
    .optional()
    .describe('The least time between two requests to one host. The default, 500, is two a second.'),
});

/** Which URLs belong to a crawl. */
export const crawlOptionsSchema = z.strictObject({
  maxPages: maxPages.default(DEFAULT_MAX_PAGES).describe('The most pages to return, failed ones included.'),
  depth: z
    .int()
    .min(0)
    .optional()
    .describe('How many links away from the start to go. 0 is the start page alone. No limit by default.'),
  includePatterns: patterns.describe(
    'Regular expressions. If there are any, a URL or its path and query must match one.',
  ),
  excludePatterns: patterns.describe(
    'Regular expressions. A URL that matches one is skipped, even if included.',
  ),
  subdomains: z.boolean().default(false).describe("Also crawl the subdomains of the start page's host."),
  sitemap: z
    .enum(['on', 'off', 'only'])
    .optional()
    .describe(
      'Whether sitemaps are a source of URLs, or the only one. On, unless depth or nextSelector is given.',
    ),
  nextSelector: selectorSchema
    .optional()
    .describe('Crawl a list: follow only the link that this CSS selector finds on each page.'),
  hashRoutes: z.boolean().default(false).describe('Treat #/path and #!path as pages of their own.'),
});

export const mapOptionsSchema = crawlOptionsSchema.extend({
  maxPages: maxPages.default(DEFAULT_MAX_MAPPED_PAGES).describe('The most URLs to list.'),
});

export type PacingOptions = z.output<typeof pacingSchema>;
export type CrawlOptions = z.output<typeof crawlOptionsSchema>;
