import { GannetError } from '../../src/core/index.js';

/** A parser or converter to feed with text. `run` throws a `GannetError` to refuse it, and asserts what must hold. */
export type Target = {
  name: string;
  /** Inputs into which pieces are spliced. The first is valid; one that once failed belongs here too. */
  samples: string[];
  /** The words of its language. */
  pieces: string[];
  run(text: string): unknown;
};

/** What trips any parser. */
export const ODD_PIECES = [
  ...[' ', '\n', '\r', '\t', '\0', '\u00a0', '\ufeff', '\u2028', '\u0301', '\ud800', '😀', 'İ', '٣', 'é'],
  ...['a', '0', '1', '-', '.', ',', ':', '/', '\\', '"', "'", '%', '(', '[', '{', '<', '&', '*', '$&'],
  ...['__proto__', 'constructor', '1e999', '99999999999999999999'],
];

/** Splits a list that is written with ` ¦ ` or line breaks between its pieces. */
export const pieces = (list: string): string[] => list.trim().split(/ ¦ |\n\s*/);

/** Passes on any failure but a proper refusal. */
export async function attempt({ run }: Target, text: string): Promise<void> {
  try {
    await run(text);
  } catch (error) {
    if (!(error instanceof GannetError) || error.code === 'internal_error') throw error;
  }
}
