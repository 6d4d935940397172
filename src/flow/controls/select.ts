import type { Locator } from 'playwright-core';
import { nearest } from '../../core/index.js';
import type { StepContext } from '../runtime/context.js';
import { stepFailed } from '../runtime/failure.js';
import { probe } from './probe.js';
import { lastMoment, readBack } from './read-back.js';

const MAX_OPTIONS_SHOWN = 15;

export type SelectBy = 'text' | 'value' | 'index';

export type SelectOptions = {
  /** By default the text is tried, and then the value. An index counts from 0. */
  by?: SelectBy;
  /** Fail unless the options are then chosen. True by default. */
  verify?: boolean;
  /** How long to wait for the options, if not the step's whole time. */
  waitMs?: number;
};

type Option = { text: string; value: string };

/** Chooses options of a `<select>`, waiting for those that are still to load. */
export async function selectControl(
  element: Locator,
  wanted: readonly string[],
  context: StepContext,
  { by, verify = true, waitMs }: SelectOptions = {},
): Promise<void> {
  const { selector } = context.place;
  const { remainingMs } = context;
  if (waitMs) context.renew(waitMs);
  const indexes = await findOptions(element, wanted, by, context);
  if (waitMs) context.renew(remainingMs);
  await context.call(`choosing in "${selector}"`, (options) =>
    element.selectOption(
      indexes.map((index) => ({ index })),
      options,
    ),
  );
  if (
    verify &&
    (await readBack(element, ({ chosen }) => indexes.every((index) => chosen.includes(index)), context))
  )
    throw stepFailed(
      `"${selector}" did not keep the choice of ${listOf(wanted)}. The page may want something else done first.`,
    );
}

/** Says which texts there are, and which of them comes nearest. */
export function offerOf(wanted: string, texts: readonly string[]): string {
  const match = nearest(wanted, texts);
  const more = texts.length > MAX_OPTIONS_SHOWN ? ` and ${texts.length - MAX_OPTIONS_SHOWN} more` : '';
  const offer =
    texts.length > 0
      ? `It offers ${listOf(texts.slice(0, MAX_OPTIONS_SHOWN))}${more}.`
      : 'It offers nothing.';
  return match ? `Did you mean "${match}"? ${offer}` : offer;
}

export const plainText = (text: string): string => text.normalize().replace(/\s+/g, ' ').trim().toLowerCase();

async function findOptions(
  element: Locator,
  wanted: readonly string[],
  by: SelectBy | undefined,
  context: StepContext,
): Promise<number[]> {
  const { selector } = context.place;
  const deadline = lastMoment(context);
  return context.until(`waiting for the option ${listOf(wanted)} in "${selector}"`, async () => {
    const options = await probe(element, readOptions);
    if (options === null)
      throw stepFailed(`"${selector}" is not a <select>. Click a custom list open, then click its option.`);
    const indexes = wanted.map((choice) => indexOf(choice, options, by));
    const missing = wanted[indexes.indexOf(-1)];
    if (missing === undefined) return indexes;
    if (performance.now() < deadline) return undefined;
    const texts = options.map((option) => (by === 'value' ? option.value : option.text));
    throw stepFailed(
      `"${selector}" has no option ${by === 'index' ? missing : `"${missing}"`}. ${offerOf(missing, texts)}`,
    );
  });
}

function indexOf(wanted: string, options: Option[], by: SelectBy | undefined): number {
  if (by === 'index') return /^\d+$/.test(wanted) && Number(wanted) < options.length ? Number(wanted) : -1;
  const byText = options.findIndex(({ text }) => text === wanted);
  const byValue = options.findIndex(({ value }) => value === wanted);
  const loosely = options.findIndex(({ text }) => plainText(text) === plainText(wanted));
  const tries = { text: [byText, loosely], value: [byValue], any: [byText, byValue, loosely] }[by ?? 'any'];
  return tries.find((index) => index >= 0) ?? -1;
}

function listOf(texts: readonly string[]): string {
  return texts.map((text) => `"${text}"`).join(', ');
}

/** Runs in the page. */
function readOptions([element]: Element[]): Option[] | null {
  if (!element) return [];
  const select = element.closest('label')?.control ?? element;
  if (!(select instanceof HTMLSelectElement)) return null;
  return [...select.options].map(({ label, value }) => ({ text: label, value }));
}
