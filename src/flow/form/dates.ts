import { GannetError } from '../../core/index.js';

/** `day` is absent for a month alone, as in `2020-03`. `time` reads `14:30` or `14:30:15`. */
export type CalendarDate = { year: number; month: number; day?: number; time?: string };

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const TIME = /[T\s]+(\d{1,2}):(\d\d)(?::(\d\d)(?:\.\d+)?)?\s*(am|pm)?\s*(?:Z|[+-]\d\d:?\d\d)?$/i;
const TOKEN = /YYYY|YY|MM|DD|M|D|%[Yymd]/gi;
const STRFTIME: Record<string, string> = { '%Y': 'YYYY', '%y': 'YY', '%m': 'MM', '%d': 'DD' };
const REMEDY = 'Write it as YYYY-MM-DD.';

/** Reads ISO dates, and the spellings of spreadsheets where they can mean only one day. */
export function parseDate(text: string): CalendarDate {
  const time = TIME.exec(text.trim());
  const written = text.trim().slice(0, time?.index);
  const readings = readingsOf(written).filter(exists);
  const [date, other] = readings;
  const quoted = JSON.stringify(text.slice(0, 40));
  if (!date)
    throw new GannetError('invalid_request', `${quoted} is not a date with a four-digit year. ${REMEDY}`);
  if (other && other.month !== date.month) {
    const both = readings.map((reading) => formatDate(reading, 'YYYY-MM-DD')).join(' or ');
    throw new GannetError('invalid_request', `${quoted} is ambiguous: it may mean ${both}. ${REMEDY}`);
  }
  return time ? { ...date, time: timeOf(time) } : date;
}

export function isDateFormat(format: string): boolean {
  const rest = format.replace(TOKEN, '');
  return rest !== format && !/[a-z%]/i.test(rest) && !/MMM|DDD/i.test(format);
}

export function formatDate({ year, month, day }: CalendarDate, format: string): string {
  return format.replace(TOKEN, (written) => {
    const token = STRFTIME[written] ?? written.toUpperCase();
    if (token.startsWith('Y')) return pad(year, 4).slice(-token.length);
    if (token.startsWith('M')) return pad(month, token.length);
    if (day !== undefined) return pad(day, token.length);
    throw new GannetError('invalid_request', `the date has no day, and ${format} needs one. ${REMEDY}`);
  });
}

/** The text for an input of this `type`: native ones take ISO, whatever they display. */
export function dateText(date: CalendarDate, inputType: string, format?: string | null): string {
  if (inputType === 'date') return formatDate(date, 'YYYY-MM-DD');
  if (inputType === 'month') return formatDate(date, 'YYYY-MM');
  if (inputType === 'datetime-local') return `${formatDate(date, 'YYYY-MM-DD')}T${date.time ?? '00:00'}`;
  return formatDate(date, format ?? (date.day === undefined ? 'YYYY-MM' : 'YYYY-MM-DD'));
}

function readingsOf(text: string): CalendarDate[] {
  const parts = text.replace(/(\d)(st|nd|rd|th)\b/i, '$1').match(/\d+|[^\s\d.,/-]+/g) ?? [];
  const yearAt = parts.findIndex((part) => /^\d{4}$/.test(part));
  if (parts.length < 2 || parts.length > 3 || (yearAt !== 0 && yearAt !== parts.length - 1)) return [];
  const year = Number(parts[yearAt]);
  const [first = '', second] = parts.toSpliced(yearAt, 1);
  if (second === undefined) return [{ year, month: monthOf(first) }];

  const monthFirst = { year, month: monthOf(first), day: Number(second) };
  const dayFirst = { year, month: monthOf(second), day: Number(first) };
  if (yearAt === 0) return [monthFirst];
  // No country writes the month first with dots.
  return /^\d+\.\s*\d+\./.test(text) ? [dayFirst] : [monthFirst, dayFirst];
}

function monthOf(text: string): number {
  if (/^\d+$/.test(text) || text.length < 3) return Number(text);
  return MONTHS.findIndex((name) => name.startsWith(text.toLowerCase())) + 1;
}

function exists({ year, month, day = 1 }: CalendarDate): boolean {
  const date = new Date(Date.UTC(year, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
}

function timeOf([, hours, minutes, seconds = '00', half]: RegExpExecArray): string {
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : Number(hours);
  return `${pad(hour, 2)}:${minutes}${seconds === '00' ? '' : `:${seconds}`}`;
}

function pad(value: number, digits: number): string {
  return String(value).padStart(digits, '0');
}
