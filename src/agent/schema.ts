import { z } from 'zod';
import { crawlOptionsSchema, pacingSchema } from '../crawl/schema.js';
import { budgetSchema, jsonSchemaSchema } from '../model/schema.js';
import { accessShape } from '../net/schema.js';
import { scrapeOptionsSchema } from '../scrape/schema.js';
import {
  DEFAULT_ITERATIONS,
  DEFAULT_RESEARCH_PAGES,
  MAX_HINTS,
  MAX_ITERATIONS,
  MAX_PROMPT_LENGTH,
  MAX_RESEARCH_PAGES,
  MAX_START_URLS,
  MAX_TIMEOUT_MS,
} from './limits.js';

const prompt = z.string().trim().min(1, 'is empty. Say what you want.').max(MAX_PROMPT_LENGTH);

const sharedShape = {
  model: z.string().optional().describe('One of the models that the operator allows.'),
  budget: budgetSchema.optional(),
  timeoutMs: z.int().min(1).max(MAX_TIMEOUT_MS).default(900_000).describe('For the whole work.'),
};

export const generateSchema = z.strictObject({
  url: z.string().describe('The page on which the flow starts.'),
  prompt: prompt.describe('What the flow should do and read.'),
  hints: z
    .array(prompt)
    .max(MAX_HINTS)
    .default([])
    .describe('What you know of the site, such as what to click first.'),
  variables: z
    .record(z.string(), z.unknown())
    .default({})
    .describe('What the flow may type, as {{name}}. The model is told only the names.'),
  maxIterations: z.int().min(1).max(MAX_ITERATIONS).default(DEFAULT_ITERATIONS).describe('Drafts to try.'),
  test: z
    .boolean()
    .default(true)
    .describe('Run each draft, which may submit forms. If false, only check it.'),
  ...accessShape,
  ...sharedShape,
});

const { engine, robots } = scrapeOptionsSchema.shape;
const { includePatterns, excludePatterns, subdomains } = crawlOptionsSchema.shape;

export const researchSchema = z.strictObject({
  urls: z
    .array(z.string())
    .min(1, 'there are none. Give at least one URL.')
    .max(MAX_START_URLS)
    .describe('Where to start. Only links to the sites of these are followed.'),
  schema: jsonSchemaSchema.describe('The JSON Schema to fill.'),
  prompt: prompt.optional().describe('What the research is about.'),
  onlyFound: z.boolean().optional().describe('Take only values that are on a page as such.'),
  maxPages: z
    .int()
    .min(1)
    .max(MAX_RESEARCH_PAGES)
    .default(DEFAULT_RESEARCH_PAGES)
    .describe('The most pages to visit, failed ones included.'),
  includePatterns,
  excludePatterns,
  subdomains,
  engine,
  ...accessShape,
  robots,
  delayMs: pacingSchema.shape.delayMs,
  ...sharedShape,
});

export type GenerateSettings = z.output<typeof generateSchema>;
export type ResearchSettings = z.output<typeof researchSchema>;
