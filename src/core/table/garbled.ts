import { looksGarbled } from '../user-file.js';
import type { Grid } from './line.js';

/** The fault of a value that shows that windows-1252, the guess for a file that is not Unicode, was wrong. */
export function garbleOf({ isEncodingGuessed }: Grid, value: string): string | undefined {
  if (!isEncodingGuessed || !looksGarbled(value)) return undefined;
  return 'its letters cannot be read, as the file does not say how they are encoded. Save it as UTF-8 or .xlsx.';
}
