import type { Locator } from 'playwright-core';
import { z } from 'zod';
import { clickControl, waitUntilEnabled } from '../controls/click.js';
import { defineStep } from '../language/definition.js';
import { modifiersField } from '../language/keys.js';
import { selector } from '../language/step.js';
import { movePointer, pointOf } from '../page/pointer.js';
import { finishAction, waitForField } from '../page/waiting.js';
import type { StepContext } from '../runtime/context.js';
import { isHumanPaced } from '../runtime/pace.js';

const HUMAN_MOVE_MS = 400;
/** Enter would submit the form around these. */
const TOGGLE = '[type=checkbox], [type=radio], [role=checkbox], [role=radio], [role=switch]';

export const click = defineStep({
  types: ['click'],
  summary: 'Clicks the first visible match.',
  fields: () => ({
    selector: selector().optional().describe('A selector, or a description in plain words.'),
    value: selector().optional().describe('The same as `selector`.'),
    clickMethod: z.enum(['single', 'double', 'keyboard']).optional(),
    button: z.enum(['left', 'right', 'middle']).optional(),
    modifiers: modifiersField(),
    position: z
      .strictObject({ x: z.number(), y: z.number() })
      .optional()
      .describe("From the element's top left corner."),
    force: z.boolean().optional().describe('Click even if the element is covered or still moving.'),
    humanLike: z.boolean().optional().describe('Bring the pointer there on a curved path first.'),
    waitForPopup: z.boolean().optional().describe('Wait for the tab that the click opens.'),
    waitFor: waitForField(),
  }),
  check: (step) =>
    (step.selector ?? step.value) === undefined ? 'give the "selector" to click.' : undefined,
  async run(step, context) {
    const target = step.selector ?? step.value ?? '';
    const element = await context.find(target);
    if (isHumanPaced(step.humanLike, context)) {
      const point = await pointOf({ selector: target, randomizeOffset: true }, context);
      await movePointer(point, { durationMs: HUMAN_MOVE_MS, curved: true }, context);
    }
    const { clickMethod, button, modifiers, position, force } = step;
    const tabs = context.run.tab.context.pages();
    const pointer = { button, modifiers, position, clickCount: clickMethod === 'double' ? 2 : 1 };
    if (clickMethod === 'keyboard') await pressOn(element, modifiers, context);
    else if (force) await clickControl(element, context, { ...pointer, force });
    else await context.call(`clicking "${target}"`, (options) => element.click({ ...options, ...pointer }));
    if (step.waitForPopup) {
      await context.until('waiting for a new tab', async () =>
        context.run.tab.context.pages().some((page) => !tabs.includes(page)),
      );
    }
    await finishAction(step, context);
  },
});

async function pressOn(
  element: Locator,
  modifiers: string[] | undefined,
  context: StepContext,
): Promise<void> {
  // Playwright would press a key at a disabled control, and report success.
  await waitUntilEnabled(element, context);
  await context.call(`pressing a key on "${context.place.selector}"`, async (options) => {
    const isToggle = await element.evaluate((node, toggle) => node.matches(toggle), TOGGLE, options);
    await element.press([...(modifiers ?? []), isToggle ? 'Space' : 'Enter'].join('+'), options);
  });
}
