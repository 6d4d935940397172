import { z } from 'zod';
import { selectControl } from '../controls/index.js';
import { defineStep } from '../language/definition.js';
import { scalar, selector } from '../language/step.js';
import { finishAction, waitForField } from '../page/waiting.js';

export const select = defineStep({
  types: ['select'],
  summary: 'Chooses options of a `<select>` by their text or value.',
  fields: () => ({
    selector: selector(),
    value: z.union([scalar(), z.array(scalar())]),
    by: z.enum(['text', 'value', 'index']).optional().describe('Match only in this way.'),
    waitFor: waitForField(),
  }),
  async run(step, context) {
    const element = await context.find(step.selector);
    await selectControl(element, [step.value].flat().map(String), context, { by: step.by });
    await finishAction(step, context);
  },
});
