import { z } from 'zod';
import { SCRAPER_KINDS, VARIANTS } from '../../store/schema.js';
import { DEFAULT_CANARY_PERCENT, MAX_RUN_URLS } from './limits.js';

const values = z.record(z.string(), z.unknown());
const percent = z.int().min(0).max(100);

const version = z
  .string()
  .regex(/^[A-Za-z0-9][\w.+-]{0,39}$/, 'give up to 40 letters, digits, dots and hyphens, such as "1.2.0".');

const definitionShape = {
  flow: values.optional().describe('A flow, or form instructions.'),
  recipe: values.optional().describe('A recipe that `learn` wrote.'),
  builtIn: z.string().optional().describe('The name of a built-in scraper.'),
  options: values.optional().describe("Options for each of its jobs. A run's own go over them."),
  version: version.optional().describe('By default, the next whole number.'),
};

const ONE_KIND = 'give exactly one of `flow`, `recipe` and `builtIn`.';
const hasOneKind = (request: Record<string, unknown>): boolean =>
  SCRAPER_KINDS.filter((kind) => request[kind] !== undefined).length === 1;

export const scraperChangesSchema = z.strictObject({
  description: z.string().max(1000).nullable().optional(),
  autoPromote: z
    .boolean()
    .optional()
    .describe('Let a mended recipe become stable once it does better. By default, false.'),
  canaryPercent: percent
    .optional()
    .describe(`The traffic that a mended recipe starts with. By default, ${DEFAULT_CANARY_PERCENT}.`),
});

export const scraperRequestSchema = z
  .strictObject({
    name: z
      .string()
      .regex(
        /^[A-Za-z0-9][\w.-]{0,99}$/,
        'give up to 100 letters, digits, dots, hyphens and underscores, such as "shop-prices".',
      ),
    ...scraperChangesSchema.shape,
    ...definitionShape,
  })
  .refine(hasOneKind, ONE_KIND);

export const trafficSchema = z.strictObject({
  trafficPercent: percent.optional().describe("A beta's or canary's share of the runs. By default, 0."),
  minPriority: z.literal([0, 1, 2]).optional().describe('It gets no traffic from jobs of a lower priority.'),
});

export const versionRequestSchema = z
  .strictObject({
    ...definitionShape,
    variant: z
      .enum(VARIANTS)
      .default('canary')
      .describe('A stable version takes the place of the one before.'),
    ...trafficSchema.shape,
  })
  .refine(hasOneKind, ONE_KIND);

export const promotionSchema = z.strictObject({ to: z.enum(['beta', 'stable']).default('stable') });

/** Any other key is an option of the job, and is checked by its type. */
export const scraperRunSchema = z.looseObject({
  url: z.string().optional().describe("The page. For a flow, it replaces the flow's start."),
  urls: z
    .array(z.string())
    .min(1, 'there are none. Give at least one URL.')
    .max(MAX_RUN_URLS, `a run takes ${MAX_RUN_URLS} URLs. Split the list.`)
    .optional()
    .describe('The pages of a batch.'),
  version: version.optional().describe('Run this very version.'),
  variant: z.enum(VARIANTS).optional().describe('Run the newest version of this variant.'),
});

export type ScraperRequest = z.input<typeof scraperRequestSchema>;
export type ScraperChanges = z.input<typeof scraperChangesSchema>;
export type VersionRequest = z.input<typeof versionRequestSchema>;
export type Traffic = z.input<typeof trafficSchema>;
export type ScraperRun = z.input<typeof scraperRunSchema>;
export type Definition = Pick<VersionRequest, 'flow' | 'recipe' | 'builtIn' | 'options'>;
