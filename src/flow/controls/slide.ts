import type { Locator } from 'playwright-core';
import type { StepContext } from '../runtime/context.js';
import { stepFailed } from '../runtime/failure.js';
import { waitUntilEnabled } from './click.js';
import { readBack, stateOf } from './read-back.js';

/** Sets a range input, or moves a `role="slider"` widget with the arrow keys. */
export async function slideControl(
  element: Locator,
  text: string,
  context: StepContext,
  { verify, type }: { verify: boolean; type: 'range' | 'slider' },
): Promise<void> {
  const target = text.trim() === '' ? Number.NaN : Number(text);
  const { selector } = context.place;
  if (!Number.isFinite(target)) throw stepFailed(`"${selector}" is a slider. Give it a number.`);
  await waitUntilEnabled(element, context);
  if (type === 'slider') await stepTowards(target, element, context);
  else await context.call(`moving "${selector}"`, (options) => element.evaluate(setRange, target, options));

  const wrong = verify && (await readBack(element, ({ value }) => Number(value) === target, context));
  if (wrong)
    throw stepFailed(
      `"${selector}" stopped at ${wrong.value}, not ${target}. Give a value that is within its range and on a step.`,
    );
}

async function stepTowards(target: number, element: Locator, context: StepContext): Promise<void> {
  const awaited = `moving "${context.place.selector}" to ${target}`;
  const position = async (): Promise<number> =>
    Number((await context.call(awaited, () => stateOf(element)))?.value);
  let current = await position();
  const direction = Math.sign(target - current);
  while (direction !== 0 && Math.sign(target - current) === direction) {
    const before = current;
    await context.call(awaited, (options) =>
      element.press(direction > 0 ? 'ArrowRight' : 'ArrowLeft', options),
    );
    const isStuck = await readBack(element, ({ value }) => Number(value) !== before, context);
    if (isStuck) return;
    current = await position();
  }
}

/** Runs in the page. The prototype's setter goes past React's, which would swallow the change. */
function setRange(element: Element, value: number): void {
  const input = (element.closest('label')?.control ?? element) as HTMLInputElement;
  input.focus();
  Reflect.set(HTMLInputElement.prototype, 'value', String(value), input);
  for (const type of ['input', 'change'])
    input.dispatchEvent(new Event(type, { bubbles: true, composed: true }));
}
