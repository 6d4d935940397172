import { z } from 'zod';
import { crawlOptionsSchema, mapOptionsSchema, pacingSchema } from '../crawl/schema.js';
import { promptSchema } from '../extract/schema.js';
import { budgetSchema } from '../model/schema.js';
import { accessShape } from '../net/schema.js';
import { scrapeOptionsSchema } from '../scrape/schema.js';
import { JOB_STATUSES, LOG_LEVELS, TASK_STATUSES } from '../store/schema.js';
import { STREAM_FORMATS } from './export/schema.js';
import {
  DEFAULT_LINK_MS,
  MAX_BATCH_URLS,
  MAX_JOBS_LISTED,
  MAX_LINK_MS,
  MAX_REQUESTER_METADATA_BYTES,
} from './limits.js';
import { uploadsSchema } from './requests/uploads.js';
import { webhookSchema } from './webhooks/schema.js';

export * from './schedules/schema.js';
export * from './scrapers/schema.js';
export * from './stats/schema.js';
export * from './webhooks/schema.js';

const label = z.string().max(200).optional();

/** What a job of any type takes beside its own request. */
export const submissionShape = {
  requester: z
    .strictObject({
      client: label.describe("For whom it is done. By default, the key's client. It is only a label."),
      source: label.describe('The system that asks.'),
      purpose: label,
      metadata: z
        .record(z.string(), z.unknown())
        .refine(
          (metadata) => JSON.stringify(metadata).length <= MAX_REQUESTER_METADATA_BYTES,
          `it is over ${MAX_REQUESTER_METADATA_BYTES / 1000} kB. Keep the rest on your side.`,
        )
        .optional(),
    })
    .optional()
    .describe('Who asks and why. It is kept with the job.'),
  webhook: webhookSchema.optional().describe('Where to tell of this job.'),
};

export const jobLabelShape = {
  name: z.string().max(200).optional().describe('A label to find the job by.'),
  priority: z
    .literal([0, 1, 2])
    .default(0)
    .describe("Normal, high or urgent. Each step doubles a job's share of a worker."),
};

const jobShape = { ...jobLabelShape, ...pacingSchema.shape };

export const modelJobShape = {
  learn: z
    .boolean()
    .optional()
    .describe(
      "With a schema in `extract`, learn each template from the model's first answers. On by default.",
    ),
  budget: budgetSchema.optional(),
};

const idempotent = z
  .boolean()
  .optional()
  .describe('Running the `actions` twice is harmless, so a crash may repeat them.');

const url = z.string().describe('Where to start.');

export const scrapeRequestSchema = scrapeOptionsSchema.safeExtend({
  url: z.string().describe('The page.'),
  uploads: uploadsSchema.optional(),
  idempotent,
  ...jobLabelShape,
});

export const crawlRequestSchema = scrapeOptionsSchema.safeExtend({
  url,
  idempotent,
  ...crawlOptionsSchema.shape,
  keepPrompt: promptSchema
    .optional()
    .describe('Which pages to keep, in plain words. The links of the others are still followed.'),
  ...modelJobShape,
  ...jobShape,
});

const { engine, timeoutMs, maxAgeMs, robots } = scrapeOptionsSchema.shape;

export const mapRequestSchema = z.strictObject({
  url,
  engine,
  timeoutMs,
  ...accessShape,
  maxAgeMs,
  robots,
  ...mapOptionsSchema.shape,
  ...jobShape,
});

const batchEntrySchema = z.union([
  z.string(),
  z.strictObject({
    url: z.string(),
    actions: scrapeOptionsSchema.shape.actions,
    error: z
      .string()
      .optional()
      .describe('Why this entry of a list could not be read. It becomes a failed item.'),
  }),
]);

export const batchRequestSchema = scrapeOptionsSchema.safeExtend({
  urls: z
    .array(batchEntrySchema)
    .min(1, 'there are none. Give at least one URL.')
    .max(MAX_BATCH_URLS, `a batch takes ${MAX_BATCH_URLS} URLs. Split the list.`)
    .describe('The pages to scrape. One that is not a URL is a failed item.'),
  idempotent,
  ...modelJobShape,
  ...jobShape,
});

