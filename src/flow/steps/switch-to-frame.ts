import { z } from 'zod';
import { defineStep } from '../language/definition.js';
import { selector } from '../language/step.js';
import { frameScope } from '../page/frames.js';
import { fillSelector } from '../templates/selector.js';

export const switchToFrame = defineStep({
  types: ['switchToFrame'],
  summary: 'Runs steps inside a frame.',
  readOnly: true,
  fields: (steps) => ({
    selector: selector().optional().describe("The frame's element."),
    frameId: z.string().min(1).optional(),
    frameName: z.string().min(1).optional(),
    steps: steps.optional(),
    switchToDefault: z
      .boolean()
      .optional()
      .describe(
        'If false, later steps stay in the frame until the next `goto`, `switchTab` or `switchToFrame`.',
      ),
  }),
  check({ selector, frameId, frameName, steps, switchToDefault }) {
    const names = (selector ?? frameId ?? frameName) !== undefined;
    if (!names) return switchToDefault && !steps ? undefined : 'give "selector", "frameId" or "frameName".';
    return steps || switchToDefault === false ? undefined : 'give the "steps" to run in the frame.';
  },
  async run(step, context) {
    const { run } = context;
    const byAttribute = (name: string, value: string | undefined): string[] =>
      value === undefined ? [] : [fillSelector(`:is(iframe, frame)[${name}="{{value}}"]`, () => value)];
    const named = [...byAttribute('id', step.frameId), ...byAttribute('name', step.frameName)];
    const target = named[0] ?? step.selector;
    const scope = target === undefined ? undefined : await frameScope(target, context);
    if (scope) await context.runSteps(step.steps ?? [], 'steps', scope);
    if (!scope || step.switchToDefault === false) run.frame = scope?.frame;
  },
});
