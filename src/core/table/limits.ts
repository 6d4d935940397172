import { GannetError } from '../errors.js';

export const MAX_TITLE_LINES = 20;
export const MAX_LINES = 2_000_000;
/** As many as a spreadsheet has. */
export const MAX_COLUMNS = 16_384;
/** Empty ones count, since every row is given every column. */
export const MAX_CELLS = 5_000_000;
/** Of the parts of an .xlsx file that are read. */
export const MAX_UNPACKED_BYTES = 200_000_000;

type Size = { lines?: number; columns?: number; cells?: number };

export function checkSize(name: string, { lines = 0, columns = 0, cells = 0 }: Size): void {
  const tooLarge = (limit: string): GannetError =>
    new GannetError(
      'too_large',
      `${name} is over the limit of ${limit}. Split it, or remove what is not needed.`,
    );
  if (lines > MAX_LINES) throw tooLarge(`${MAX_LINES} lines`);
  if (columns > MAX_COLUMNS) throw tooLarge(`${MAX_COLUMNS} columns`);
  if (cells > MAX_CELLS) throw tooLarge(`${MAX_CELLS} cells`);
}
