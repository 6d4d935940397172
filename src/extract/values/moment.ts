import { DAY_MS } from '../../core/index.js';
import { datesIn, parseDate } from './date.js';
import type { Parsed } from './parsed.js';
import { type Ago, agoOf, type TimeUnit } from './relative-date.js';

export type DatePrecision = TimeUnit;

/** A time in UTC, and the unit within which it is right. */
export type Moment = { at: string; precision: DatePrecision; isRelative?: true };

const UNIT_MS = { second: 1000, minute: 60_000, hour: 3_600_000, day: DAY_MS, week: 7 * DAY_MS };

/** Reads a date, or a time such as "3 weeks ago", counted back from `now`. A time with no zone is taken as UTC. */
export function parseMoment(text: string, now: Date, language?: string | null): Parsed<Moment> {
  const ago = datesIn(text, language).length === 0 ? agoOf(text, language) : undefined;
  const estimate = ago && timeBefore(now, ago);
  if (ago && estimate && estimate.getTime() > 0)
    return { value: { at: estimate.toISOString(), precision: ago.unit, isRelative: true } };
  const { value: iso, problem } = parseDate(text, language);
  if (!iso) return { value: null, problem };
  const time = new Date(/T[\d:]+$/.test(iso) ? `${iso}Z` : iso);
  if (Number.isNaN(time.getTime())) return { value: null, problem: `"${iso}" is not a time.` };
  const precision = iso.includes('T') ? 'second' : iso.length > 'YYYY-MM'.length ? 'day' : 'month';
  return { value: { at: time.toISOString(), precision } };
}

/** From a day upwards, the time of day would be false precision. */
function timeBefore(now: Date, { count, unit }: Ago): Date {
  if (unit !== 'month' && unit !== 'year') {
    const time = now.getTime() - count * UNIT_MS[unit];
    return new Date(time - (time % (UNIT_MS[unit] < DAY_MS ? 1000 : DAY_MS)));
  }
  const month = now.getUTCMonth() - count * (unit === 'year' ? 12 : 1);
  const lastDay = new Date(Date.UTC(now.getUTCFullYear(), month + 1, 0)).getUTCDate();
  return new Date(Date.UTC(now.getUTCFullYear(), month, Math.min(now.getUTCDate(), lastDay)));
}
