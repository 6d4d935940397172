import { randomUUID } from 'node:crypto';

/**
 * A UUID that starts with the time, so that new rows go to the end of an index and not all over it. It
 * keeps the mark of version 4, as many validators know no version 7.
 */
export function orderedUuid(now: number): string {
  const time = now.toString(16).padStart(12, '0');
  return `${time.slice(0, 8)}-${time.slice(8)}${randomUUID().slice(13)}`;
}
