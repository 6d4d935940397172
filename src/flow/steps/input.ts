import { z } from 'zod';
import { fillControl, inspect } from '../controls/fill.js';
import { stateOf } from '../controls/read-back.js';
import { defineStep } from '../language/definition.js';
import { scalar, selector } from '../language/step.js';
import { finishAction, waitForField } from '../page/waiting.js';
import { isNavigationRace } from '../runtime/browser-fault.js';
import type { StepContext } from '../runtime/context.js';
import { stepFailed } from '../runtime/failure.js';
import { isHumanPaced, typeByHand } from '../runtime/pace.js';

const KEY_NAMES = /^(\{(Arrow(Left|Right|Up|Down)|Page(Up|Down)|Home|End)\})+$/;
/** The start of a shorter secret tells little, and hiding it would hide ordinary words. */
const MIN_TELLING_LENGTH = 6;
const TYPED = /^(text|textarea|search|email|password|tel|url)$/;

export const input = defineStep({
  types: ['input', 'type'],
  summary: 'Types into a field, and reads the value back.',
  fields: () => ({
    selector: selector().optional(),
    value: scalar().optional(),
    text: scalar().optional().describe('The same as `value`.'),
    clearInput: z.boolean().optional().describe('If false, add to what the field holds. Default true.'),
    humanInput: z.boolean().optional().describe("Type key by key, at a person's pace."),
    useFocusedElement: z.boolean().optional().describe('Type at the cursor, wherever it is.'),
    verify: z.boolean().optional().describe('If false, allow the page to rewrite the value. Default true.'),
    waitFor: waitForField(),
  }),
  check(step) {
    if ((step.value ?? step.text) === undefined) return 'give the "value" to type.';
    return step.selector || step.useFocusedElement ? undefined : 'give the "selector" of the field.';
  },
  async run(step, context) {
    const text = String(step.value ?? step.text);
    const byHand = isHumanPaced(step.humanInput, context);
    if (step.useFocusedElement || step.selector === undefined) await typeAtCursor(text, byHand, context);
    else
      await typeInto(
        step.selector,
        text,
        { byHand, append: step.clearInput === false, verify: step.verify },
        context,
      );
    await finishAction(step, context);
  },
});

export async function typeInto(
  target: string,
  text: string,
  { byHand, append, verify }: { byHand: boolean; append?: boolean; verify?: boolean },
  context: StepContext,
): Promise<void> {
  const element = await context.find(target);
  const state = await inspect(element, context);
  if (KEY_NAMES.test(text) && /^(range|slider)$/.test(state.type)) {
    for (const key of text.match(/\w+/g) ?? [])
      await context.call(`pressing ${key}`, (options) => element.press(key, options));
    return;
  }
  if (byHand || !TYPED.test(state.type) || !/[!-~]$/.test(text))
    return fillControl(element, text, context, {
      append,
      verify,
      state,
      keyDelayMs: byHand ? 'human' : undefined,
    });

  // Filling sends no key events, which suggestions and live searches listen for. The last key is a real one.
  const whole = append ? state.value + text : text;
  const { secrets } = context.run;
  if (state.type === 'password') secrets.add(whole);
  // The page sees the text without its last key too, and may log that.
  if (secrets.values.includes(whole) && whole.length > MIN_TELLING_LENGTH) secrets.add(whole.slice(0, -1));
  const typed = await context.call(`typing into "${target}"`, async (options) => {
    await element.fill(whole.slice(0, -1), options);
    await context.page.keyboard.type(whole.slice(-1));
    return stateOf(element).catch((error: unknown) =>
      isNavigationRace(error) ? undefined : Promise.reject(error),
    );
  });
  if (typed && typed.value !== whole) await fillControl(element, whole, context, { verify, state });
}

async function typeAtCursor(text: string, byHand: boolean, context: StepContext): Promise<void> {
  const focused = context.frame.locator('*:focus').last();
  const types = await context.call('looking for the focused element', () =>
    focused.evaluateAll((nodes) => nodes.map((node) => node.getAttribute('type'))),
  );
  if (types.length === 0)
    throw stepFailed('No element has the focus. Click the field first, or give its "selector".');
  if (types[0]?.toLowerCase() === 'password') context.run.secrets.add(text);
  if (byHand) await typeByHand(text, context);
  else await context.call('typing', () => context.page.keyboard.type(text));
}
