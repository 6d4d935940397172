import { z } from 'zod';
import { MAX_RUN_URLS } from '../scrapers/limits.js';
import { webhookSchema } from '../webhooks/schema.js';
import { MAX_IGNORED_PATHS } from './limits.js';

export const scheduleRequestSchema = z.strictObject({
  name: z.string().max(200).nullable().optional(),
  cron: z
    .string()
    .max(200)
    .describe('Five fields, as in "0 9 * * MON-FRI", or six with seconds first, or a word such as "@daily".'),
  timezone: z.string().max(100).optional().describe('An IANA name, such as "Europe/Paris". By default, UTC.'),
  job: z
    .looseObject({ type: z.string().describe('A job type, or `scraper` with the name under `scraper`.') })
    .refine(({ urls }) => !Array.isArray(urls) || urls.length <= MAX_RUN_URLS, {
      path: ['urls'],
      error: `a schedule takes ${MAX_RUN_URLS} URLs. Split the list.`,
    })
    .describe('The type, beside the request that such a job takes.'),
  enabled: z.boolean().optional().describe('While false, it runs only when asked to.'),
  trackChanges: z.boolean().optional().describe('Compare each run with the one before.'),
  ignore: z
    .array(z.string().max(200).regex(/^\/./, 'give a JSON Pointer, such as "/data/views".'))
    .max(MAX_IGNORED_PATHS)
    .optional()
    .describe('Fields whose changes do not count, as JSON Pointers in which * is any one step.'),
  webhook: webhookSchema
    .nullable()
    .optional()
    .describe("By default it hears of changes where they are tracked, and else of each job's end."),
});

export const scheduleChangesSchema = scheduleRequestSchema.partial();

export type ScheduleRequest = z.input<typeof scheduleRequestSchema>;
export type ScheduleChanges = z.input<typeof scheduleChangesSchema>;
