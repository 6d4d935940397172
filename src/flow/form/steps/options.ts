import type { Locator } from 'playwright-core';
import {
  clickControl,
  type FoundControl,
  fillControl,
  inspect,
  lastMoment,
  offerOf,
} from '../../controls/index.js';
import type { StepContext } from '../../runtime/context.js';
import { stepFailed } from '../../runtime/failure.js';
import { DEFAULT_OPTION_TIMEOUT_MS, INTERACTION_TIMEOUT_MS } from '../limits.js';

const RETRY_SLOWDOWN = 1.5;
/** What a retry slows down from where the file asks for no pause between keys. */
const RETRY_KEY_DELAY_MS = 50;

export type Choice = {
  text: string;
  /** The options of the list. */
  selector: string;
  /** The selector alone says which option is meant. */
  isPicked: boolean;
  timeoutMs?: number;
};

export type Suggestion = {
  choice: Choice;
  keyDelayMs: number;
  waitMs: number;
  clear: boolean;
  pressEnter: boolean;
};

type Option = { text: string; value: string | null };

/** Opens a custom list, and clicks an option. */
export async function openAndChoose(
  trigger: Locator,
  choice: Choice,
  context: StepContext,
  { force, pauseMs }: { force: boolean; pauseMs: number },
): Promise<void> {
  // After a failed attempt the list may still be open, and a click would shut it.
  const isOpen =
    context.attempt > 1 && (await trigger.and(context.frame.locator('[aria-expanded="true"]')).count()) > 0;
  if (!isOpen) await clickControl(trigger, context, { force });
  await context.pause(pauseMs);
  await choose(choice, context, force);
}

/** Types into an autocomplete, and clicks the suggestion that fits. A retry types more slowly. */
export async function typeAndChoose(
  { element, state }: FoundControl,
  { choice, keyDelayMs, waitMs, clear, pressEnter }: Suggestion,
  context: StepContext,
): Promise<void> {
  const retries = context.attempt - 1;
  await clickControl(element, context);
  await fillControl(element, choice.text, context, {
    state,
    verify: false,
    append: !clear && retries === 0,
    keyDelayMs: retries === 0 ? keyDelayMs : (keyDelayMs || RETRY_KEY_DELAY_MS) * RETRY_SLOWDOWN ** retries,
  });
  await context.pause(waitMs);
  await choose(choice, context, false);
  if (pressEnter) await context.call('pressing Enter', (options) => element.press('Enter', options));
}

/** Of the visible matches of `selector`, the one whose text comes closest to `words`. */
export async function closestControl(
  selector: string,
  words: string,
  first: FoundControl,
  context: StepContext,
): Promise<FoundControl> {
  const matches = (await context.locate(selector)).filter({ visible: true });
  const { index } = bestOf(
    await context.call(`reading "${selector}"`, () => matches.evaluateAll(readOptions)),
    words,
  );
  return index > 0
    ? { element: matches.nth(index), state: await inspect(matches.nth(index), context) }
    : first;
}

async function choose(choice: Choice, context: StepContext, force: boolean): Promise<void> {
  const { text, selector, isPicked, timeoutMs = DEFAULT_OPTION_TIMEOUT_MS } = choice;
  const options = (await context.locate(selector)).filter({ visible: true });
  const look = (): Promise<{ index: number; isExact: boolean }> => {
    const deadline = lastMoment(context);
    return context.until(`waiting for the option "${text}" among "${selector}"`, async () => {
      const offered = await options.evaluateAll(readOptions);
      const best = bestOf(offered, text);
      if (best.index >= 0) return best;
      if (isPicked && offered.length > 0) return { index: 0, isExact: true };
      if (offered.length === 0 || performance.now() < deadline) return undefined;
      throw stepFailed(
        `"${selector}" has no option "${text}". ${offerOf(
          text,
          offered.map((option) => option.text),
        )}`,
      );
    });
  };
  context.renew(timeoutMs);
  let best = await look();
  if (!best.isExact) {
    // The list may still show the answer to the first few letters.
    context.run.isSettled = false;
    await context.settle();
    best = await look();
  }
  context.renew(INTERACTION_TIMEOUT_MS);
  await clickControl(options.nth(best.index), context, { force });
}

function bestOf(options: Option[], wanted: string): { index: number; isExact: boolean } {
  const words = wordsOf(wanted);
  const tests: ((text: string, option: Option) => boolean)[] = [
    (_text, option) => option.text === wanted,
    (text, { value }) => (words.trim() !== '' && text === words) || value === wanted,
    (text) => text.startsWith(words),
    (text) => text.includes(words),
    (text) => text.includes(words.trimEnd()),
  ];
  for (const [rank, test] of tests.slice(0, words.trim() === '' ? 2 : undefined).entries()) {
    const index = options.findIndex((option) => test(wordsOf(option.text), option));
    if (index >= 0) return { index, isExact: rank < 2 };
  }
  return { index: -1, isExact: false };
}

/** The words between spaces, without case, accents or punctuation. */
function wordsOf(text: string): string {
  const plain = text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  return ` ${plain.replace(/[^\p{L}\p{N}]+/gu, ' ').trim()} `;
}

/** Runs in the page. */
function readOptions(elements: Element[]): Option[] {
  return elements.map((element) => ({
    text: (element.textContent ?? '').replace(/\s+/g, ' ').trim(),
    value: element.getAttribute('data-value'),
  }));
}
