import { DAY_MS } from '../../core/index.js';
import type { Grain, Stretch, TimeRange } from '../../store/index.js';
import { dayAt } from '../records/days.js';

export const GRAINS = ['day', 'week', 'month'] as const;

const LONGEST = { day: 1, week: 7, month: 31 };

/** Weeks start on Monday, and day 0 was a Thursday. */
export function startOf(day: number, grain: Grain): number {
  if (grain === 'day') return day;
  if (grain === 'week') return day - ((((day + 3) % 7) + 7) % 7);
  return day - new Date(day * DAY_MS).getUTCDate() + 1;
}

export const nextStartOf = (day: number, grain: Grain): number =>
  startOf(startOf(day, grain) + LONGEST[grain], grain);

export function daysOf({ since, until }: TimeRange): TimeRange {
  return {
    since: since === undefined ? undefined : dayAt(since),
    until: until === undefined ? undefined : dayAt(until),
  };
}

/** A range of days as whole periods, with single days at its ragged ends. Earliest first. */
export function stretchesOf({ since, until }: TimeRange, grain: Grain): Stretch[] {
  const first = since === undefined ? undefined : nextStartOf(since - 1, grain);
  const end = until === undefined ? undefined : startOf(until, grain);
  if (first !== undefined && end !== undefined && first >= end) return [{ grain: 'day', since, until }];
  return [
    ...(first === since ? [] : [{ grain: 'day' as const, since, until: first }]),
    { grain, since: first, until: end },
    ...(end === until ? [] : [{ grain: 'day' as const, since: end, until }]),
  ];
}
