import { z } from 'zod';
import { defineStep } from '../language/definition.js';
import { milliseconds, selector } from '../language/step.js';
import { movePointer, pointerTarget, pointOf } from '../page/pointer.js';
import { waitFor, waitForField } from '../page/waiting.js';
import { isHumanPaced, varied } from '../runtime/pace.js';

const HUMAN_MOVE_MS = 400;

export const hover = defineStep({
  types: ['hover'],
  summary: 'Rests the pointer on an element.',
  readOnly: true,
  fields: () => ({
    selector: selector().optional(),
    mouseTarget: pointerTarget().optional().describe('In place of `selector`, as in `mousemove`.'),
    duration: milliseconds().optional().describe('The movement and the rest together.'),
    humanLike: z.boolean().optional().describe('Move on a curve, and vary the rest slightly.'),
    waitFor: waitForField(),
  }),
  check: (step) => ((step.selector ?? step.mouseTarget) ? undefined : 'give the "selector" to hover over.'),
  async run(step, context) {
    const { selector: target, duration } = step;
    const curved = isHumanPaced(step.humanLike, context);
    const durationMs = curved ? Math.min(HUMAN_MOVE_MS, (duration ?? Infinity) / 2) : 0;
    if (curved || target === undefined) {
      const point = await pointOf(step.mouseTarget ?? { selector: target }, context);
      await movePointer(point, { durationMs, curved }, context);
    }
    if (target !== undefined) {
      const element = await context.find(target);
      await context.call(`hovering over "${target}"`, (options) => element.hover(options));
    }
    const restMs = Math.max(0, (duration ?? 0) - durationMs);
    await context.pause(curved ? varied(restMs) : restMs);
    context.run.isSettled = false;
    await waitFor(step.waitFor, context);
  },
});
