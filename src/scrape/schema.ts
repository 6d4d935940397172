import { z } from 'zod';
import {
  blockSchema,
  pdfSchema,
  responsesSchema,
  screenshotSchema,
  scrollSchema,
} from '../browser/schema.js';
import { CONTENT_FORMATS, checkSelector } from '../content/index.js';
import { messageOf } from '../core/index.js';
import { type ExtractSpec, extractSchema, isModelSpec, type ModelSpec } from '../extract/schema.js';
import { actionsSchema } from '../flow/schema.js';
import type { JsonSchema } from '../model/schema.js';
import { accessShape } from '../net/schema.js';

const MAX_TIMEOUT_MS = 3_600_000;
const MAX_SELECTORS = 100;

/** The formats that only a browser can make. Each has an option of the same name. */
export const CAPTURE_FORMATS = ['screenshot', 'pdf', 'responses'] as const;

const BROWSER_OPTIONS = ['waitFor', 'actions', 'scroll', ...CAPTURE_FORMATS] as const;

export const selectorSchema = z.string().superRefine((selector, context) => {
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

const uncheckedSchema = z.strictObject({
  ...contentShape,
  formats: z
    .array(z.enum([...CONTENT_FORMATS, ...CAPTURE_FORMATS]))
    .default(['markdown'])
    .describe('What to return.'),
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
  ...accessShape,
  maxAgeMs: z
    .int()
    .min(0)
    .optional()
    .describe('Use the cache, and take a response up to this old without asking the site.'),
  robots: z
    .boolean()
    .optional()
    .describe(
      'Whether to obey robots.txt. By default, URLs that a crawl finds obey it, and URLs that you name do not.',
    ),
  waitFor: z.string().trim().min(1).max(2000).optional().describe('A selector to wait for, in the browser.'),
  actions: actionsSchema.optional(),
  scroll: scrollSchema.optional(),
  block: blockSchema.optional(),
  screenshot: screenshotSchema.optional().describe('How to take the `screenshot` format.'),
  pdf: pdfSchema.optional().describe('How to print the `pdf` format.'),
  responses: responsesSchema.optional(),
});

/** Add to it with `safeExtend`, which keeps the checks between options. */
export const scrapeOptionsSchema = uncheckedSchema.superRefine((settings, context) => {
  const needs = [...browserNeedsOf(settings), ...(settings.block ? ['block'] : [])];
  if (settings.engine !== 'http' || needs.length === 0) return;
  const message = `${needs.join(' and ')} cannot be done over plain HTTP. Use "auto" or "browser".`;
  context.addIssue({ code: 'custom', path: ['engine'], message });
});

/** The options and formats in use that only a browser can serve. */
export function browserNeedsOf(settings: ScrapeSettings): string[] {
  return BROWSER_OPTIONS.filter(
    (name) => settings[name] || settings.formats.some((format) => format === name),
  );
}

export function modelSpecOf({ extract }: Pick<ScrapeSettings, 'extract'>): ModelSpec | undefined {
  return extract && isModelSpec(extract) ? extract : undefined;
}

/** What can be done on any thread, which leaves out extraction by a model. */
export function readOptionsOf(settings: Pick<ScrapeSettings, keyof ReadOptions>): ReadOptions {
  const { onlyMainContent, includeTags, excludeTags } = settings;
  const extract = settings.extract && isModelSpec(settings.extract) ? undefined : settings.extract;
  const formats = CONTENT_FORMATS.filter((format) => settings.formats.includes(format));
  return { formats, onlyMainContent, includeTags, excludeTags, extract };
}

export type ConvertOptions = z.input<typeof convertOptionsSchema>;
/** Lets a zod schema in `extract` give `data` its type. */
export type Typed<Data> = { extract?: object & { schema?: z.core.$ZodType<unknown, Data> | JsonSchema } };
export type ScrapeOptions = z.input<typeof scrapeOptionsSchema>;
/** Checked, and with the defaults filled in. */
export type ScrapeSettings = z.output<typeof uncheckedSchema>;
export type ReadOptions = Omit<z.output<z.ZodObject<typeof contentShape>>, 'extract'> & {
  extract?: ExtractSpec;
};
