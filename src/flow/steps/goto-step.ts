import { z } from 'zod';
import { defineStep } from '../language/definition.js';
import { Jump } from '../runtime/failure.js';

export const gotoStep = defineStep({
  types: ['gotoStep'],
  summary: "Goes on at another of the flow's own steps.",
  readOnly: true,
  fields: () => ({ step: z.int().min(1).describe('Counts the top-level steps from 1.') }),
  run: ({ step }) => Promise.reject(new Jump(step - 1)),
});
