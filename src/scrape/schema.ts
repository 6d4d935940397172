import { z } from 'zod';
import { checkSelector } from '../content/index.js';
import { CONTENT_FORMATS } from '../content/schema.js';
import { messageOf } from '../core/index.js';
import { extractSchema } from '../extract/schema.js';
import { headersSchema } from '../net/schema.js';

const MAX_TIMEOUT_MS = 3_600_000;
const MAX_SELECTORS = 100;

const selectorSchema = z.string().superRefine((selector, context) => {
  try {
    checkSelector(selector);
  } catch (error) {
    context.addIssue({ code: 'custom', message: messageOf(error) });
  }
});

const contentShape = {
  formats: z.array(z.enum(CONTENT_FORMATS)).default(['markdown']).describe('What to return.'),
  onlyMainContent: z.boolean().default(true).describe('Leave out menus, footers and the like.'),
  includeTags: z
    .array(selectorSchema)
    .max(MAX_SELECTORS)
    .optional()
    .describe('CSS selectors of the only parts to keep.'),
  excludeTags: z
    .array(selectorSchema)
    .max(MAX_SELECTORS)
    .optional()
    .describe('CSS selectors of parts to leave out.'),
  extract: extractSchema.optional().describe('What to read from the page as `data`.'),
};

export const convertOptionsSchema = z.strictObject({
  ...contentShape,
  url: z
    .url('give an absolute URL, such as https://example.com/page.')
    .optional()
    .describe('Where the page came from; links are resolved against it.'),
  contentType: z.string().optional().describe('The Content-Type that it was served with, if known.'),
});

/** Add to it with `safeExtend`, which keeps the checks between options. */
export const scrapeOptionsSchema = z.strictObject({
  ...contentShape,
  engine: z
    .enum(['auto', 'http', 'browser'])
    .default('auto')
    .describe('`auto` tries HTTP, and the browser if the content needs scripts.'),
  timeoutMs: z
    .int()
    .min(1)
    .max(MAX_TIMEOUT_MS)
    .default(30_000)
    .describe('For one page, with all its retries.'),
  headers: headersSchema.optional().describe("Sent to the URL's own origin."),
  maxAgeMs: z
    .int()
    .min(0)
    .optional()
    .describe('Use the cache, and take a response up to this old without asking the site.'),
});

export type ConvertOptions = z.input<typeof convertOptionsSchema>;
export type ScrapeOptions = z.input<typeof scrapeOptionsSchema>;
/** Checked, and with the defaults filled in. */
export type ScrapeSettings = z.output<typeof scrapeOptionsSchema>;
export type ReadOptions = z.output<z.ZodObject<typeof contentShape>>;
