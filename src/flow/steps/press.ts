import { z } from 'zod';
import { defineStep } from '../language/definition.js';
import { modifiersField } from '../language/keys.js';
import { milliseconds, selector } from '../language/step.js';
import { finishAction, waitForField } from '../page/waiting.js';

export const press = defineStep({
  types: ['press'],
  summary: 'Presses, holds or releases a key.',
  fields: () => ({
    key: z.string().min(1).describe('Such as "Enter", "ArrowDown", "a" or "Control+A".'),
    modifiers: modifiersField(),
    action: z.enum(['press', 'down', 'up']).optional(),
    delay: milliseconds().optional().describe('How long a press holds the key.'),
    selector: selector().optional().describe('The element to focus first.'),
    waitFor: waitForField(),
  }),
  async run(step, context) {
    const { key, modifiers = [], action = 'press', delay } = step;
    const { keyboard } = context.page;
    const chord = [...modifiers, key];
    const element = step.selector === undefined ? undefined : await context.find(step.selector);
    await context.call(`pressing ${chord.join('+')}`, async (options) => {
      if (action === 'press') {
        // Unlike the keyboard, an element waits for a navigation that the key starts.
        const focused = context.frame.locator('*:focus').last();
        const receiver = element ?? ((await focused.count()) > 0 ? focused : undefined);
        await (receiver ?? keyboard).press(chord.join('+'), { ...options, delay });
        return;
      }
      await element?.focus(options);
      for (const part of action === 'down' ? chord : chord.toReversed()) await keyboard[action](part);
    });
    await finishAction(step, context);
  },
});
