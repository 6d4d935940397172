// Firecrawl's requests. An option that Gannet lacks is refused here, or else warned of where it is translated.
import { z } from 'zod';
import { pdfSchema } from '../../browser/schema.js';
import { crawlOptionsSchema } from '../../crawl/schema.js';
import { promptSchema } from '../../extract/schema.js';
import { jsonSchemaSchema } from '../../model/schema.js';
import { headersSchema, sessionNameSchema, viewportSchema } from '../../net/schema.js';
import { scrapeOptionsSchema, selectorSchema } from '../../scrape/schema.js';
import { MAX_BATCH_URLS } from '../limits.js';
import {
  DEFAULT_MAP_LINKS,
  DEFAULT_MAP_TIMEOUT_MS,
  MAX_ACTIONS,
  MAX_ATTRIBUTE_SELECTORS,
  MAX_EXTRACT_URLS,
  MAX_MAP_LINKS,
  MAX_MAP_TIMEOUT_MS,
  MAX_PAUSE_MS,
  MAX_WEBHOOK_METADATA_BYTES,
} from './limits.js';

/** For an option that it would be harmful or misleading to go on without. It may only be switched off. */
function lacking(remedy: string): z.ZodOptional<z.ZodUnknown> {
  return z
    .unknown()
    .refine((value) => !value || Object(value).mode === 'off', `Gannet does not support this. ${remedy}`)
    .optional();
}

const LEAVE_OUT = 'Leave it out.';
const flag = z.boolean().optional();
const label = z.string().max(200).optional();
const pause = z.int().min(0).max(MAX_PAUSE_MS).optional();
const target = z.string().min(1).max(2000);

const pictureShape = {
  fullPage: flag,
  quality: z.int().min(1).max(100).optional(),
  viewport: viewportSchema.optional(),
};

const questionShape = { schema: jsonSchemaSchema.optional(), prompt: promptSchema.optional() };
const ASKS_NOTHING = 'give a schema or a prompt, to say what to read.';

const formatSchema = z.preprocess(
  (format) => (typeof format === 'string' ? { type: format } : format),
  z.discriminatedUnion('type', [
    z.strictObject({ type: z.literal(['markdown', 'html', 'rawHtml', 'links', 'images', 'summary']) }),
    z.strictObject({ type: z.literal('screenshot'), ...pictureShape }),
    z
      .strictObject({ type: z.literal('json'), ...questionShape, checkPromptInjection: lacking(LEAVE_OUT) })
      .refine(({ schema, prompt }) => schema ?? prompt, ASKS_NOTHING),
    z.strictObject({
      type: z.literal('attributes'),
      selectors: z
        .array(z.strictObject({ selector: selectorSchema.max(200), attribute: z.string().min(1).max(60) }))
        .max(MAX_ATTRIBUTE_SELECTORS),
    }),
    z
      .strictObject({
        type: z.literal('changeTracking'),
        modes: z
          .array(z.enum(['git-diff', 'json']))
          .max(2)
          .default([]),
        tag: label,
        ...questionShape,
      })
      .refine(({ modes, schema, prompt }) => !modes.includes('json') || (schema ?? prompt), ASKS_NOTHING),
  ]),
);

const actionSchema = z.discriminatedUnion('type', [
  z
    .strictObject({ type: z.literal('wait'), milliseconds: pause, selector: target.optional() })
    .refine(
      ({ milliseconds, selector }) => (milliseconds === undefined) !== (selector === undefined),
      'give either milliseconds or a selector.',
    ),
  z.strictObject({ type: z.literal('click'), selector: target, all: flag }),
  z.strictObject({ type: z.literal('write'), text: z.string() }),
  z.strictObject({ type: z.literal('press'), key: z.string().min(1) }),
  z.strictObject({
    type: z.literal('scroll'),
    direction: z.enum(['up', 'down']).default('down'),
    selector: target.optional(),
  }),
  z.strictObject({ type: z.literal('screenshot'), ...pictureShape }),
  z.strictObject({ type: z.literal('scrape') }),
  z.strictObject({ type: z.literal('executeJavascript'), script: z.string().min(1) }),
  z.strictObject({
    type: z.literal('pdf'),
    format: pdfSchema.shape.paper.unwrap().default('Letter'),
    landscape: pdfSchema.shape.landscape,
    scale: pdfSchema.shape.scale,
  }),
]);

const locationSchema = z.strictObject({
  country: z
    .string()
    .regex(/^[a-z]{2}(?:-generic)?$/i, 'give a code of two letters, such as "DE".')
    .transform((code) => code.slice(0, 2).toUpperCase())
    .optional(),
  languages: z.array(z.string()).optional(),
});

const commonShape = {
  origin: label,
  integration: label,
  auditMetadata: z.strictObject({ username: label }).optional(),
  threatProtection: lacking(LEAVE_OUT),
  zeroDataRetention: lacking('Results are kept for the retention period.'),
};

const { includeTags, excludeTags, onlyMainContent, timeoutMs } = scrapeOptionsSchema.shape;

