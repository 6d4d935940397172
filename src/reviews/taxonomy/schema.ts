import { z } from 'zod';

export const DOMAIN_CODES = ['O', 'P', 'J', 'E', 'A', 'V', 'R'] as const;
export const CATEGORY_PATTERN = /^[OPJEAVR][1-4]$/;
export const SUBCODE_PATTERN = /^[OPJEAVR][1-4]\.[0-9]{2}$/;
/** A domain, a category or a subcode. */
export const CODE_PATTERN = /^[OPJEAVR]([1-4](\.[0-9]{2})?)?$/;
export const MAX_SECONDARY_CODES = 2;
export const MAX_REFERENCE_CHARACTERS = 255;

export const domainCodeSchema = z.enum(DOMAIN_CODES);
export const profileSchema = z
  .enum(['lite', 'core', 'standard', 'full'])
  .describe('How fine the codes are: domains, categories, subcodes, or subcodes with their causes.');
export const valenceSchema = z
  .enum(['V+', 'V-', 'V0', 'V+-'])
  .describe('Praise, complaint, neutral or mixed.');
export const intensitySchema = z.enum(['I1', 'I2', 'I3']).describe('Mild, moderate or strong.');
export const specificitySchema = z.enum(['S1', 'S2', 'S3']).describe('Vague, some detail, or concrete.');
export const actionabilitySchema = z
  .enum(['A1', 'A2', 'A3'])
  .describe('A feeling only, points to an area, or points to an action.');
export const temporalSchema = z
  .enum(['TC', 'TR', 'TH', 'TF'])
  .describe('This visit, a recent pattern, long-standing, or the future.');
export const evidenceSchema = z.enum(['ES', 'EI', 'EC']).describe('Stated, inferred, or taken from context.');
export const comparativeSchema = z
  .enum(['CR-N', 'CR-B', 'CR-W', 'CR-S'])
  .describe('Against the same business before: no comparison, better, worse or unchanged.');
export const annotationSourceSchema = z.enum(['human', 'llm', 'hybrid', 'rule']);
export const causalLayerSchema = z.enum(['conditions', 'management', 'systemic']);

export const causalChainSchema = z.strictObject({
  condition_code: z
    .string()
    .regex(/^CD-[A-Z]$/)
    .optional(),
  management_code: z
    .string()
    .regex(/^MG-[A-Z]$/)
    .optional(),
  systemic_code: z
    .string()
    .regex(/^SY-[A-Z]$/)
    .optional(),
  chain_confidence: z.number().min(0).max(1).optional(),
  analyst_notes: z.string().optional(),
});

/** A span as a classifier gives it. Only the standard and full profiles have the five finer dimensions. */
export const classifiedSpanSchema = z.strictObject({
  span_text: z.string().min(1),
  char_start: z.int().min(0).describe('In UTF-16 code units, as JavaScript counts a string.'),
  char_end: z.int().min(0).describe('The first unit after the span.'),
  span_order: z.int().min(1),
  profile: profileSchema,
  primary_code: z.string().regex(CODE_PATTERN),
  primary_tier: z.literal([1, 2, 3]),
  secondary_codes: z.array(z.string()).max(MAX_SECONDARY_CODES),
  valence: valenceSchema,
  intensity: intensitySchema,
  specificity: specificitySchema.optional(),
  actionability: actionabilitySchema.optional(),
  temporal: temporalSchema.optional(),
  evidence: evidenceSchema.optional(),
  comparative: comparativeSchema.optional(),
  entity_reference: z.string().max(MAX_REFERENCE_CHARACTERS).optional(),
  location_reference: z.string().max(MAX_REFERENCE_CHARACTERS).optional(),
  causal_chain: causalChainSchema.optional(),
  confidence_score: z.number().min(0).max(1),
  annotation_source: annotationSourceSchema,
  usn: z.string().describe('The classification in URT String Notation.'),
});

export type DomainCode = z.output<typeof domainCodeSchema>;
export type Profile = z.output<typeof profileSchema>;
export type Valence = z.output<typeof valenceSchema>;
export type Intensity = z.output<typeof intensitySchema>;
export type Specificity = z.output<typeof specificitySchema>;
export type Actionability = z.output<typeof actionabilitySchema>;
export type Temporal = z.output<typeof temporalSchema>;
export type Evidence = z.output<typeof evidenceSchema>;
export type Comparative = z.output<typeof comparativeSchema>;
export type AnnotationSource = z.output<typeof annotationSourceSchema>;
export type CausalLayer = z.output<typeof causalLayerSchema>;
export type CausalChain = z.output<typeof causalChainSchema>;
export type ClassifiedSpan = z.output<typeof classifiedSpanSchema>;
export type Tier = ClassifiedSpan['primary_tier'];

export type Subcode = {
  subcode: string;
  category_code: string;
  domain_code: DomainCode;
  name: string;
  definition: string;
  positive_example: string;
  negative_example: string;
  dont_confuse_with?: string;
  dont_confuse_reason?: string;
};

export type Category = {
  category_code: string;
  domain_code: DomainCode;
  name: string;
  definition: string;
  positive_example?: string;
  negative_example?: string;
  subcodes: Subcode[];
};

export type Domain = {
  domain_code: DomainCode;
  name: string;
  description: string;
  core_question: string;
  default_owner: string;
  positive_example?: string;
  negative_example?: string;
  categories: Category[];
};

export type CausalCode = {
  causal_code: string;
  layer: CausalLayer;
  layer_prefix: string;
  name: string;
  definition: string;
  example?: string;
};
