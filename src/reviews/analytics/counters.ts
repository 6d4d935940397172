import { REVIEW_COUNTERS, type ReviewCounters, SPAN_COUNTERS, type SpanCounters } from '../../store/index.js';

function sumOf<Name extends string>(
  names: readonly Name[],
  parts: Partial<Record<Name, number>>[],
): Record<Name, number> {
  const sums = {} as Record<Name, number>;
  for (const name of names) {
    let sum = 0;
    for (const part of parts) sum += part[name] ?? 0;
    sums[name] = sum;
  }
  return sums;
}

export const sumReviews = (parts: Partial<ReviewCounters>[]): ReviewCounters => sumOf(REVIEW_COUNTERS, parts);
export const sumSpans = (parts: Partial<SpanCounters>[]): SpanCounters => sumOf(SPAN_COUNTERS, parts);

/** To two places, and zero where there is nothing to divide by. */
export const ratioOf = (part: number, whole: number): number =>
  whole === 0 ? 0 : Math.round((100 * part) / whole) / 100;
