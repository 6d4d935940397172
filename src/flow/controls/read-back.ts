import type { Locator } from 'playwright-core';
import type { StepContext } from '../runtime/context.js';
import { probe } from './probe.js';

/** How long a page may take to show a value, as one that keeps its state elsewhere does. */
const READ_BACK_MS = 1000;

/** What a control is and holds. A label stands for its control. */
export type ControlState = {
  /** An input's type, or else the element's role or tag. */
  type: string;
  value: string;
  /** Absent where the element has no such state. */
  checked?: boolean;
  /** The input is hidden, and a label is drawn in its place. */
  isStyled: boolean;
  /** The positions of the chosen options. */
  chosen: number[];
};

/** When to give up waiting, so as to say what was found instead before a time-out says less. */
export function lastMoment(context: StepContext): number {
  return performance.now() + 0.9 * Math.min(context.remainingMs, context.operation.remainingMs);
}

/** Gives nothing if the element is not there. */
export function stateOf(element: Locator): Promise<ControlState | undefined> {
  return probe(element, readState);
}

/**
 * Waits a moment for a control to hold what it was given. Gives its state if it does not. A control
 * that the page has taken away, as one that submits itself is, cannot be wrong.
 */
export async function readBack(
  element: Locator,
  isRight: (state: ControlState) => boolean,
  context: StepContext,
): Promise<ControlState | undefined> {
  const deadline =
    performance.now() + Math.min(READ_BACK_MS, context.remainingMs / 2, context.operation.remainingMs / 2);
  const { wrong } = await context.until(`reading back "${context.place.selector}"`, async () => {
    const state = await stateOf(element);
    if (!state || isRight(state)) return { wrong: undefined };
    return performance.now() >= deadline && { wrong: state };
  });
  return wrong;
}

/** Runs in the page. */
export function readState([element]: Element[]): ControlState | undefined {
  if (!element) return undefined;
  const isOwn = element.matches('input, select, textarea, [aria-checked], [aria-pressed], [contenteditable]');
  const boxes = element.querySelectorAll('[type="checkbox"], [type="radio"], [aria-checked]');
  const control =
    (isOwn ? element : (element.closest('label')?.control ?? (boxes.length === 1 && boxes[0]))) || element;
  const input = control instanceof HTMLInputElement ? control : undefined;
  const isBox = input?.type === 'checkbox' || input?.type === 'radio';
  const ariaState = control.getAttribute('aria-checked') ?? control.getAttribute('aria-pressed');
  const { width, right } = control.getBoundingClientRect();
  const isDrawn =
    width > 2 && right > 0 && control.checkVisibility({ checkOpacity: true, checkVisibilityCSS: true });
  // biome-ignore lint/performance/useDomNodeTextContent: the lines of an editable element show only in its rendered text.
  const { value, innerText } = control as HTMLInputElement;
  const isField = control.matches('input, select, textarea');
  return {
    type: input?.type ?? control.getAttribute('role') ?? control.localName,
    value: isField ? value : (control.getAttribute('aria-valuenow') ?? innerText),
    checked: isBox ? input.checked : ariaState === null ? undefined : ariaState === 'true',
    isStyled:
      element === input && !isDrawn && [...(input.labels ?? [])].some((label) => label.checkVisibility()),
    chosen:
      control instanceof HTMLSelectElement ? [...control.selectedOptions].map((option) => option.index) : [],
  };
}
