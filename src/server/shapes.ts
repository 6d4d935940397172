// What the routes answer with, for the OpenAPI document. Where the engine may add fields, a shape is left open.

import { z } from 'zod';
import { FORMATS } from '../content/index.js';
import { CHALLENGE_KINDS, ERROR_CODES } from '../core/index.js';
import { JOB_STATUSES, VARIANTS } from '../store/schema.js';

export const time = z.iso.datetime();

export const idParams = z.object({ id: z.string() });

const values = z.record(z.string(), z.unknown());
const counts = z.record(z.string(), z.int());

export const reasonSchema = z.object({ code: z.string(), message: z.string() });

export const errorSchema = z
  .object({
    code: z.enum(ERROR_CODES),
    message: z.string(),
    retryable: z.boolean(),
    kind: z.enum(CHALLENGE_KINDS).optional().describe('What stood in the way of a `blocked` page.'),
  })
  .meta({ id: 'Error' });

export const refusalSchema = z
  .object({
    error: z.object({
      code: z.enum(ERROR_CODES),
      message: z.string(),
      details: values
        .optional()
        .describe('For `invalid_request`, `problems` lists each fault with its `path`.'),
      requestId: z.string(),
    }),
  })
  .meta({ id: 'Refusal' });

export const usageShape = {
  browserMs: z.number(),
  inputTokens: z.number(),
  outputTokens: z.number(),
  costUsd: z.number(),
};

export const jobSchema = z
  .looseObject({
    id: z.string(),
    client: z.string().describe('Whose job it is.'),
    type: z.string(),
    status: z.enum(JOB_STATUSES),
    name: z.string().nullable(),
    url: z.string().nullable().describe('Where it starts, if it has one start.'),
    priority: z.int(),
    position: z.int().nullable().describe('While it is queued, its place among the queued jobs, from 1.'),
    requester: z.object({
      client: z.string(),
      source: z.string().optional(),
      purpose: z.string().optional(),
      metadata: values.optional(),
    }),
    scraper: z
      .object({ name: z.string(), version: z.string(), variant: z.enum(VARIANTS) })
      .nullable()
      .describe('The scraper that it runs. Each of its results says the same.'),
    scheduleId: z.string().nullable(),
    requestId: z.string().nullable().describe('Of the request that submitted it.'),
    minDelayMs: z.int().describe("The operator's least time between two of its requests to one public host."),
    options: values.describe('With secrets left out.'),
    total: z.int().describe('The results that it has or expects.'),
    completed: z.int().describe('Successes.'),
    failed: z.int(),
    skipped: z.int(),
    summary: z
      .looseObject({ errors: counts, skips: counts, warnings: counts, engines: counts })
      .describe('How many pages there were of each kind.'),
    usage: z.object({ ...usageShape, costUsd: z.number().nullable().describe('Null where it is unknown.') }),
    error: errorSchema.nullable(),
    createdAt: time,
    startedAt: time.nullable(),
    finishedAt: time.nullable(),
  })
  .meta({ id: 'Job' });

const evidenceSchema = z.looseObject({
  found: z.boolean(),
  source: z.enum(['selector', 'markup', 'model']),
  url: z.string(),
  selector: z.string().optional(),
  quote: z.string().optional(),
});

export const pageSchema = z
  .looseObject({
    url: z.string(),
    finalUrl: z.string(),
    statusCode: z.int().nullable(),
    status: z.enum(['ok', 'failed']),
    engine: z.enum(['http', 'browser']),
    ...Object.fromEntries(Object.entries(FORMATS).map(([name, { shape }]) => [name, shape.optional()])),
    screenshot: z.string().optional().describe('In base64.'),
    pdf: z.string().optional().describe('In base64.'),
    responses: z.array(values).optional(),
    data: z.unknown().optional().describe('What `extract` asked for.'),
    evidence: z.record(z.string(), evidenceSchema).optional().describe('By JSON Pointer into `data`.'),
    usage: z
      .object({ inputTokens: z.number(), outputTokens: z.number(), costUsd: z.number().nullable() })
      .optional()
      .describe('If a model had a part in it. The cost is null where it is unknown.'),
    mendedRecipe: values.optional(),
    nextPageUrl: z.string().optional(),
    redirects: z.array(z.string()).optional(),
    cache: z.object({ ageMs: z.number(), revalidated: z.boolean() }).optional(),
    metadata: values,
    warnings: z.array(reasonSchema),
    error: errorSchema.optional().describe('Only when it failed.'),
    fetchedAt: time,
    durationMs: z.number(),
  })
  .meta({ id: 'Page', description: 'Only the formats asked for are present.' });

const mapEntrySchema = z
  .object({ url: z.string(), title: z.string().nullable(), description: z.string().nullable() })
  .meta({ id: 'MapEntry' });

const runSchema = z
  .looseObject({
    url: z.string(),
    row: z.int().optional(),
    status: z.enum(['completed', 'failed']),
    data: values,
    finalUrl: z.string(),
    stepsExecuted: z.int(),
    warnings: z.array(reasonSchema),
    artifacts: z
      .array(z.object({ kind: z.string(), name: z.string(), size: z.int(), path: z.string() }))
      .optional()
      .describe('`path` is the route that serves the file.'),
    error: errorSchema.optional(),
    diagnostics: values.optional(),
    usage: values.optional().describe('Tokens and cost, if a model was asked.'),
  })
  .meta({ id: 'FlowRun' });

export const resultSchema: z.ZodType = z
  .union([pageSchema, mapEntrySchema, runSchema, values])
  .describe("What one item gave, which depends on the job's type.");
