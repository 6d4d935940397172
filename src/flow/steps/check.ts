import { checkControl, findControl } from '../controls/index.js';
import { defineStep } from '../language/definition.js';
import { selector } from '../language/step.js';
import { finishAction, waitForField } from '../page/waiting.js';

export const check = defineStep({
  types: ['check', 'uncheck'],
  summary: 'Brings a checkbox, radio button or switch into that state, and reads it back.',
  fields: () => ({
    selector: selector().optional(),
    value: selector().optional().describe('The same as `selector`.'),
    waitFor: waitForField(),
  }),
  check: (step) =>
    (step.selector ?? step.value) === undefined ? 'give the "selector" of the box.' : undefined,
  async run(step, context) {
    await checkControl(
      await findControl(step.selector ?? step.value ?? '', context),
      step.type === 'check',
      context,
    );
    await finishAction(step, context);
  },
});
