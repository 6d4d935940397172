import type { Locator } from 'playwright-core';
import type { StepContext } from '../runtime/context.js';
import { stepFailed } from '../runtime/failure.js';
import { clickControl, waitUntilEnabled } from './click.js';
import { probeSole } from './probe.js';
import { type ControlState, readBack, readState, stateOf } from './read-back.js';

/** Hidden matches that are looked at for a label. */
const MAX_HIDDEN_MATCHES = 20;

export type FoundControl = { element: Locator; state: ControlState };

export type CheckOptions = {
  /** Fail unless the control is then in that state. True by default. */
  verify?: boolean;
  force?: boolean;
  /** Simply click an element that has no checked state, such as a card that stands for a choice. */
  orClick?: boolean;
};

/** Waits for the first match that is visible, or that is a hidden input drawn as its label. */
export async function findControl(selector: string, context: StepContext): Promise<FoundControl> {
  await context.aim(selector);
  return context.until(`waiting for "${selector}" to be visible`, async () => {
    const all = await context.matches(selector);
    const sole = context.isDescription(selector) ? undefined : await probeSole(selector, readState, context);
    if (sole?.value) return { element: sole.element, state: sole.value };
    const element = all.filter({ visible: true }).first();
    const state = await stateOf(element);
    if (state) return { element, state };
    for (const hidden of (await all.all()).slice(0, MAX_HIDDEN_MATCHES)) {
      const state = await stateOf(hidden);
      if (state?.isStyled && state.checked !== undefined) return { element: hidden, state };
    }
    return undefined;
  });
}

/** Brings a checkbox, radio button or switch into a state, clicking only if it is not in it. */
export async function checkControl(
  { element, state }: FoundControl,
  checked: boolean,
  context: StepContext,
  { verify = true, force, orClick }: CheckOptions = {},
): Promise<void> {
  const { selector } = context.place;
  if (state.checked === checked) return;
  if (state.checked === undefined && !orClick)
    throw stepFailed(
      `"${selector}" is not a checkbox or radio button. Name the input or its label, or just click it.`,
    );

  if (state.isStyled) {
    // This is what a click on the label does, without the risk of hitting a link inside it.
    await waitUntilEnabled(element, context);
    await context.call(`clicking "${selector}"`, (options) => element.dispatchEvent('click', {}, options));
  } else await clickControl(element, context, { force });

  if (!verify || state.checked === undefined) return;
  if (await readBack(element, (now) => now.checked === checked, context))
    throw stepFailed(
      `"${selector}" is still ${checked ? 'unchecked' : 'checked'} after a click. The page may want something else done first.`,
    );
}
