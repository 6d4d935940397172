import { lazy } from '../../core/index.js';
import { conventionsOf } from './locale.js';
import { monthOf } from './months.js';
import { type Parsed, type Span, unreadable } from './parsed.js';

/** A date in a text, as ISO 8601. `03/04/2026` has two readings, the day-first one first. */
export type WrittenDate = Span & { readings: string[] };

type Parts = Record<string, string | undefined>;

/** Two-digit years below this are in this century. */
const CENTURY_PIVOT = 50;

const DAY = String.raw`(?<day>\d{1,2})(?:st|nd|rd|th|er|º|\.)?`;
const NAME = String.raw`(?<name>[a-zÀ-\u1fff]{3,12})\.?`;
const YEAR = String.raw`(?<year>[12]\d{3})`;

/** Fuller forms come first: a later one counts only where no earlier one matched. */
const FORMS = [
  String.raw`${YEAR}(?<mark>[-/.]) ?(?<month>\d{1,2})\k<mark> ?(?<day>\d{1,2})`,
  String.raw`${YEAR} ?[年년] ?(?<month>\d{1,2}) ?[月월](?: ?(?<day>\d{1,2}) ?[日일])?`,
  String.raw`(?<![.\-/])(?<first>\d{1,2})(?<mark>[-/.]) ?(?<second>\d{1,2})\k<mark> ?(?<year>[12]\d{3}|\d\d)(?![.\-/]\d)`,
  `${DAY}(?: of | de |[ /-])?${NAME}(?:,? | del? |[/-])${YEAR}`,
  String.raw`${DAY}-${NAME}-(?<year>\d\d)`,
  `${NAME}[ -]${DAY}(?:, ?|[ -])${YEAR}`,
  String.raw`${YEAR}\.?[ -]${NAME}[ -]${DAY}`,
  `${NAME}(?:,? | del? )${YEAR}`,
];

const forms = lazy(() => FORMS.map((form) => new RegExp(`(?<!\\d|[a-z](?=[a-z]))${form}(?!\\d)`, 'gi')));

/** A quick first test, which most texts fail: a year, or three parts. */
const SIGN_OF_DATE = /(?<!\d)[12]\d{3}(?!\d)|\d[-/.]\s?[^\s/.-]{1,12}[-/.]\s?\d/;

const TIME =
  /^(?:T|,? ?(?:at |um |à |a las |[-–|·] )?)(?<hour>\d{1,2}):(?<minute>\d\d)(?::(?<second>\d\d)(?:\.\d+)?)?(?: ?(?<half>[ap])\.?m\b\.?)?(?: ?(?<utc>Z|UTC|GMT)\b)?(?: ?(?<offset>[+-](?:0\d|1[0-4])):?(?<offsetMinutes>[0-5]\d))?/i;

/** Every date in a text, with each value that it could stand for. */
export function datesIn(text: string, language?: string | null): WrittenDate[] {
  if (!SIGN_OF_DATE.test(text)) return [];
  const spaced = text.replace(/\s/g, ' ');
  const dates: WrittenDate[] = [];
  const taken = new Uint8Array(text.length);
  for (const form of forms()) {
    for (const { 0: written, index: start, groups = {} } of spaced.matchAll(form)) {
      const end = start + written.length;
      if (taken.subarray(start, end).includes(1)) continue;
      const days = readingsOf(groups, language);
      if (!days) continue;
      const [length, time] = groups.day || groups.first ? timeOf(spaced.slice(end, end + 50)) : [0, ''];
      taken.fill(1, start, end + length);
      if (days.length > 0) dates.push({ start, end: end + length, readings: days.map((day) => day + time) });
    }
  }
  return dates.sort((a, b) => a.start - b.start);
}

/** The one date in a text, as ISO 8601, as precise as the text is: `2026-05`, `2026-05-14` or with a time. */
export function parseDate(text: string, language?: string | null): Parsed<string> {
  const [first, ...others] = datesIn(text, language);
  if (!first) return unreadable(text, 'holds no date with a month and a year.');
  if (others.some((other) => other.readings[0] !== first.readings[0]))
    return unreadable(text, 'holds several dates. Pick one with a pattern or a narrower selector.');
  const value = valueOfDate(first, text, language);
  if (value) return { value };
  return unreadable(text, `could be ${first.readings.join(' or ')}. Set "language", such as en-US or en-GB.`);
}

function valueOfDate(date: WrittenDate, text: string, language?: string | null): string | undefined {
  const [dayFirst, monthFirst] = date.readings;
  if (!monthFirst) return dayFirst;
  const { dateOrder } = conventionsOf(language);
  if (dateOrder === 'month-first') return monthFirst;
  const isDotted = /^\d+\./.test(text.slice(date.start, date.end));
  return dateOrder === 'day-first' || isDotted ? dayFirst : undefined;
}

/** Undefined where the text is no date at all; empty where it names a day that does not exist. */
function readingsOf(parts: Parts, language?: string | null): string[] | undefined {
  const { year = '', name, month, day, first, second } = parts;
  if (first)
    return [...new Set([...isoOf(year, Number(second), first), ...isoOf(year, Number(first), second)])];
  const number = name ? monthOf(name, language) : Number(month);
  return number === undefined ? undefined : isoOf(year, number, day);
}

function isoOf(writtenYear: string, month: number, day: string | undefined): string[] {
  const century = Number(writtenYear) < CENTURY_PIVOT ? 2000 : 1900;
  const year = Number(writtenYear) + (writtenYear.length === 2 ? century : 0);
  const date = new Date(Date.UTC(year, month - 1, Number(day ?? 1)));
  return date.getUTCMonth() === month - 1 ? [date.toISOString().slice(0, day ? 10 : 7)] : [];
}

/** The length of the time that starts a text, and its ISO form. */
function timeOf(text: string): [number, string] {
  const match = TIME.exec(text);
  if (!match?.groups) return [0, ''];
  const { hour, minute, second = '00', half, utc, offset, offsetMinutes } = match.groups;
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hour);
  if (hours > 23 || Number(minute) > 59 || Number(second) > 59) return [0, ''];
  const zone = offset ? `${offset}:${offsetMinutes}` : utc && 'Z';
  return [match[0].length, `T${String(hours).padStart(2, '0')}:${minute}:${second}${zone ?? ''}`];
}
