import { sum } from '../../core/index.js';
import { COUNTERS, type Counters, SPAN_MS, type TotalsRange } from '../../store/index.js';
import type { Figures, Period } from './schema.js';

const BUCKETS = { '24h': 24, '7d': 7, '30d': 30, all: Infinity };

/** `to` is the end of the present bucket. */
export function boundsOf(period: Period): Pick<TotalsRange, 'span' | 'from'> & { to: number } {
  const span = period === '24h' ? 'hour' : 'day';
  const to = (Math.floor(Date.now() / SPAN_MS[span]) + 1) * SPAN_MS[span];
  return { span, from: Math.max(0, to - BUCKETS[period] * SPAN_MS[span]), to };
}

/** Adds the rows up. */
export function figuresOf(rows: readonly Counters[]): Figures {
  const sums = COUNTERS.map((name) => [name, sum(rows, (row) => row[name])]);
  const total: Counters = Object.fromEntries(sums);
  const ended = total.completed + total.failed;
  const results = total.pages + total.failed_pages;
  return {
    jobs: total.jobs,
    completed: total.completed,
    failed: total.failed,
    cancelled: total.cancelled,
    successRate: ended > 0 ? total.completed / ended : null,
    averageDurationMs: ended > 0 ? Math.round(total.duration_ms / ended) : null,
    pages: total.pages,
    failedPages: total.failed_pages,
    driftedPages: total.drifted_pages,
    pageSuccessRate: results > 0 ? total.pages / results : null,
    msPerPage: ended > 0 && results > 0 ? Math.round(total.duration_ms / results) : null,
    browserMs: total.browser_ms,
    inputTokens: total.input_tokens,
    outputTokens: total.output_tokens,
    costUsd: total.cost_usd,
  };
}
