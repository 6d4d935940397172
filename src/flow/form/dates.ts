import { GannetError } from '../../core/index.js';
import { datesIn } from '../../extract/index.js';
import type { CalendarDate } from './date-format.js';

const MONTH_ALONE = /^(?:(?<year>\d{4})[-/.](?<month>\d\d?)|(?<month2>\d\d?)[-/.](?<year2>\d{4}))$/;
const REMEDY = 'Write it as YYYY-MM-DD.';

/** Reads ISO dates, and the spellings of spreadsheets where they can mean only one day. */
export function parseDate(written: string): CalendarDate {
  const text = written.trim();
  const [iso, other] = readingsOf(text);
  const quoted = JSON.stringify(text.slice(0, 40));
  if (!iso)
    throw new GannetError('invalid_request', `${quoted} is not a date with a four-digit year. ${REMEDY}`);
  // No country writes the month first with dots, and the day-first reading comes first.
  if (other && !/^\d+\./.test(text))
    throw new GannetError(
      'invalid_request',
      `${quoted} is ambiguous: it may mean ${iso} or ${other}. ${REMEDY}`,
    );

  const [year = 0, month = 0, day] = iso.slice(0, 10).split('-').map(Number);
  return { year, month, day, time: iso.slice(11, 19).replace(/:00$/, '') || undefined };
}

function readingsOf(text: string): string[] {
  const { year, month, year2, month2 } = MONTH_ALONE.exec(text)?.groups ?? {};
  if (year ?? year2)
    return readingsOf(`${year ?? year2}-${month ?? month2}-01`).map((iso) => iso.slice(0, 7));
  const [date] = /\d{4}/.test(text) ? datesIn(text) : [];
  return date?.start === 0 && date.end === text.length ? date.readings : [];
}
