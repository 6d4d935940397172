// The requests of the job types that only a server runs.
import { z } from 'zod';
import { type ExamplePage, examplesSchema, modelLessonSchema } from '../../extract/schema.js';
import { convertOptionsSchema, scrapeOptionsSchema } from '../../scrape/schema.js';
import { jobLabelShape, modelJobShape } from '../schema.js';

const {
  formats,
  onlyMainContent,
  includeTags,
  excludeTags,
  extract,
  screenshot,
  pdf,
  responses,
  actions,
  ...fetchShape
} = scrapeOptionsSchema.shape;

export const learnRequestSchema = z.strictObject({
  examples: examplesSchema.optional().describe('One to five pages, and the values wanted from each.'),
  ...modelLessonSchema.shape,
  urls: modelLessonSchema.shape.urls
    .optional()
    .describe('In place of `examples`: pages for a model to read.'),
  ...fetchShape,
  ...jobLabelShape,
});

export const extractRequestSchema = z.strictObject({
  formats: convertOptionsSchema.shape.formats,
  onlyMainContent,
  includeTags,
  excludeTags,
  extract,
  timeoutMs: fetchShape.timeoutMs,
  ...modelJobShape,
  ...jobLabelShape,
});

export type LearnRequest = Omit<z.input<typeof learnRequestSchema>, 'examples'> & {
  examples?: ExamplePage[];
};
export type ExtractRequest = z.input<typeof extractRequestSchema>;
