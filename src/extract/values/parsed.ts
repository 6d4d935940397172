/** A typed value read from text. Null without a `problem` means that the page itself says there is none. */
export type Parsed<T> = { value: T | null; problem?: string };

/** Where in a text something stands. */
export type Span = { start: number; end: number };

const NOTHING =
  /^(?:[-–—?.…]*|n\/?a|n\.\s?[ad]\.|k\.\s?a\.|none|null|unknown|tb[adc]|not (?:available|applicable|specified))$/i;

/** Whether the text is one of the ways in which pages leave a value blank, such as `N/A`. */
export function saysNothing(text: string): boolean {
  return NOTHING.test(text.trim());
}

export function unreadable(text: string, reason: string): Parsed<never> {
  if (saysNothing(text)) return { value: null };
  return { value: null, problem: `"${text.trim().slice(0, 80)}" ${reason}` };
}
