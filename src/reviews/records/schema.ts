// Reviews and spans, under the names that the URT contract gives them.
import { z } from 'zod';
import { DEFAULT_CONFIDENCE_THRESHOLD } from '../classify/schema.js';
import {
  CODE_PATTERN,
  causalChainSchema,
  classifiedSpanSchema,
  comparativeSchema,
  domainCodeSchema,
  intensitySchema,
  profileSchema,
  valenceSchema,
} from '../taxonomy/schema.js';
import {
  codeMatching,
  day,
  flag,
  inOrder,
  label,
  note,
  pageShape,
  rangeShape,
  time,
  uuid,
} from './fields.js';
import { MAX_BATCH_SPANS, MAX_METADATA_CHARACTERS, MAX_TEXT_CHARACTERS } from './limits.js';

export const PLATFORMS = ['google', 'yelp', 'tripadvisor', 'facebook', 'trustpilot', 'custom'] as const;

const statusSchema = z.enum(['completed', 'partial', 'pending_review']);

export const reviewCreateSchema = z.strictObject({
  external_id: label.optional().describe('An id from the source. It need not be unique.'),
  source: z.enum(PLATFORMS),
  business_id: label.optional(),
  author_name: label.optional(),
  author_id: label.optional(),
  review_text: z.string().min(1).max(MAX_TEXT_CHARACTERS),
  star_rating: z.number().min(1).max(5).optional(),
  review_date: day.optional().describe('When it was written. By default, it counts as written now.'),
  language_code: z.string().max(5).optional(),
  raw_metadata: z
    .record(z.string(), z.unknown())
    .refine(
      (metadata) => JSON.stringify(metadata).length <= MAX_METADATA_CHARACTERS,
      `it is over ${MAX_METADATA_CHARACTERS} characters as JSON. Send less.`,
    )
    .optional(),
});

export const reviewUpdateSchema = reviewCreateSchema.pick({
  business_id: true,
  star_rating: true,
  review_date: true,
  language_code: true,
  raw_metadata: true,
});

const spanShape = classifiedSpanSchema.partial().shape;

export const spanCreateSchema = classifiedSpanSchema
  .omit({ primary_tier: true, usn: true })
  .partial()
  .extend({
    review_id: uuid,
    span_text: z.string().min(1).max(MAX_TEXT_CHARACTERS),
    profile: profileSchema.optional().describe('By default, the one that the codes belong to.'),
    primary_code: codeMatching(CODE_PATTERN, 'J1.02'),
    valence: valenceSchema,
    intensity: intensitySchema,
    annotator_notes: note.optional(),
  });

export const spanUpdateSchema = spanCreateSchema.partial().pick({
  primary_code: true,
  secondary_codes: true,
  valence: true,
  intensity: true,
  specificity: true,
  actionability: true,
  temporal: true,
  evidence: true,
  comparative: true,
  annotator_notes: true,
});

/** Each span is checked by itself, so that one that is wrong fails alone. */
export const looseBatchSchema = z.strictObject({
  profile: profileSchema.optional().describe('For the spans that name none.'),
  spans: z.array(z.unknown()).min(1).max(MAX_BATCH_SPANS),
});

export const spanBatchSchema = looseBatchSchema.extend({
  spans: z.array(spanCreateSchema).min(1).max(MAX_BATCH_SPANS),
});

export const spanSchema = z
  .object({
    span_id: uuid,
    ...classifiedSpanSchema.shape,
    ...spanCreateSchema.pick({ review_id: true, annotator_notes: true }).shape,
    char_start: spanShape.char_start,
    char_end: spanShape.char_end,
    confidence_score: spanShape.confidence_score,
    causal_chain: causalChainSchema.extend({ chain_id: uuid, span_id: uuid }).optional(),
    pending_review: z
      .literal(true)
      .optional()
      .describe('The classifier was unsure. It counts towards no issue until a PATCH confirms it.'),
    created_at: time,
    updated_at: time,
  })
  .meta({ id: 'UrtSpan' });

