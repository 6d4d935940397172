import { z } from 'zod';
import { accessShape } from '../../net/schema.js';
import { selectorSchema, timeoutSchema } from '../form/common-schema.js';
import { consentSchema } from '../form/schema.js';

export const discoverOptionsSchema = z.strictObject({
  waitFor: selectorSchema.optional().describe('An element to wait for before looking.'),
  cookieConsent: consentSchema.optional().describe('A banner to accept first, as in form instructions.'),
  frames: z.boolean().default(true).describe('Look inside iframes too.'),
  screenshot: z.boolean().default(false).describe('Add a picture of the whole page.'),
  draft: z.boolean().default(false).describe('Add draft form instructions, with data for them.'),
  timeoutMs: timeoutSchema.default(30_000).describe('The time for everything.'),
  ...accessShape,
});

export type DiscoverOptions = z.input<typeof discoverOptionsSchema>;
export type DiscoverSettings = z.output<typeof discoverOptionsSchema>;
