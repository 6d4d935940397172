import { defineStep } from '../language/definition.js';
import { selector } from '../language/step.js';
import { engineSelector } from '../runtime/scope.js';

export const condition = defineStep({
  types: ['condition'],
  summary: 'Runs one list of steps if an element exists right now, and another if not.',
  readOnly: true,
  fields: (steps) => ({
    condition: selector().describe('A selector. In a loop it is looked for inside the current element.'),
    thenSteps: steps.optional(),
    elseSteps: steps.optional(),
  }),
  async run(step, context) {
    const { exists } = await context.until(`looking for "${step.condition}"`, async () => {
      const root = (await context.scope.round?.element()) ?? context.frame;
      return { exists: (await root.locator(engineSelector(step.condition)).count()) > 0 };
    });
    const key = exists ? 'thenSteps' : 'elseSteps';
    await context.runSteps(step[key] ?? [], key);
  },
});
