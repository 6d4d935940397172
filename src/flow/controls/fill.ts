import type { Locator } from 'playwright-core';
import type { StepContext } from '../runtime/context.js';
import { stepFailed } from '../runtime/failure.js';
import { typeByHand } from '../runtime/pace.js';
import { probe } from './probe.js';
import { type ControlState, readBack, stateOf } from './read-back.js';
import { slideControl } from './slide.js';

const MAX_SHOWN_LENGTH = 100;
/** Keys cannot be typed into these, or not in the order of the value. */
const UNTYPED = new Set(['date', 'month', 'week', 'time', 'datetime-local', 'color']);

export type FillOptions = {
  /** Fail unless the control then holds the text. True by default. */
  verify?: boolean;
  /** Keep what the control holds, and add to its end. */
  append?: boolean;
  /** Type key by key, with this pause between keys, or at a person's pace. */
  keyDelayMs?: number | 'human';
  /** What `inspect` gave, where the caller has it already. */
  state?: ControlState;
};

export function inspect(element: Locator, context: StepContext): Promise<ControlState> {
  return context.until(`looking at "${context.place.selector}"`, () => stateOf(element));
}

/** Puts text into an input, a text area, an editable element or a slider, and reads it back. */
export async function fillControl(
  element: Locator,
  text: string,
  context: StepContext,
  { verify = true, append = false, keyDelayMs, state }: FillOptions = {},
): Promise<void> {
  const { type, value: before } = state ?? (await inspect(element, context));
  if (type === 'password') context.run.secrets.add(text);
  if (type === 'range' || type === 'slider') return slideControl(element, text, context, { verify, type });

  const expected = append ? before + text : text;
  const isRight = ({ value }: ControlState): boolean =>
    comparable(value, type) === comparable(expected, type);
  const delayMs = UNTYPED.has(type) ? undefined : keyDelayMs;
  if (delayMs === undefined) await fill(element, expected, context);
  else await typeKeys(element, text, { append, delayMs }, context);

  let wrong = verify ? await readBack(element, isRight, context) : undefined;
  // Some masks accept only keys, and undo a value that arrives all at once.
  if (wrong && delayMs === undefined && !UNTYPED.has(type) && !/[\n\r\t]/.test(expected)) {
    await typeKeys(element, expected, { append: false, delayMs: 0 }, context);
    wrong = await readBack(element, isRight, context);
  }
  if (wrong) throw stepFailed(mismatch(expected, wrong.value, context));
}

/** An input that is ready gets what Playwright's `fill` would do, in two messages in place of eight. */
async function fill(element: Locator, text: string, context: StepContext): Promise<void> {
  const awaited = `filling "${context.place.selector}"`;
  const { isReady } = await context.until(awaited, async () => ({
    isReady: text !== '' && (await probe(element, selectText)),
  }));
  await context.call(awaited, (options) =>
    isReady ? context.page.keyboard.insertText(text) : element.fill(text, options),
  );
}

/** Runs in the page. Tells whether typing would now replace the element's text. */
function selectText([element]: Element[]): boolean {
  const isText = element instanceof HTMLInputElement || element instanceof HTMLTextAreaElement;
  if (!isText || !/^(text|textarea|email|password|search|tel|url)$/.test(element.type)) return false;
  if (element.matches(':read-only') || element.closest('[aria-disabled="true"]')) return false;
  element.select();
  element.focus();
  return (element.getRootNode() as Document | ShadowRoot).activeElement === element;
}

async function typeKeys(
  element: Locator,
  text: string,
  { append, delayMs }: { append: boolean; delayMs: number | 'human' },
  context: StepContext,
): Promise<void> {
  const awaited = `typing into "${context.place.selector}"`;
  if (append) await context.call(awaited, (options) => element.press('ControlOrMeta+End', options));
  else await fill(element, '', context);
  if (delayMs === 'human') return typeByHand(text, context);
  for (const character of text) {
    await context.call(awaited, () => context.page.keyboard.type(character));
    await context.pause(delayMs);
  }
}

/** Leaves out the differences that the browser itself makes. */
function comparable(text: string, type: string): string {
  if (type === 'textarea') return text.replace(/\r\n?/g, '\n');
  if (type === 'color') return text.toLowerCase();
  return /^(text|password|search|tel)$/.test(type) ? text : text.replace(/\s+/g, ' ').trim();
}

function mismatch(expected: string, actual: string, context: StepContext): string {
  const shown = (text: string): string => JSON.stringify(text.slice(0, MAX_SHOWN_LENGTH));
  // What a page makes of a secret is a secret too, and one that could not be recognised later.
  const difference =
    context.run.secrets.hide(expected) === expected
      ? `holds ${shown(actual)} instead of ${shown(expected)}`
      : 'does not hold the secret that was typed';
  return `"${context.place.selector}" ${difference}. Give the value as the page writes it, or switch verification off for this field.`;
}
