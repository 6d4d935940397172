import { z } from 'zod';
import { day, inOrder, listOf, pageShape, rangeShape, time } from '../records/fields.js';
import { domainCodeSchema } from '../taxonomy/schema.js';

export const METRICS = ['span_count', 'issue_count', 'avg_intensity', 'cr_signals'] as const;

const granularity = z.enum(['day', 'week', 'month']);
const count = z.int();

export const summaryFilterSchema = z.strictObject(rangeShape).check(inOrder);

export const trendsFilterSchema = z
  .strictObject({
    ...rangeShape,
    domain: domainCodeSchema.optional(),
    granularity: granularity.default('week'),
    metrics: listOf(z.enum(METRICS)).optional().describe('By default, all but issue_count.'),
  })
  .check(inOrder);

export const overviewFilterSchema = z
  .strictObject({ ...rangeShape, granularity: granularity.default('month').describe('Of the timeline.') })
  .check(inOrder);

export const businessFilterSchema = z.strictObject(pageShape);

const period = z
  .object({ start: day.optional(), end: day.optional() })
  .describe('The days asked for, or else those of the first and the last review.');

const earlier = day.optional().describe('Present if the answer is full: ask with this as `to` for the rest.');

export const summarySchema = z.object({
  generated_at: time,
  period,
  domains: z.array(
    z.object({
      domain_code: domainCodeSchema,
      domain_name: z.string(),
      default_owner: z.string(),
      total_spans: count,
      positive_spans: count,
      negative_spans: count,
      neutral_spans: count,
      mixed_spans: count,
      critical_spans: count,
      avg_confidence: z.number(),
      open_issues: count,
      last_span_at: time.optional(),
    }),
  ),
  categories: z.array(
    z.object({
      category_code: z.string(),
      category_name: z.string(),
      domain_code: domainCodeSchema,
      domain_name: z.string(),
      total_spans: count,
      negative_count: count,
      positive_count: count,
      negative_pct: z.number().describe('From 0 to 100.'),
      total_issues: count,
      resolved_verified: count,
      avg_intensity: z.number(),
    }),
  ),
  totals: z.object({
    total_reviews: count,
    total_spans: count,
    total_issues: count,
    open_issues: count,
    avg_resolution_hours: z.number(),
  }),
});

const trendPointSchema = z.object({
  period_start: day,
  period_end: day,
  domain_code: z.string(),
  category_code: z.string().optional().describe('Absent for spans of the lite profile.'),
  valence: z.string(),
  span_count: count.optional(),
  review_count: count.optional(),
  issue_count: count.optional(),
  avg_intensity: z.number().optional(),
  cr_better_count: count.optional(),
  cr_worse_count: count.optional(),
  cr_same_count: count.optional(),
});

export const trendsSchema = z.object({
  generated_at: time,
  granularity,
  data: z.array(trendPointSchema),
  earlier_to: earlier,
});

const reviewFiguresSchema = z.object({
  review_count: count,
  avg_rating: z.number().nullable(),
  sentiment: z
    .object({ positive: count, negative: count, mixed: count, neutral: count, unclassified: count })
    .describe('Reviews, by what their spans say.'),
});

const standingSchema = reviewFiguresSchema.extend({
  rating_distribution: z.record(z.enum(['1', '2', '3', '4', '5']), count),
  response_rate: z.number().describe('The share of reviews that the owner has answered, from 0 to 1.'),
  open_issues: count,
});

const topicSchema = z.object({
  code: z.string(),
  name: z.string(),
  owner_team: z.string(),
  total_spans: count,
  positive_spans: count,
  negative_spans: count,
  open_issues: count,
  trend: z
    .enum(['worse', 'better', 'steady'])
    .nullable()
    .describe('Complaints for each review, in the last 90 days against the 90 before. Null without both.'),
  recent_negative_spans: count,
  previous_negative_spans: count,
});

export const overviewSchema = z
  .object({
    generated_at: time,
    period,
    ...standingSchema.shape,
    topics: z.array(topicSchema).describe('The most mentioned first.'),
    granularity,
    timeline: z
      .array(reviewFiguresSchema.extend({ period_start: day, period_end: day }))
      .describe('Oldest first, without gaps.'),
    earlier_to: earlier,
  })
  .meta({ id: 'UrtOverview' });

const listingSchema = z.object({
  url: z.string().optional(),
  place_id: z.string().optional(),
  address: z.string().optional(),
  category: z.string().optional(),
  phone: z.string().optional(),
  website: z.string().optional(),
  total_reviews: z.number().optional(),
  rating: z.number().optional(),
  rating_distribution: z.record(z.string(), z.number()).optional(),
  scraped_at: time,
});

export const businessSchema = z
  .object({
    business_id: z.string(),
    name: z.string().describe('Its id, until a collection finds a name.'),
    listing: listingSchema.optional().describe('What its listing said when it was last collected.'),
    ...standingSchema.shape,
  })
  .meta({ id: 'UrtBusiness' });

export type Metric = (typeof METRICS)[number];
export type SummaryFilter = z.input<typeof summaryFilterSchema>;
export type TrendsFilter = z.input<typeof trendsFilterSchema>;
export type OverviewFilter = z.input<typeof overviewFilterSchema>;
export type BusinessFilter = z.input<typeof businessFilterSchema>;
export type AnalyticsSummary = z.output<typeof summarySchema>;
export type Trends = z.output<typeof trendsSchema>;
export type TrendPoint = z.output<typeof trendPointSchema>;
export type PeriodStanding = z.output<typeof reviewFiguresSchema>;
export type Standing = z.output<typeof standingSchema>;
export type Topic = z.output<typeof topicSchema>;
export type ReviewOverview = z.output<typeof overviewSchema>;
export type UrtBusiness = z.output<typeof businessSchema>;
