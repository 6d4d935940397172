import { z } from 'zod';
import { defineStep } from '../language/definition.js';
import { selector } from '../language/step.js';
import { forEachMatch } from '../page/rounds.js';

export const forEachElement = defineStep({
  types: ['forEachElement'],
  summary: 'Runs steps for each match. A round that fails is a warning, unless all of them do.',
  readOnly: true,
  defaultTimeoutMs: 7000,
  provides: ['index', 'currentIndex'],
  fields: (steps) => ({
    selector: selector(),
    elementSteps: steps.describe('Their selectors are looked for inside the element, which is "self".'),
    maxIterations: z.int().min(0).optional(),
  }),
  run({ selector, elementSteps, maxIterations: limit }, context) {
    return forEachMatch(
      { selector, limit, pages: context.run.memory.pages },
      context,
      async (round, index) => {
        await context.until(`waiting for element ${index} of "${selector}" to be visible`, async () =>
          (await round.element()).isVisible(),
        );
        const locals = { ...context.scope.locals, index, currentIndex: index };
        await context.runSteps(elementSteps, 'elementSteps', { ...context.scope, round, locals });
      },
    );
  },
});
