// Days are in UTC, and numbered from 1970.
import { DAY_MS } from '../../core/index.js';
import type { TimeRange } from '../../store/index.js';

export const timeText = (time: number): string => new Date(time).toISOString();
export const dayAt = (time: number): number => Math.floor(time / DAY_MS);
export const dayText = (day: number): string => timeText(day * DAY_MS).slice(0, 10);

/** The moments of the days from `from` to `to`, both included. */
export function timesOf({ from, to }: { from?: string; to?: string }): TimeRange {
  return {
    since: from === undefined ? undefined : Date.parse(from),
    until: to === undefined ? undefined : Date.parse(to) + DAY_MS,
  };
}

/** A date has no time of day. A review that arrives on its date counts as written then, and else at midnight. */
export function writtenAtOf(date: string | undefined, arrivedAt: number): number {
  const midnight = date === undefined ? arrivedAt : Date.parse(date);
  return dayAt(midnight) === dayAt(arrivedAt) ? arrivedAt : midnight;
}