const pageSchema = z.strictObject({
  ...commonShape,
  formats: z.array(formatSchema).max(20).prefault(['markdown']),
  onlyMainContent,
  includeTags,
  excludeTags,
  headers: headersSchema.optional(),
  timeout: timeoutMs.unwrap().optional(),
  waitFor: pause,
  actions: z.array(actionSchema).max(MAX_ACTIONS).default([]),
  mobile: flag,
  location: locationSchema.optional(),
  proxy: z.enum(['basic', 'stealth', 'enhanced', 'auto']).optional(),
  profile: z
    .strictObject({
      name: sessionNameSchema,
      saveChanges: z
        .boolean()
        .refine(Boolean, 'Gannet always saves changes. Use a profile that may change.')
        .optional(),
    })
    .optional(),
  maxAge: z.int().min(0).default(0),
  storeInCache: z.boolean().default(true),
  parsers: z.array(z.union([z.string(), z.looseObject({ type: z.string() })])).optional(),
  removeBase64Images: flag,
  skipTlsVerification: flag,
  blockAds: flag,
  fastMode: flag,
  toolDetail: label,
  minAge: lacking('Use maxAge.'),
  lockdown: lacking('A page that is not in the cache would be fetched.'),
  redactPII: lacking(LEAVE_OUT),
  checkPromptInjection: lacking(LEAVE_OUT),
  domainTools: lacking(LEAVE_OUT),
  useMock: lacking(LEAVE_OUT),
});

const WEBHOOK_EVENTS = ['started', 'page', 'completed', 'failed'] as const;

const webhookSchema = z.preprocess(
  (webhook) => (typeof webhook === 'string' ? { url: webhook } : webhook),
  z.strictObject({
    url: z.string(),
    headers: headersSchema.optional(),
    metadata: z
      .record(z.string(), z.unknown())
      .refine(
        (metadata) => JSON.stringify(metadata).length <= MAX_WEBHOOK_METADATA_BYTES,
        `it is over ${MAX_WEBHOOK_METADATA_BYTES / 1000} kB. Keep the rest on your side.`,
      )
      .optional(),
    events: z.array(z.enum(WEBHOOK_EVENTS)).default([...WEBHOOK_EVENTS]),
  }),
);

const jobShape = { webhook: webhookSchema.optional(), maxConcurrency: z.int().min(1).optional() };
const sitemap = z.enum(['skip', 'include', 'only']).default('include');

export const scrapeSchema = pageSchema.extend({ url: z.string() });

export const batchSchema = pageSchema.extend({
  ...jobShape,
  urls: z.array(z.string()).min(1, 'there are none. Give at least one URL.').max(MAX_BATCH_URLS),
  ignoreInvalidURLs: z.boolean().default(true),
  appendToId: lacking('Start another batch.'),
});

export const crawlSchema = z.strictObject({
  ...commonShape,
  ...jobShape,
  url: z.string(),
  scrapeOptions: pageSchema.prefault({}),
  limit: crawlOptionsSchema.shape.maxPages,
  maxDiscoveryDepth: crawlOptionsSchema.shape.depth,
  includePaths: crawlOptionsSchema.shape.includePatterns,
  excludePaths: crawlOptionsSchema.shape.excludePatterns,
  regexOnFullURL: flag,
  sitemap,
  crawlEntireDomain: flag,
  allowSubdomains: flag,
  allowExternalLinks: flag,
  ignoreQueryParameters: flag,
  deduplicateSimilarURLs: flag,
  ignoreRobotsTxt: flag,
  robotsUserAgent: label,
  delay: z.number().min(0).max(3600).optional(),
  prompt: lacking('Give includePaths and excludePaths.'),
});

export const mapSchema = z.strictObject({
  ...commonShape,
  url: z.string(),
  search: z.string().max(500).optional(),
  sitemap,
  includeSubdomains: z.boolean().default(true),
  ignoreQueryParameters: z.boolean().default(true),
  limit: z.int().min(1).max(MAX_MAP_LINKS).default(DEFAULT_MAP_LINKS),
  timeout: z.int().min(1).max(MAX_MAP_TIMEOUT_MS).default(DEFAULT_MAP_TIMEOUT_MS),
  location: locationSchema.optional(),
});

const NAME_PAGES = 'Name the pages in urls.';

export const extractSchema = z
  .strictObject({
    ...commonShape,
    ...questionShape,
    urls: z.array(z.string()).min(1, `there are none. ${NAME_PAGES}`).max(MAX_EXTRACT_URLS),
    systemPrompt: promptSchema.optional(),
    scrapeOptions: pageSchema.prefault({}),
    showSources: flag,
    ignoreInvalidURLs: z.boolean().default(true),
    includeSubdomains: flag,
    allowExternalLinks: flag,
    enableWebSearch: lacking(NAME_PAGES),
    agent: lacking('Use actions in scrapeOptions, or /v1/research.'),
    webhook: lacking('Poll the status of the extract.'),
  })
  .refine(({ schema, prompt }) => schema ?? prompt, ASKS_NOTHING);

const count = z.coerce.number().int().min(0).max(1e9);

/** `after` is what our own `next` uses, since it stays cheap however far a reader has come. */
export const pagingSchema = z.strictObject({
  after: count.default(0),
  skip: count.default(0),
  limit: count.min(1).optional(),
});

export type Format = z.output<typeof formatSchema>;
export type Action = z.output<typeof actionSchema>;
export type PageOptions = z.output<typeof pageSchema>;
export type BatchBody = z.output<typeof batchSchema>;
export type CrawlBody = z.output<typeof crawlSchema>;
export type MapBody = z.output<typeof mapSchema>;
export type ExtractBody = z.output<typeof extractSchema>;
export type Paging = z.output<typeof pagingSchema>;
