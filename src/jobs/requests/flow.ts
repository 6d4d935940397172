import { z } from 'zod';
import { runOptionsSchema } from '../../flow/schema.js';
import { MAX_ROWS } from '../limits.js';
import { batchRequestSchema } from '../schema.js';
import { LocalAccess } from './local-access.js';
import { uploadsSchema } from './uploads.js';

const { name, priority } = batchRequestSchema.shape;
const valuesSchema = z.record(z.string(), z.unknown());

export const flowRequestSchema = runOptionsSchema.extend({
  flow: valuesSchema.describe('A flow, or form instructions.'),
  variables: valuesSchema.optional().describe('What every run gets.'),
  rows: z
    .array(valuesSchema)
    .min(1, 'there are none. Give at least one row.')
    .max(MAX_ROWS, `a job takes ${MAX_ROWS} rows. Split them.`)
    .optional()
    .describe("Run once for each of these, with its values over the variables'."),
  uploads: uploadsSchema.optional(),
  idempotent: z.boolean().default(false).describe('Running twice is harmless, so a crash may repeat a run.'),
  concurrency: z.int().min(1).max(16).default(1).describe('Rows at a time.'),
  name,
  priority,
  local: z
    .instanceof(LocalAccess, { error: 'a request cannot name files of this machine. Remove it.' })
    .optional(),
});

export type FlowRequest = z.input<typeof flowRequestSchema>;
