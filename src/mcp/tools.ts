import { z } from 'zod';
import { screenshotSchema } from '../browser/schema.js';
import { CONTENT_FORMATS } from '../content/index.js';
import { GannetError } from '../core/index.js';
import { fieldsSpecSchema, PRESET_NAMES, promptSchema } from '../extract/schema.js';
import { loadRequestSchemas } from '../jobs/index.js';
import { mapRequestSchema, scrapeRequestSchema } from '../jobs/schema.js';
import { reviewsRequestSchema } from '../reviews/schema.js';
import { readingShape } from './call.js';
import { DEFAULT_CRAWLED_PAGES, DEFAULT_MAPPED_PAGES, DEFAULT_REVIEWS } from './limits.js';
import { cursorSchema } from './paging.js';
import { STEP_GUIDE } from './step-guide.js';
import { defineTool, type Tool } from './tool.js';

const { discoverRequestSchema, flowRequestSchema } = await loadRequestSchemas();

/** Stands for an input whose whole schema is too long to list. The engine checks it. */
const outline = z.record(z.string(), z.unknown());

const page = scrapeRequestSchema.shape;
const jobId = z.string().min(1).max(200);
const { fullPage, selector } = screenshotSchema.shape;
const { url, maxPages, depth, includePatterns, excludePatterns, subdomains } = mapRequestSchema.shape;
const siteShape = { url, depth, includePatterns, excludePatterns, subdomains };

const scrape = defineTool({
  name: 'scrape',
  description: 'Read one web page or PDF as Markdown or other formats, or take a screenshot of it.',
  scopes: ['submit'],
  input: {
    url: page.url,
    formats: z.array(z.enum([...CONTENT_FORMATS, 'screenshot'])).default(['markdown']),
    onlyMainContent: page.onlyMainContent,
    includeTags: page.includeTags,
    excludeTags: page.excludeTags,
    engine: page.engine,
    waitFor: page.waitFor,
    actions: z.array(outline).optional().describe('Steps to run before the page is read, as in run_flow.'),
    screenshot: z.strictObject({ fullPage, selector }).optional(),
    timeoutMs: page.timeoutMs,
    maxAgeMs: page.maxAgeMs,
    maxChars: readingShape.maxChars,
  },
  run: ({ maxChars, ...request }, call) => call.work('scrape', request, { maxChars }),
});

const map = defineTool({
  name: 'map',
  description: "List a site's URLs with their titles, from its sitemaps and links.",
  annotations: { readOnlyHint: true },
  scopes: ['submit', 'read'],
  input: {
    ...siteShape,
    maxPages: maxPages.unwrap().default(DEFAULT_MAPPED_PAGES).describe('The most URLs to list.'),
    ...readingShape,
  },
  run: ({ maxChars, waitMs, ...request }, call) => call.work('map', request, { maxChars, waitMs }),
});

const crawl = defineTool({
  name: 'crawl',
  description: 'Read many pages of a site, following its links. It obeys robots.txt.',
  annotations: { readOnlyHint: true },
  scopes: ['submit', 'read'],
  input: {
    ...siteShape,
    maxPages: maxPages.unwrap().default(DEFAULT_CRAWLED_PAGES),
    formats: z
      .array(z.enum(CONTENT_FORMATS))
      .optional()
      .describe('By default markdown, or none with extract.'),
    extract: outline.optional().describe('What to read from each page: fields, preset, schema or prompt.'),
    engine: page.engine,
    ...readingShape,
  },
  run: ({ maxChars, waitMs, ...request }, call) =>
    call.work(
      'crawl',
      { ...request, formats: request.formats ?? (request.extract && []) },
      { maxChars, waitMs },
    ),
});

