import { Cron } from 'croner';
import { invalidInput, messageOf } from '../../core/index.js';
import type { ScheduleSettings } from '../../store/index.js';

type Timing = Pick<ScheduleSettings, 'cron' | 'timezone'>;

/** The first time after `after`. Null if there is none. */
export function nextRunAfter({ cron, timezone }: Timing, after: number): number | null {
  return new Cron(cron, { timezone }).nextRun(new Date(after))?.getTime() ?? null;
}

/** As `nextRunAfter` for a timing that has not been checked. */
export function firstRunOf(timing: Timing, now: number): number {
  const refuse = (path: keyof Timing, message: string): Error =>
    invalidInput('schedule', [{ path, message }]);
  if (!isTimezone(timing.timezone))
    throw refuse('timezone', `"${timing.timezone}" is none. Give an IANA name, such as "Europe/Paris".`);
  let first: number | null;
  try {
    first = nextRunAfter(timing, now);
  } catch (error) {
    const cause = messageOf(error).replace(/^\w+: |\.$/g, '');
    throw refuse('cron', `${cause}. Give minute, hour, day, month and weekday, such as "0 9 * * MON-FRI".`);
  }
  if (first === null) throw refuse('cron', 'no time to come matches it. Check its day and month.');
  return first;
}

function isTimezone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone }));
  } catch (error) {
    if (error instanceof RangeError) return false;
    throw error;
  }
}
