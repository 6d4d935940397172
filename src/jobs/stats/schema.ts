import { z } from 'zod';

export const PERIODS = ['24h', '7d', '30d', 'all'] as const;

export const statsFilterSchema = z.strictObject({
  period: z.enum(PERIODS).default('24h').describe('It ends with the present hour or day of UTC.'),
  client: z.string().optional().describe("Only this client's. By default, an admin key sees all."),
  scraper: z.string().min(1).optional().describe("Only this scraper's jobs."),
});

export const problemsFilterSchema = statsFilterSchema.omit({ scraper: true });

const rate = z.number().nullable();

export const figuresSchema = z.object({
  jobs: z.int().describe('Submitted.'),
  completed: z.int(),
  failed: z.int(),
  cancelled: z.int(),
  successRate: rate.describe('Of the jobs that completed or failed, from 0 to 1. Null if there were none.'),
  averageDurationMs: rate.describe('Of the same jobs, from start to end.'),
  pages: z.int().describe('Successful pages and runs.'),
  failedPages: z.int(),
  driftedPages: z.int().describe('Pages that no longer suited their recipe.'),
  pageSuccessRate: rate,
  msPerPage: rate.describe("The jobs' time over all their pages."),
  browserMs: z.number(),
  inputTokens: z.number(),
  outputTokens: z.number(),
  costUsd: z.number(),
});

export type Period = (typeof PERIODS)[number];
export type StatsFilter = z.input<typeof statsFilterSchema>;
export type Figures = z.output<typeof figuresSchema>;
