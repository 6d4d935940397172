import { z } from 'zod';
import { defineStep } from '../language/definition.js';
import { waitFor, waitForField } from '../page/waiting.js';

export const goto = defineStep({
  types: ['goto'],
  summary: 'Opens a URL, which may be relative to the current page.',
  readOnly: true,
  fields: () => ({
    url: z.string().min(1).optional(),
    value: z.string().min(1).optional().describe('The same as `url`.'),
    waitFor: waitForField(),
  }),
  check: ({ url, value }) => ((url ?? value) === undefined ? 'give the "url" to open.' : undefined),
  async run(step, context) {
    const { navigate } = await import('../page/navigation.js');
    await navigate(step.url ?? step.value ?? '', context);
    await waitFor(step.waitFor, context);
  },
});
