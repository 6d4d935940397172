import type { Locator } from 'playwright-core';
import { messageOf } from '../../core/index.js';
import { hasClosedItself, isTimeout, obstacleOf } from '../runtime/browser-fault.js';
import type { CallOptions, StepContext } from '../runtime/context.js';
import { stepFailed } from '../runtime/failure.js';

/** How long a covered or moving element is given to come free, or a third of the time left if that is less. */
const CLICK_PATIENCE_MS = 3000;

type PointerOptions = Pick<
  NonNullable<Parameters<Locator['click']>[0]>,
  'button' | 'clickCount' | 'modifiers' | 'position' | 'delay'
>;

export type ClickOptions = PointerOptions & {
  /** Begin with the forced click. */
  force?: boolean;
};

/** Says what stood in the way, or nothing once the click is delivered. */
type Way = (element: Locator, pointer: PointerOptions, options: CallOptions) => Promise<string | undefined>;

const FALLBACKS: [name: string, way: Way][] = [
  ['a forced click', forcedClick],
  ['a dispatched click event', dispatchedClick],
  ["the element's click()", scriptedClick],
];

/** Clicks once: as a person would, or else by blunter means, with a warning. A disabled control is waited for. */
export async function clickControl(
  element: Locator,
  context: StepContext,
  { force, ...pointer }: ClickOptions = {},
): Promise<void> {
  const awaited = `clicking "${context.place.selector}"`;
  let obstacle = force ? undefined : await normalClick(element, pointer, context);
  if (!force && obstacle === undefined) return;

  await waitUntilEnabled(element, context);
  // What covers a frame cannot be seen from inside it, so there a forced click might miss unnoticed.
  const first = context.frame.parentFrame() ? 1 : 0;
  for (const [name, way] of isPlain(pointer) ? FALLBACKS.slice(first) : FALLBACKS.slice(0, 1)) {
    if (obstacle)
      context.warn('click_fallback', `Trying ${name} on "${context.place.selector}": ${obstacle}.`);
    obstacle = await context.call(awaited, (options) => way(element, pointer, options));
    if (obstacle === undefined) return;
  }
  throw stepFailed(`Failed while ${awaited}: ${obstacle}.`);
}

export async function waitUntilEnabled(element: Locator, context: StepContext): Promise<void> {
  const awaited = `waiting for "${context.place.selector}" to be enabled, since a disabled control is never forced`;
  await context.until(awaited, () => element.evaluateAll(isEnabled));
}

async function normalClick(
  element: Locator,
  pointer: PointerOptions,
  context: StepContext,
): Promise<string | undefined> {
  for (;;) {
    const patienceMs = Math.min(
      CLICK_PATIENCE_MS,
      context.remainingMs / 3,
      context.operation.remainingMs / 3,
    );
    const isLastTry = patienceMs < 50;
    const timedOut = await context.call(`clicking "${context.place.selector}"`, ({ timeout, signal }) =>
      element
        .click({ ...pointer, signal, timeout: isLastTry ? timeout : patienceMs })
        .catch((error: unknown) => {
          if (wasDelivered(error) && hasClosedItself(context.page)) return undefined;
          return isTimeout(error) && !isLastTry ? error : Promise.reject(error);
        }),
    );
    if (!timedOut) return undefined;
    if (wasDelivered(timedOut)) return awaitAnswer(context);
    const obstacle = obstacleOf(timedOut);
    if (obstacle?.includes('not enabled')) await waitUntilEnabled(element, context);
    else if (obstacle) return obstacle;
  }
}

/** A click also times out on a slow answer to it, and to click again would submit twice. */
function wasDelivered(error: unknown): boolean {
  const lastTry = messageOf(error).split('retrying').at(-1) ?? '';
  return lastTry.includes('performing click action') && !lastTry.includes('intercepts pointer events');
}

async function awaitAnswer(context: StepContext): Promise<undefined> {
  // Playwright lets a navigation under way finish before it looks for an element.
  await context.call('waiting for the page that the click opened', (options) =>
    context.page.locator(':root').waitFor({ ...options, state: 'attached' }),
  );
}

async function forcedClick(...[element, pointer, options]: Parameters<Way>): ReturnType<Way> {
  // A forced click goes to whatever lies on top, and would report that as success.
  if (!(await element.evaluate(isOnTop, undefined, options))) return 'something else lies on top of it';
  await element.click({ ...pointer, ...options, force: true });
  return undefined;
}

function dispatchedClick(...[element, , options]: Parameters<Way>): ReturnType<Way> {
  return element.evaluate(dispatchClick, undefined, options);
}

async function scriptedClick(...[element, , options]: Parameters<Way>): ReturnType<Way> {
  await element.evaluate((target: HTMLElement) => target.click(), undefined, options);
  return undefined;
}

/** A script can stand in only for one click of the left button. */
function isPlain({ button = 'left', clickCount = 1, modifiers = [] }: PointerOptions): boolean {
  return button === 'left' && clickCount === 1 && modifiers.length === 0;
}

// The functions below run in the page.

function isEnabled([element]: Element[]): boolean {
  if (!element) return false;
  const isStyledOff =
    element.closest('.disabled') !== null && getComputedStyle(element).pointerEvents === 'none';
  const control = element.closest('label')?.control ?? element.closest('button, input, select, textarea');
  return (
    !isStyledOff &&
    !control?.matches(':disabled') &&
    !element.closest('[aria-disabled="true"], [disabled]:not(fieldset)')
  );
}

function isOnTop(element: Element): boolean {
  element.scrollIntoView({ block: 'center', inline: 'center', behavior: 'instant' });
  const { x, y, width, height } = element.getBoundingClientRect();
  const top = (element.getRootNode() as Document | ShadowRoot).elementFromPoint(
    x + width / 2,
    y + height / 2,
  );
  return element.contains(top) || top?.closest('label')?.control === element;
}

function dispatchClick(element: Element): string | undefined {
  const init = { bubbles: true, cancelable: true, composed: true, view: window };
  try {
    for (const type of ['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click'])
      element.dispatchEvent(new PointerEvent(type, init));
    return undefined;
  } catch (error) {
    return String(error);
  }
}
