import { z } from 'zod';
import { pacingSchema } from '../../crawl/schema.js';
import type { Watching } from '../../jobs/index.js';
import { jobLabelShape } from '../../jobs/schema.js';
import { budgetSchema } from '../../model/schema.js';
import { accessShape } from '../../net/schema.js';
import { scrapeOptionsSchema } from '../../scrape/schema.js';
import { classifyOptionsSchema } from '../classify/schema.js';
import {
  DEFAULT_MAX_PAGES,
  DEFAULT_MAX_REVIEWS,
  DEFAULT_TIMEOUT_MS,
  MAX_LISTINGS,
  MAX_PAGES,
  MAX_REVIEWS,
  MAX_TIMEOUT_MS,
} from './limits.js';

export * from './records.js';

const fileSchema = z
  .strictObject({
    name: z.string().min(1).max(1000).describe('Such as "reviews.csv".'),
    text: z.string().optional(),
    base64: z.base64('give the bytes in base64.').optional().describe('In place of `text`: its bytes.'),
    savedAt: z.iso.datetime().optional().describe('What "3 days ago" counts back from. By default, now.'),
  })
  .refine(({ text, base64 }) => (text === undefined) !== (base64 === undefined), 'give `text` or `base64`.');

/** The options that only a live site can use. */
export const siteShape = {
  source: z
    .enum(['auto', 'google_maps', 'page'])
    .optional()
    .describe(
      'A Google Maps listing, or a page with schema.org reviews. By default, the URL and the page tell.',
    ),
  maxPages: z
    .int()
    .min(1)
    .max(MAX_PAGES)
    .optional()
    .describe(`The most pages of reviews to follow. By default, ${DEFAULT_MAX_PAGES}.`),
  engine: scrapeOptionsSchema.shape.engine
    .unwrap()
    .optional()
    .describe('For pages. Google Maps needs the browser.'),
  robots: scrapeOptionsSchema.shape.robots,
  delayMs: pacingSchema.shape.delayMs,
  ...accessShape,
};

const reviewsOptionsSchema = z.strictObject({
  classify: z
    .union([z.boolean(), classifyOptionsSchema.omit({ language: true })])
    .default(true)
    .describe('Cut each review into classified `spans`, from which issues arise. It may hold options.'),
  onlyNew: z
    .boolean()
    .default(false)
    .describe('Give only new and edited reviews, and stop at the stored ones where the newest come first.'),
  omitAuthors: z
    .boolean()
    .default(false)
    .describe("Leave authors' names and profiles out of the result and of all that is stored."),
  maxReviews: z
    .int()
    .min(1)
    .max(MAX_REVIEWS)
    .optional()
    .describe(`By default, ${DEFAULT_MAX_REVIEWS} from a site and ${MAX_REVIEWS} from a file.`),
  language: z
    .string()
    .regex(/^[a-z]{2,3}(?:-[a-z\d]{2,8}){0,2}$/i, 'give a language tag, such as "de" or "en-US".')
    .optional()
    .describe("The language in which Google shows the listing, and in which a file's dates are written."),
  businessId: z
    .string()
    .trim()
    .min(1)
    .max(255)
    .optional()
    .describe('What to store the reviews under. By default, an id made from the listing or the file.'),
  businessName: z.string().trim().min(1).max(255).optional().describe('In place of the name that is found.'),
  timeoutMs: z
    .int()
    .min(1)
    .max(MAX_TIMEOUT_MS)
    .default(DEFAULT_TIMEOUT_MS)
    .describe('For reading one listing. What has been read by then is the result.'),
  budget: budgetSchema.optional(),
  ...siteShape,
});

export const reviewsRequestSchema = reviewsOptionsSchema.extend({
  url: z.string().optional().describe('A Google Maps listing, or a page with schema.org reviews.'),
  urls: z
    .array(z.string())
    .min(1)
    .max(MAX_LISTINGS)
    .optional()
    .describe('Several, each with a result of its own.'),
  file: fileSchema.optional().describe('A saved page, or an export as CSV, TSV, JSON, JSON Lines or .xlsx.'),
  ...jobLabelShape,
});

export type ReviewsOptions = z.input<typeof reviewsOptionsSchema> & Watching;
export type ReviewsSettings = z.output<typeof reviewsOptionsSchema>;
export type ReviewsRequest = z.input<typeof reviewsRequestSchema>;
export type ReviewsFile = z.output<typeof fileSchema>;
