import type { Grid } from './line.js';

/** Another script's code page gives runs of accents or signs inside words, and UTF-8 gives pairs such as `Ã©`. */
const GARBLED = /[^\0-\x7f]{4}|[ÂÃ][\xa0-\xbf]|â€|[¤¦¨¬¯¸¼½¾][^\0-\x7f\xa0]/;

/** The fault of a value that shows that windows-1252, the guess for a file that is not Unicode, was wrong. */
export function garbleOf({ isEncodingGuessed }: Grid, value: string): string | undefined {
  if (!isEncodingGuessed || !GARBLED.test(value)) return undefined;
  return 'its letters cannot be read, as the file does not say how they are encoded. Save it as UTF-8 or .xlsx.';
}
