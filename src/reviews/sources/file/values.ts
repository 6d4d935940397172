// Dates and ratings as spreadsheets spell them. A whole column is read at once, since one cell may settle another.
import { DAY_MS } from '../../../core/index.js';
import {
  type Moment,
  outOfFive,
  parseMoment,
  ratingIn,
  saysNothing,
  scaleOf,
} from '../../../extract/index.js';

type Cells = (string | undefined)[];

/** `problem` is why a cell that says something gave no value. */
export type Reading<T> = { value?: T | null; problem?: string };

/** Spreadsheets count days from here. */
const SERIAL_START = Date.UTC(1899, 11, 30);
const SPREADSHEET_ERROR = /^#[A-Z]|^Err:/;
const DAY_AND_MONTH = /^(?:\p{L}+,? )?(\d{1,2})[-/.] ?(\d{1,2})[-/.] ?\d/u;

export function momentsOf(cells: Cells, now: Date, language: string | undefined): Reading<Moment>[] {
  const numeric = cells.flatMap((cell) =>
    cell ? [DAY_AND_MONTH.exec(cell)?.slice(1).map(Number) ?? []] : [],
  );
  const isDayFirst = numeric.some(([first = 0]) => first > 12);
  const isMonthFirst = numeric.some(([, second = 0]) => second > 12);
  const order = isDayFirst === isMonthFirst ? language : isDayFirst ? 'en-GB' : 'en-US';
  return cells.map((cell) => {
    if (!cell) return {};
    const counted = countedMoment(cell);
    if (counted) return { value: counted };
    return parseMoment(
      cell.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3'),
      now,
      DAY_AND_MONTH.test(cell) ? order : language,
    );
  });
}

/** A spreadsheet's serial number, or Unix time in seconds, milliseconds or microseconds. */
function countedMoment(cell: string): Moment | undefined {
  const [, whole = '', fraction] = /^(\d+)(?:[.,](\d+))?$/.exec(cell) ?? [];
  const number = Number(`${whole}.${fraction ?? 0}`);
  if (whole.length === 5) {
    const at = new Date(SERIAL_START + Math.round((number * DAY_MS) / 1000) * 1000).toISOString();
    return { at, precision: Number.isInteger(number) ? 'day' : 'second' };
  }
  const unitMs = { 10: 1000, 13: 1, 16: 0.001 }[whole.length];
  return unitMs === undefined
    ? undefined
    : { at: new Date(number * unitMs).toISOString(), precision: 'second' };
}

/** `scale` is what the bare numbers were taken to be out of. */
export function ratingsOf(cells: Cells): { ratings: Reading<number>[]; scale: number } {
  const written = cells.map((cell) =>
    cell && !SPREADSHEET_ERROR.test(cell) ? ratingIn(withoutExponent(cell)) : undefined,
  );
  const bare = written
    .flatMap((rating) => (rating && !rating.best ? rating.value : []))
    .sort((a, b) => a - b);
  // One slip of the keyboard must not rescale the rest.
  const scale = scaleOf(bare.slice(0, Math.ceil(bare.length * 0.75)));
  const ratings = cells.map((cell, index): Reading<number> => {
    const rating = written[index];
    const value = rating && outOfFive(rating, scale);
    if (value !== undefined || !cell || saysNothing(cell)) return { value };
    return { problem: `"${cell.slice(0, 80)}" is no rating out of ${scale}. Write it as 4, or as 8/10.` };
  });
  return { ratings, scale };
}

function withoutExponent(cell: string): string {
  return /^[\d.]+e[+-]?\d+$/i.test(cell) ? String(Number(cell)) : cell;
}
