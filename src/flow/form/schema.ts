import { z } from 'zod';
import { durationSchema, frameSchema, selectorSchema, timeoutSchema } from './common-schema.js';
import { extractionSchema, pageExtractionSchema } from './extraction-schema.js';
import { actionSchema, instructionsSchema } from './instruction-schema.js';
import { MAX_PAGES, MAX_RESTARTS } from './limits.js';

const urlSchema = z.url({ protocol: /^https?$/, error: 'give a full address, starting with https://.' });
const textsSchema = z.array(z.string().trim().min(1)).nullish();
const pixelsSchema = z.int().min(1).max(10_000).nullish();

export const consentSchema = z.strictObject({
  banner_selector: selectorSchema.describe('The banner. Nothing is clicked unless it appears.'),
  accept_selector: selectorSchema.nullish().describe('The button that accepts.'),
  shadow_host_selector: selectorSchema.nullish().describe('The element whose shadow DOM holds the button.'),
  accept_button_texts: textsSchema.describe('Words on the button that accepts.'),
  js_fallback_texts: textsSchema.describe('Words to look for last, in place of the usual ones.'),
  banner_settle_delay_ms: durationSchema.nullish().describe('A pause before looking for the banner.'),
  banner_visible_timeout_ms: timeoutSchema.nullish().describe('How long to wait for the banner.'),
  accept_button_timeout_ms: timeoutSchema.nullish().describe('How long to wait for the button.'),
  post_consent_delay_ms: durationSchema.nullish().describe('A pause after accepting.'),
});

const browserSchema = z.strictObject({
  browser_type: z.enum(['chromium', 'camoufox']).nullish(),
  viewport_width: pixelsSchema,
  viewport_height: pixelsSchema,
  user_agent: z.string().min(1).nullish(),
  blocked_url_patterns: textsSchema.describe('Globs of addresses that the browser must not load.'),
});

const captchaSchema = z.strictObject({
  selector: selectorSchema
    .nullish()
    .describe('The CAPTCHA within the form. The usual ones are found without it.'),
  solved_selector: selectorSchema.nullish().describe('Appears once it has been passed.'),
  step: z.string().nullish().describe('The name of the step whose page holds it. By default, the last.'),
  hand_over_to: z
    .enum(['handler', 'window'])
    .nullish()
    .describe('By default, the first of these that there is.'),
  timeout_ms: timeoutSchema.nullish().describe("How long that may take, beyond the step's own budget."),
});

const profilerSchema = z.strictObject({
  sites: z.array(
    z.strictObject({
      url: urlSchema,
      cookie_consent: consentSchema.nullish(),
      browse_delay_ms: durationSchema.nullish(),
    }),
  ),
  visit_count: z.int().min(0),
  ignore_errors: z.boolean().nullish(),
  storage_path: z.string().nullish(),
  inter_site_delay_ms: durationSchema.nullish(),
});

const pageSchema = z
  .strictObject({
    name: z.string().min(1).describe('Names the step in errors. Unique in the file.'),
    wait_for: selectorSchema.describe('An element that shows that this page has loaded.'),
    timeout_ms: timeoutSchema.nullish().describe('The budget for the whole step.'),
    fields: instructionsSchema.nullish(),
    next_action: actionSchema.nullish(),
    data_extraction: pageExtractionSchema.nullish().describe('Read before the fields are filled.'),
    post_field_extraction: pageExtractionSchema.nullish().describe('Read after the fields are filled.'),
    optional: z.boolean().nullish().describe('Skip the step if its page does not appear.'),
    restart_crawl: z.boolean().nullish().describe('Start over in a fresh browser if the step times out.'),
    max_restarts: z.int().min(1).max(MAX_RESTARTS).nullish(),
  })
  .refine((page) => !page.restart_crawl || page.max_restarts, {
    path: ['max_restarts'],
    error: 'missing. restart_crawl needs it: give 1 or more.',
  });

const finalPageSchema = z
  .strictObject({
    wait_for: selectorSchema.nullish().describe('An element that shows that the form went through.'),
    wait_for_data_key: z.string().min(1).nullish().describe('Wait for this value as exact text instead.'),
    iframe_selector: frameSchema,
    timeout_ms: timeoutSchema.nullish(),
    post_wait_delay_ms: durationSchema.nullish().describe('A pause before the page is read.'),
    screenshot_selector: selectorSchema.nullish().describe('What to capture; by default, the whole page.'),
  })
  .refine((page) => !page.wait_for !== !page.wait_for_data_key, {
    error: 'give either wait_for or wait_for_data_key, and not both.',
  });

export const formInstructionsSchema = z
  .strictObject({
    $schema: z.string().optional(),
    url: urlSchema.describe('Where the form starts.'),
    browser_config: browserSchema.nullish(),
    cookie_consent: consentSchema.nullish(),
    captcha: captchaSchema.nullish(),
    profiler: profilerSchema.nullish(),
    strict: z.boolean().nullish().describe('False turns failures within steps into warnings.'),
    global_timeout_ms: timeoutSchema.nullish().describe('The budget for the whole run.'),
    steps: z.array(pageSchema).max(MAX_PAGES),
    final_page: finalPageSchema.nullish(),
    data_extraction: extractionSchema.nullish().describe('Read from the final page.'),
  })
  .refine(({ captcha, steps }) => !captcha?.step || steps.some(({ name }) => name === captcha.step), {
    path: ['captcha', 'step'],
    error: 'no step has this name.',
  })
  .refine(({ profiler }) => !profiler || profiler.visit_count <= profiler.sites.length, {
    path: ['profiler', 'visit_count'],
    error: 'there are not that many sites. List more, or lower it.',
  })
  .superRefine(({ steps }, context) => {
    steps.forEach(({ name }, index) => {
      const first = steps.findIndex((page) => page.name === name);
      if (first === index) return;
      const message = `"${name}" already names steps[${first}]. Give each step a name of its own.`;
      context.addIssue({ code: 'custom', path: ['steps', index, 'name'], message });
    });
  });

export type FormInstructions = z.output<typeof formInstructionsSchema>;
export type FormPage = FormInstructions['steps'][number];
export type FinalPage = z.output<typeof finalPageSchema>;
export type Consent = z.output<typeof consentSchema>;
