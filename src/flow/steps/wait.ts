import { z } from 'zod';
import { defineStep } from '../language/definition.js';
import { milliseconds, selector } from '../language/step.js';
import { waitCondition, waitFor } from '../page/waiting.js';
import { varied } from '../runtime/pace.js';

export const wait = defineStep({
  types: ['wait', 'waitForSelector', 'waitForNavigation'],
  summary: 'Waits for an element, for the page, or for a time.',
  readOnly: true,
  fields: () => ({
    value: waitCondition().optional().describe('Milliseconds, or a selector.'),
    duration: milliseconds().optional().describe('Milliseconds.'),
    selector: selector().optional(),
    waitForSelector: selector().optional().describe('The same as `selector`.'),
    state: z.enum(['visible', 'hidden', 'attached', 'detached']).optional().describe('Default "visible".'),
    waitFor: waitCondition().optional().describe('"navigation", "networkidle", "load" or a selector.'),
    humanLike: z.boolean().optional().describe('Vary a pause slightly.'),
  }),
  check(step) {
    const awaited = step.value ?? step.duration ?? step.selector ?? step.waitForSelector ?? step.waitFor;
    if (awaited !== undefined || step.type === 'waitForNavigation') return undefined;
    if (step.type === 'waitForSelector') return 'give the "selector" to wait for.';
    if (step.timeout !== undefined) return undefined;
    return 'give what to wait for: "value" (milliseconds), "selector" or "waitFor".';
  },
  async run(step, context) {
    const awaited = [
      step.type === 'waitForNavigation' ? 'navigation' : undefined,
      step.duration,
      step.value,
      step.selector,
      step.waitForSelector,
      step.waitFor,
    ].filter((condition) => condition !== undefined);
    // A time-out with nothing to wait for is how some files ask for a pause.
    for (const condition of awaited.length > 0 ? awaited : [step.timeout]) {
      if (typeof condition === 'number') await context.pause(step.humanLike ? varied(condition) : condition);
      else if (step.state && condition !== undefined) await context.find(condition, step.state);
      else await waitFor(condition, context);
    }
  },
});
