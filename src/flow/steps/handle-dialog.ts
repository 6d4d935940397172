import { z } from 'zod';
import { defineStep } from '../language/definition.js';
import { scalar } from '../language/step.js';
import { reasonOf } from '../runtime/browser-fault.js';

export const handleDialog = defineStep({
  types: ['handleDialog'],
  summary: 'Says how to answer the next alert, confirmation or prompt. Put it before the step that opens it.',
  readOnly: true,
  fields: () => ({
    action: z.enum(['accept', 'dismiss']),
    promptText: scalar().optional().describe('What to type into a prompt.'),
  }),
  writes: ({ name }) => (name ? [name] : []),
  async run({ action, promptText, name }, context) {
    context.run.dialogs.expect(async (dialog) => {
      if (name) context.run.memory.write(name, dialog.message());
      const text = promptText === undefined ? dialog.defaultValue() : String(promptText);
      await (action === 'accept' ? dialog.accept(text) : dialog.dismiss()).catch((error: unknown) =>
        context.warn('dialog_unanswered', `The dialog closed before it was answered: ${reasonOf(error)}`),
      );
    });
  },
});