const TIME = 'give a day such as 2026-01-31, or a time such as 2026-01-31T09:00:00Z.';
const time = z
  .string()
  .refine(
    (text) =>
      z.regexes.date.test(text.slice(0, 10)) &&
      /^.{10}(?:$|T.+(?:Z|[+-]\d\d:\d\d)$)/.test(text) &&
      Date.parse(text) >= 0,
    TIME,
  );

const sought = z.string().max(2000).optional();

export const jobFilterSchema = z.strictObject({
  status: z.enum(JOB_STATUSES).optional(),
  type: z.string().optional(),
  client: z.string().optional().describe("Only this client's jobs."),
  scraper: z.string().optional().describe('The name of the scraper that it ran.'),
  scraperVersion: z.string().optional(),
  scheduleId: z.string().optional(),
  url: sought.describe('Text that the start URL contains.'),
  search: sought.describe('Text that its name, start URL or id contains.'),
  errorCode: sought.describe('It failed with this code, or has items that did.'),
  from: time.optional().describe('Made on or after this day of UTC, or this time.'),
  to: time.optional().describe('Made on or before it.'),
  before: z.string().optional().describe("For the next page of the list, the id of this page's last job."),
  limit: z.int().min(1).max(MAX_JOBS_LISTED).default(20),
});

const after = z.int().min(0).default(0).describe('Start after the entry with this `seq`.');

const order = z.enum(['oldest', 'newest']).optional().describe('Which come first. By default, the oldest.');
const itemSearch = {
  url: sought.describe("Text that the item's URL contains."),
  code: sought.describe('The code of why it failed or was skipped.'),
};

export const resultFilterSchema = z.strictObject({
  status: z.enum(['ok', 'failed']).optional(),
  ...itemSearch,
  order,
});
export const itemFilterSchema = z.strictObject({
  status: z.enum(TASK_STATUSES).optional(),
  ...itemSearch,
  after,
});
export const logFilterSchema = z.strictObject({
  level: z.enum(LOG_LEVELS).optional().describe('This level, and those that are graver.'),
  category: sought.describe('Such as `job`, `page`, `step`, `sitemap` or `worker`.'),
  search: sought.describe("Text in the message, or in a field's value."),
  row: z.int().min(1).optional().describe('Only the steps of this row of a flow.'),
  order,
  after,
});
export const entryFilterSchema = z.strictObject({ after });

export const pruneOptionsSchema = z.strictObject({
  olderThanDays: z.number().min(0).optional().describe('By default, the retention period.'),
});

export type Submission = z.input<z.ZodObject<typeof submissionShape>>;
export type ScrapeRequest = z.input<typeof scrapeRequestSchema>;
export type CrawlRequest = z.input<typeof crawlRequestSchema>;
export type MapRequest = z.input<typeof mapRequestSchema>;
export type BatchRequest = z.input<typeof batchRequestSchema>;
export type JobFilter = z.input<typeof jobFilterSchema>;
export type ResultFilter = z.input<typeof resultFilterSchema>;
export type ItemFilter = z.input<typeof itemFilterSchema>;
export type LogFilter = z.input<typeof logFilterSchema>;
export type EntryFilter = z.input<typeof entryFilterSchema>;
export type PruneOptions = z.input<typeof pruneOptionsSchema>;

export const bucketExportOptionsSchema = z.strictObject({
  format: z.enum(STREAM_FORMATS).default('jsonl').describe('`zip` holds Markdown files.'),
  expiresInMs: z
    .int()
    .min(1000)
    .max(MAX_LINK_MS)
    .default(DEFAULT_LINK_MS)
    .describe('How long the link works: a day by default, and a week at most.'),
});

export type BucketExportOptions = z.input<typeof bucketExportOptionsSchema>;
