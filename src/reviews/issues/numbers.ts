// An id has four digits for the year and four for a number, and is counted as those eight together.

const PER_YEAR = 10_000;

/** The contract's pattern has no room for a 10,000th in a year, which so takes the next year's first number. */
export function nextSerial(last: number, now: number): number {
  const serial = Math.max(last + 1, new Date(now).getUTCFullYear() * PER_YEAR);
  return serial % PER_YEAR === 0 ? serial + 1 : serial;
}

export function idOf(prefix: 'ISSUE' | 'FIX', serial: number): string {
  return `${prefix}-${Math.floor(serial / PER_YEAR)}-${String(serial % PER_YEAR).padStart(4, '0')}`;
}
