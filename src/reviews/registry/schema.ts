import { z } from 'zod';
import { flag, label } from '../records/fields.js';
import { spanCreateSchema } from '../records/schema.js';
import { causalChainSchema, causalLayerSchema, domainCodeSchema, profileSchema } from '../taxonomy/schema.js';

const MAX_CODES = 20;

export const codesFilterSchema = z.strictObject({
  tier: z.coerce
    .number<number>()
    .int()
    .min(1)
    .max(3)
    .default(3)
    .describe('How far down to go: 1 for domains, 2 for categories, 3 for subcodes.'),
  domain: domainCodeSchema.optional(),
  include_causal: flag.default(false),
});

export const causesFilterSchema = z.strictObject({ layer: causalLayerSchema.optional() });

export const validationRequestSchema = z.strictObject({
  primary_code: label,
  secondary_codes: z.array(label).max(MAX_CODES).optional(),
  profile: profileSchema.optional(),
  causal_chain: causalChainSchema.optional(),
});

export const usnSchema = z.strictObject({ usn: label.describe('Such as URT:S:J1.03:-2:22TC.ES.N.') });

export const notatedSchema = spanCreateSchema
  .pick({
    profile: true,
    primary_code: true,
    secondary_codes: true,
    valence: true,
    intensity: true,
    specificity: true,
    actionability: true,
    temporal: true,
    evidence: true,
    comparative: true,
    causal_chain: true,
  })
  .extend({
    causal_codes: z.array(label).max(MAX_CODES).optional().describe('Allows several causes in one layer.'),
  });

/** A whole span may be given, as the API serves it. */
export const formatRequestSchema = z.object({
  ...notatedSchema.shape,
  causal_chain: z.object(causalChainSchema.shape).optional(),
});

const described = { name: z.string(), definition: z.string() };

export const subcodeSchema = z
  .object({
    subcode: z.string(),
    category_code: z.string(),
    domain_code: domainCodeSchema,
    ...described,
    positive_example: z.string(),
    negative_example: z.string(),
    dont_confuse_with: z.string().optional(),
    dont_confuse_reason: z.string().optional(),
  })
  .meta({ id: 'UrtSubcode' });

export const categorySchema = z
  .object({
    category_code: z.string(),
    domain_code: domainCodeSchema,
    ...described,
    subcodes: z.array(subcodeSchema).optional(),
  })
  .meta({ id: 'UrtCategory' });

export const domainSchema = z
  .object({
    domain_code: domainCodeSchema,
    name: z.string(),
    description: z.string(),
    core_question: z.string(),
    default_owner: z.string(),
    categories: z.array(categorySchema).optional(),
  })
  .meta({ id: 'UrtDomain' });

export const causalCodeSchema = z
  .object({ causal_code: z.string(), layer: causalLayerSchema, layer_prefix: z.string(), ...described })
  .meta({ id: 'UrtCausalCode' });

export const codeRegistrySchema = z.object({
  version: z.string(),
  domains: z.array(domainSchema),
  causal_codes: z.array(causalCodeSchema).optional(),
});

const findings = z.array(z.object({ code: z.string(), field: z.string(), message: z.string() }));

export const validationResultSchema = z.object({
  valid: z.boolean(),
  errors: findings,
  warnings: findings,
  normalized: z
    .object({ primary_code: z.string(), primary_tier: z.int(), secondary_codes: z.array(z.string()) })
    .optional(),
});

export type CodesFilter = z.input<typeof codesFilterSchema>;
export type CausesFilter = z.input<typeof causesFilterSchema>;
export type CodeRegistry = z.output<typeof codeRegistrySchema>;
export type Notated = z.input<typeof notatedSchema>;
