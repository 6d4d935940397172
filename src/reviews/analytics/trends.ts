import { groupBy, sum } from '../../core/index.js';
import type { Grain, PeriodFigures } from '../../store/index.js';
import { timeText } from '../records/days.js';
import { ratioOf, sumSpans } from './counters.js';
import { MAX_TREND_POINTS } from './limits.js';
import { startOf, stretchesOf } from './periods.js';
import type { Metric, TrendPoint, Trends } from './schema.js';
import { boundsOf, type Selection } from './selection.js';

type Part = Pick<PeriodFigures, 'start' | 'category' | 'valence'> &
  Partial<PeriodFigures> & { issues?: number };

/** The fields that the contract gives a point. */
const USUAL_METRICS: Metric[] = ['span_count', 'avg_intensity', 'cr_signals'];

/** A point for each period, category and valence that has anything. */
export async function trendsOf(
  selection: Selection,
  granularity: Grain,
  domain = '',
  metrics = USUAL_METRICS,
): Promise<Trends> {
  const { rows, cutAt } = await latestRows(selection, granularity, domain);
  const parts = [...rows, ...(metrics.includes('issue_count') ? await raised(selection, domain) : [])];
  const periods = [...groupBy(parts, ({ start }) => startOf(start, granularity))]
    .filter(([start]) => cutAt === undefined || start > cutAt)
    .sort(([a], [b]) => a - b);
  const data = periods.flatMap(([start, ofPeriod]) => {
    const bounds = boundsOf(start, granularity);
    return [...groupBy(ofPeriod, ({ category, valence }) => `${category} ${valence}`)]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([, ofPoint]) => pointOf(bounds, ofPoint, metrics));
  });
  const earlier_to = cutAt === undefined ? undefined : boundsOf(cutAt, granularity).period_end;
  return { generated_at: timeText(Date.now()), granularity, data, earlier_to };
}

/** `cutAt` is the start of the latest period that is not all there. */
async function latestRows(
  { figures, business, days }: Selection,
  grain: Grain,
  domain: string,
): Promise<{ rows: Part[]; cutAt?: number }> {
  let rows: Part[] = [];
  for (const stretch of stretchesOf(days, grain).reverse()) {
    rows = rows.concat(
      await figures.spansByPeriod(business, stretch, domain, MAX_TREND_POINTS + 1 - rows.length),
    );
    const excess = rows[MAX_TREND_POINTS];
    if (excess) return { rows, cutAt: startOf(excess.start, grain) };
  }
  return { rows };
}

async function raised({ figures, times, filter }: Selection, domain: string): Promise<Part[]> {
  const rows = await figures.issuesByDay({ ...times, businessId: filter.business_id, prefixes: [domain] });
  return rows.map(({ day, subcode, issues }) => ({
    start: day,
    category: subcode.slice(0, 2),
    valence: 'V-',
    issues,
  }));
}

function pointOf(bounds: ReturnType<typeof boundsOf>, parts: Part[], metrics: Metric[]): TrendPoint {
  const { category = '', valence = '' } = parts[0] ?? {};
  const sums = sumSpans(parts);
  const wanted = (metric: Metric, value: number): number | undefined =>
    metrics.includes(metric) ? value : undefined;
  return {
    period_start: bounds.period_start,
    period_end: bounds.period_end,
    domain_code: category.charAt(0),
    category_code: category.length > 1 ? category : undefined,
    valence,
    span_count: wanted('span_count', sums.spans),
    review_count: wanted('span_count', sums.reviews),
    issue_count: wanted(
      'issue_count',
      sum(parts, ({ issues = 0 }) => issues),
    ),
    avg_intensity: wanted('avg_intensity', ratioOf(sums.intensity, sums.spans)),
    cr_better_count: wanted('cr_signals', sums.better),
    cr_worse_count: wanted('cr_signals', sums.worse),
    cr_same_count: wanted('cr_signals', sums.same),
  };
}
