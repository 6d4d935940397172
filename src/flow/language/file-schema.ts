import { z } from 'zod';
import { accessShape } from '../../net/schema.js';
import { MAX_STEPS } from '../limits.js';
import { DEBUG_MODES } from '../schema.js';
import { milliseconds, selector } from './step.js';
import { stepsSchema } from './step-schema.js';

const pixels = z.int().min(1).max(10_000);
const viewport = z.strictObject({ width: pixels, height: pixels }).optional();
const userAgent = z.string().min(1).optional();
const { proxy, identity, session, solveCaptcha } = accessShape;

export const flowFileSchema = z.strictObject({
  $schema: z.string().optional(),
  name: z.string().optional(),
  description: z.string().optional(),
  startUrl: z.string().min(1).describe('Opened before the first step.'),
  steps: stepsSchema,
  variables: z.record(z.string(), z.unknown()).optional().describe('Values for {{placeholders}}.'),
  options: z
    .strictObject({
      timeout: milliseconds().optional().describe('For the whole run.'),
      maxSteps: z.int().min(1).max(MAX_STEPS).optional().describe('Steps that the run may carry out.'),
      waitForSelector: selector().optional().describe('Awaited before the first step.'),
      humanEmulation: z.boolean().optional().describe("Type and move the pointer at a person's pace."),
      javascript: z.boolean().optional().describe("If false, the page's own scripts do not run."),
      userAgent,
      viewport,
      debug: z
        .union([z.boolean(), z.enum(DEBUG_MODES)])
        .optional()
        .describe('True means "end".'),
      screenshots: z.boolean().optional().describe('The same as the debug mode "all".'),
      screenshotsPath: z.string().min(1).optional().describe('The folder for screenshots.'),
      proxy,
      identity,
      useSession: z
        .boolean()
        .optional()
        .describe("Without `session`, true uses one named for the start URL's host."),
      session,
      solveCaptcha,
      alwaysCheckCaptcha: z.boolean().optional().describe('Look for a challenge after every step that acts.'),
    })
    .optional(),
  browserOptions: z
    .strictObject({
      userAgent,
      viewport,
      headless: z.boolean().optional().describe('If false, the run shows a window where it can.'),
      proxy,
    })
    .optional(),
});

export type FlowFile = z.input<typeof flowFileSchema>;
