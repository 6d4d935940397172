// Playwright runs a function on a locator with three messages, after compiling its whole selector engine
// a second time in each document. Where the browser can resolve the selector itself, one message does.
import type { Frame, Locator } from 'playwright-core';
import type { StepContext } from '../runtime/context.js';

type Read<T> = (matches: Element[]) => T;
type Address = { frame: Frame; selector: string };

const addresses = new WeakMap<Locator, Address>();

/** Runs `read` in the page, on the element or on nothing if it is gone. */
export async function probe<T>(element: Locator, read: Read<T>): Promise<T> {
  const address = addresses.get(element);
  const answer = address && (await askDirectly(address, read));
  return answer ? answer.value : element.evaluateAll(read);
}

/** Finds and reads at once a visible element that is the only match of a plain CSS selector. */
export async function probeSole<T>(
  selector: string,
  read: Read<T>,
  { frame, scope }: StepContext,
): Promise<{ element: Locator; value: T } | undefined> {
  const answer = scope.round ? undefined : await askDirectly({ frame, selector }, read);
  if (!answer) return undefined;
  // `light` keeps Playwright out of shadow DOM, where it might find another.
  const element = frame.locator(`css:light=${selector}`).filter({ visible: true }).first();
  addresses.set(element, { frame, selector });
  return { element, value: answer.value };
}

function askDirectly<T>({ frame, selector }: Address, read: Read<T>): Promise<{ value: T } | undefined> {
  return frame.evaluate(`(${readSole})(${JSON.stringify(selector)}, ${read})`);
}

/** Runs in the page. */
function readSole<T>(selector: string, read: Read<T>): { value: T } | undefined {
  let matches: Element[];
  try {
    matches = [...document.querySelectorAll(selector)];
  } catch {
    // The selector is one of Playwright's own kinds.
    return undefined;
  }
  const [only, other] = matches;
  if (!only || other) return undefined;
  const { width, height } = only.getBoundingClientRect();
  const isVisible = width > 0 && height > 0 && only.checkVisibility({ checkVisibilityCSS: true });
  return isVisible ? { value: read(matches) } : undefined;
}
