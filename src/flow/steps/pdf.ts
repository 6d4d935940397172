import { printPdf } from '../../browser/index.js';
import { pdfSchema } from '../../browser/schema.js';
import { defineStep } from '../language/definition.js';

export const pdf = defineStep({
  types: ['pdf'],
  summary: 'Prints the page, and keeps the PDF as an artifact.',
  readOnly: true,
  fields: () => pdfSchema.shape,
  async run({ name = 'page', ...options }, context) {
    await context.settle();
    const base64 = await context.timed('printing the PDF', (operation) =>
      printPdf(context.page, options, operation),
    );
    await context.run.files.keep({ kind: 'pdf', name: `${name}.pdf`, bytes: Buffer.from(base64, 'base64') });
  },
});
