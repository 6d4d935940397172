import { z } from 'zod';
import { defineStep } from '../language/definition.js';
import { selector } from '../language/step.js';
import { keepScreenshot } from '../page/screenshots.js';

export const screenshot = defineStep({
  types: ['screenshot'],
  summary: 'Keeps a picture of the page or of an element as an artifact.',
  readOnly: true,
  fields: () => ({
    selector: selector().optional(),
    fullPage: z.boolean().optional().describe('The whole page, not only the viewport. Default false.'),
    quality: z.int().min(1).max(100).optional().describe('Make a JPEG of this quality.'),
    path: z.string().min(1).optional().describe('A local file to write.'),
  }),
  async run({ name = 'screenshot', selector, fullPage = false, quality, path }, context) {
    await context.settle();
    await keepScreenshot(context, { name, selector, fullPage, quality, path });
  },
});
