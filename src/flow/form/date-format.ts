import { GannetError } from '../../core/index.js';

/** `day` is absent for a month alone, as in `2020-03`. `time` reads `14:30` or `14:30:15`. */
export type CalendarDate = { year: number; month: number; day?: number; time?: string };

const TOKEN = /YYYY|YY|yyyy|yy|MM?|mm?|DD?|dd?|%[Yymd]/g;
const STRFTIME: Record<string, string> = { '%Y': 'YYYY', '%y': 'YY', '%m': 'MM', '%d': 'DD' };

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
    throw new GannetError(
      'invalid_request',
      `the date has no day, and ${format} needs one. Write it as YYYY-MM-DD.`,
    );
  });
}

/** The text for an input of this `type`: native ones take ISO, whatever they display. */
export function dateText(date: CalendarDate, inputType: string, format?: string): string {
  if (inputType === 'date') return formatDate(date, 'YYYY-MM-DD');
  if (inputType === 'month') return formatDate(date, 'YYYY-MM');
  if (inputType === 'datetime-local') return `${formatDate(date, 'YYYY-MM-DD')}T${date.time ?? '00:00'}`;
  return formatDate(date, format ?? (date.day === undefined ? 'YYYY-MM' : 'YYYY-MM-DD'));
}

function pad(value: number, digits: number): string {
  return String(value).padStart(digits, '0');
}