export const reviewSchema = z
  .object({
    review_id: uuid,
    ...reviewCreateSchema.shape,
    review_text: z.string().describe('Empty for a collected review that is only a rating.'),
    title: z.string().optional(),
    owner_response: z.object({ text: z.string(), responded_at: time.optional() }).optional(),
    span_count: z.int(),
    classification_status: statusSchema.optional().describe('Absent until it has been classified.'),
    spans: z.array(spanSchema).optional(),
    created_at: time,
    updated_at: time,
  })
  .meta({ id: 'UrtReview' });

export const reviewViewSchema = z.strictObject({
  include_spans: flag.default(true).describe('Gives the spans too.'),
});

/** A "+" that was not escaped in a query arrives as a space. */
const valenceFilter = z.preprocess(
  (value: z.input<typeof valenceSchema>) => (typeof value === 'string' ? value.replace(' ', '+') : value),
  valenceSchema,
);

export const codePrefix = z.string().regex(/^[\w.]{1,10}$/, 'give a code, or its start, such as J1.');

export const reviewFilterSchema = z
  .strictObject({
    ...pageShape,
    ...rangeShape,
    source: label.optional(),
    has_spans: flag.optional(),
    primary_code: codePrefix.optional().describe('Those with a span of this code, or its start.'),
    valence: valenceFilter
      .optional()
      .describe('Those with such a span, of the `primary_code` if one is given.'),
    include_spans: flag.default(false).describe('Gives each review its spans.'),
  })
  .check(inOrder);

export const spanFilterSchema = z
  .strictObject({
    ...pageShape,
    ...rangeShape,
    domain: domainCodeSchema.optional(),
    valence: valenceFilter.optional(),
    intensity: intensitySchema.optional(),
    review_id: uuid.optional(),
    primary_code: codePrefix.optional().describe('A code, or its start.'),
    comparative: comparativeSchema.optional(),
  })
  .check(inOrder);

export const classifyRequestSchema = z.strictObject({
  profile: profileSchema,
  options: z
    .strictObject({
      split_spans: z.boolean().default(true),
      include_causal: z.boolean().default(false),
      confidence_threshold: z.number().min(0).max(1).default(DEFAULT_CONFIDENCE_THRESHOLD),
    })
    .prefault({}),
});

export const classifyResultSchema = z.object({
  review_id: uuid,
  status: statusSchema,
  spans: z.array(spanSchema),
  issues_created: z.array(z.string()),
  processing_time_ms: z.int(),
  warnings: z.array(z.object({ code: z.string(), message: z.string() })),
});

export const batchResultSchema = z.object({
  total: z.int(),
  successful: z.int(),
  failed: z.int(),
  results: z.array(
    z.object({
      index: z.int(),
      span: spanSchema.optional(),
      error: z.object({ code: z.string(), message: z.string() }).optional(),
    }),
  ),
});

export type Platform = (typeof PLATFORMS)[number];
export type UrtReview = z.output<typeof reviewSchema>;
export type ReviewCreate = z.input<typeof reviewCreateSchema>;
export type ReviewUpdate = z.input<typeof reviewUpdateSchema>;
export type ReviewView = z.input<typeof reviewViewSchema>;
export type ReviewFilter = z.input<typeof reviewFilterSchema>;
export type Span = z.output<typeof spanSchema>;
export type SpanCreate = z.input<typeof spanCreateSchema>;
export type SpanUpdate = z.input<typeof spanUpdateSchema>;
export type SpanBatch = z.input<typeof spanBatchSchema>;
export type SpanFilter = z.input<typeof spanFilterSchema>;
export type ClassifyRequest = z.input<typeof classifyRequestSchema>;
export type ClassifyResult = z.output<typeof classifyResultSchema>;
export type BatchResult = z.output<typeof batchResultSchema>;
