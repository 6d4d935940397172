import type { z } from 'zod';
import { generateSchema, researchSchema } from '../../agent/schema.js';
import { jobLabelShape } from '../schema.js';

export const generateRequestSchema = generateSchema.extend(jobLabelShape);
export const researchRequestSchema = researchSchema.extend(jobLabelShape);

export type GenerateRequest = z.input<typeof generateRequestSchema>;
export type ResearchRequest = z.input<typeof researchRequestSchema>;
