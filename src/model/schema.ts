import { z } from 'zod';
import { GannetError, isRecord } from '../core/index.js';
import { plainSchemaOf } from './json-schema/library-schema.js';
import type { JsonSchema } from './json-schema/nodes.js';
import { ReplySchema } from './json-schema/reply-schema.js';

export type { JsonSchema };

/** `costUsd` is null if the price of any call is unknown. */
export type Usage = { inputTokens: number; outputTokens: number; costUsd: number | null };

const priceSchema = z.strictObject({
  input: z.number().min(0).describe('US dollars for a million input tokens.'),
  output: z.number().min(0).describe('US dollars for a million output tokens.'),
});

const nameSchema = z.string().trim().min(1).max(200);

/** The operator's choice of model. No request can set any of it. */
export const modelOptionsSchema = z.strictObject({
  url: z
    .url({ protocol: /^https?$/, error: 'give the base URL of the API, such as http://localhost:11434/v1.' })
    .describe('The base URL of an OpenAI-compatible API.'),
  model: nameSchema.describe('The model to use unless a request picks another.'),
  key: z
    .string()
    .trim()
    .regex(/^[!-~]*$/, 'a key has no spaces or accents. Copy it again.')
    .optional(),
  allowedModels: z.array(nameSchema).default([]).describe('The other models that a request may pick.'),
  prices: z
    .record(nameSchema, priceSchema)
    .default({})
    .describe('By model. Used where the provider reports no cost.'),
  contextTokens: z.int().min(1000).default(32_000).describe('Longer input is split to fit.'),
  maxOutputTokens: z.int().min(16).optional().describe("By default, the provider's own limit."),
  concurrency: z.int().min(1).max(256).default(8).describe('The calls under way at once.'),
});

export const budgetSchema = z
  .strictObject({
    costUsd: z.number().positive().optional().describe("Needs the provider's cost, or a price."),
    tokens: z.int().positive().optional().describe('Input and output together.'),
    calls: z.int().positive().optional(),
  })
  .describe('No model call starts once one of these is spent.');

/** A user's JSON Schema. In the library it may be a zod schema, which comes out as JSON Schema. */
export const jsonSchemaSchema = z.preprocess(
  (input: JsonSchema | z.core.$ZodType, context) => reporting(context, () => plainSchemaOf(input)),
  z.record(z.string(), z.unknown()).superRefine((schema, context) => {
    reporting(context, () => ReplySchema.of(schema));
  }),
);

function reporting<T>(context: z.core.$RefinementCtx, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof GannetError)) throw error;
    const path = isRecord(error.details) && Array.isArray(error.details.path) ? error.details.path : [];
    context.addIssue({ code: 'custom', message: error.message, path });
    return z.NEVER;
  }
}

export type ModelOptions = z.input<typeof modelOptionsSchema>;
export type ModelSettings = z.output<typeof modelOptionsSchema>;
export type Price = z.output<typeof priceSchema>;
export type Budget = z.output<typeof budgetSchema>;