const extract = defineTool({
  name: 'extract',
  description:
    'Read JSON data from one page. Give one of: preset; fields; or schema and/or prompt, for which Gannet needs a model of its own.',
  annotations: { readOnlyHint: true },
  scopes: ['submit'],
  input: {
    url: page.url,
    preset: z.enum(PRESET_NAMES).optional().describe('Needs no selectors. records is any repeated list.'),
    fields: outline
      .optional()
      .describe('Selectors by name, as in {"link":"a@href","price":{"selector":".price","type":"number"}}.'),
    itemSelector: fieldsSpecSchema.shape.itemSelector,
    schema: outline.optional().describe('The JSON Schema of the data.'),
    prompt: promptSchema.optional().describe('What to read, in plain words.'),
    engine: page.engine,
    waitFor: page.waitFor,
    timeoutMs: page.timeoutMs,
    maxChars: readingShape.maxChars,
  },
  run: ({ url, engine, waitFor, timeoutMs, maxChars, ...spec }, call) => {
    const kinds = [spec.preset, spec.fields, spec.schema ?? spec.prompt].filter(Boolean);
    if (kinds.length !== 1)
      throw new GannetError('invalid_request', 'Give exactly one of: preset; fields; schema and/or prompt.');
    return call.work('scrape', { url, engine, waitFor, timeoutMs, formats: [], extract: spec }, { maxChars });
  },
});

const discover = defineTool({
  name: 'discover',
  description:
    "List a page's fields, buttons and links, each with a selector for run_flow. A draft's instructions and data are run_flow's flow and variables.",
  annotations: { readOnlyHint: true },
  scopes: ['submit'],
  input: {
    ...discoverRequestSchema.pick({
      url: true,
      waitFor: true,
      screenshot: true,
      draft: true,
      timeoutMs: true,
    }).shape,
    maxChars: readingShape.maxChars,
  },
  run: ({ maxChars, ...request }, call) => call.work('discover', request, { maxChars }),
});

const runFlow = defineTool({
  name: 'run_flow',
  description: `Run steps in a fresh browser: sign in, fill and submit forms, turn pages, read data. ${STEP_GUIDE}`,
  scopes: ['submit', 'read'],
  input: {
    flow: outline.describe('{"startUrl":…,"steps":[…]}, or form instructions that discover drafted.'),
    variables: outline.optional().describe('Values for {{placeholders}}. Put passwords here.'),
    uploads: flowRequestSchema.shape.uploads,
    timeoutMs: flowRequestSchema.shape.timeoutMs.describe('For the whole run.'),
    ...readingShape,
  },
  run: ({ maxChars, waitMs, ...request }, call) => call.work('flow', request, { maxChars, waitMs }),
});

const reviews = defineTool({
  name: 'reviews',
  description: 'Collect reviews from Google Maps or a review site.',
  scopes: ['submit', 'read'],
  input: {
    url: z.string(),
    maxReviews: reviewsRequestSchema.shape.maxReviews.unwrap().default(DEFAULT_REVIEWS),
    classify: z.boolean().default(false).describe('Add praise and faults.'),
    onlyNew: z.boolean().optional(),
    omitAuthors: z.boolean().optional(),
    session: z.string().optional().describe('Google shows little without one.'),
    ...readingShape,
  },
  run: ({ maxChars, waitMs, ...request }, call) => call.work('reviews', request, { maxChars, waitMs }),
});

const getJob = defineTool({
  name: 'get_job',
  description: 'Read on in a long answer, or wait for a job that is still running. Nothing is fetched again.',
  annotations: { readOnlyHint: true, openWorldHint: false },
  scopes: ['read'],
  input: { jobId, cursor: cursorSchema, ...readingShape },
  run: ({ jobId, ...reading }, call) => call.read(jobId, reading),
});

const cancelJob = defineTool({
  name: 'cancel_job',
  description: 'Stop a job. Its results so far stay.',
  annotations: { openWorldHint: false },
  scopes: ['submit'],
  input: { jobId },
  run: ({ jobId }, call) => call.cancel(jobId),
});

export const TOOLS: Tool[] = [scrape, map, crawl, extract, discover, runFlow, reviews, getJob, cancelJob];
