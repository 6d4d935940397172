import { z } from 'zod';
import { DAY_MS } from '../core/index.js';
import { viewportSchema } from '../net/schema.js';
import { MAX_PATTERNS } from './limits.js';

export const poolOptionsSchema = z.strictObject({
  size: z.int().min(1).max(64).default(2).describe('The most browsers that take work at once.'),
  tabsPerBrowser: z.int().min(1).max(64).default(4).describe('Pages that one browser works on at once.'),
  retireAfterPages: z.int().min(1).default(250).describe('Replace a browser after this many pages.'),
  retireAfterMs: z.int().min(1).max(DAY_MS).default(1_800_000).describe('Replace a browser at this age.'),
  maxQueueSize: z.int().min(0).default(100).describe('Pages that may wait for a tab. Any more fail at once.'),
  queueTimeoutMs: z.int().min(1).max(DAY_MS).default(60_000).describe('How long a page may wait for a tab.'),
});

const selectorSchema = z.string().trim().min(1).max(2000);

export const screenshotSchema = z
  .strictObject({
    fullPage: z.boolean().default(false).describe('Capture the whole page, not only the viewport.'),
    selector: selectorSchema.optional().describe('Capture only the first element that matches.'),
    type: z.enum(['png', 'jpeg']).default('png').describe('The image format.'),
    quality: z.int().min(1).max(100).optional().describe('For JPEG; 80 by default.'),
    viewport: viewportSchema.optional().describe('The size of the window; 1280 by 800 by default.'),
  })
  .refine(({ type, quality }) => type === 'jpeg' || quality === undefined, {
    path: ['quality'],
    error: 'only JPEG has a quality. Add type "jpeg".',
  })
  .refine(({ fullPage, selector }) => !(fullPage && selector), 'give fullPage or selector, not both.');

const lengthSchema = z
  .string()
  .regex(/^(?:0|\d{1,4}(?:\.\d+)?(?:px|in|cm|mm))$/, 'give a length in px, in, cm or mm, such as "10mm".');

export const pdfSchema = z.strictObject({
  paper: z
    .enum(['A0', 'A1', 'A2', 'A3', 'A4', 'A5', 'A6', 'Letter', 'Legal', 'Tabloid', 'Ledger'])
    .default('A4')
    .describe('The paper size.'),
  landscape: z.boolean().default(false).describe('Turn the paper on its side.'),
  margins: z
    .union([
      lengthSchema,
      z
        .strictObject({ top: lengthSchema, right: lengthSchema, bottom: lengthSchema, left: lengthSchema })
        .partial(),
    ])
    .default('10mm')
    .describe('One length for every side, such as "10mm", or one for each.'),
  scale: z.number().min(0.1).max(2).default(1).describe('Shrinks or enlarges the content.'),
  background: z.boolean().default(true).describe('Print background colours and images.'),
});

export const scrollLimitsSchema = z.strictObject({
  maxScreens: z.int().min(1).max(100_000).default(1000).describe('Stop after scrolling this many screens.'),
  maxMs: z.int().min(1).max(DAY_MS).default(20_000).describe('Stop after scrolling for this long.'),
});

export const scrollSchema = z
  .union([z.boolean(), scrollLimitsSchema])
  .describe('Scroll to the end, collecting infinite and virtualised lists.');

const urlPatternsSchema = z.array(z.string().trim().min(1).max(2000)).max(MAX_PATTERNS);

export const blockSchema = urlPatternsSchema.describe(
  'The browser does not request URLs that contain one of these. * stands for any text.',
);

export const responsesSchema = urlPatternsSchema.describe(
  "Keep the page's JSON calls whose URLs contain one of these; all of them if empty. * stands for any text.",
);

export const capturedResponseSchema = z.object({
  url: z.string(),
  method: z.string(),
  statusCode: z.int(),
  body: z.unknown(),
});

export type PoolOptions = z.input<typeof poolOptionsSchema>;
export type ScreenshotOptions = z.output<typeof screenshotSchema>;
export type PdfOptions = z.output<typeof pdfSchema>;
export type ScrollLimits = z.output<typeof scrollLimitsSchema>;
export type CapturedResponse = z.output<typeof capturedResponseSchema>;
