import { groupBy } from '../../core/index.js';
import type { Grain, PeriodFigures } from '../../store/index.js';
import { timeText } from '../records/days.js';
import { ratioOf, sumSpans } from './counters.js';
import { MAX_TREND_POINTS } from './limits.js';
import { startOf, stretchesOf } from './periods.js';
import type { Metric, TrendPoint, Trends } from './schema.js';
import { boundsOf, type Selection } from './selection.js';

type Part = PeriodFigures & { issues?: number };

const NO_SPANS = { spans: 0, reviews: 0, intensity: 0, better: 0, worse: 0, same: 0 };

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
    return merged(ofPeriod).map((part) => pointOf(bounds, part, metrics));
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
    ...NO_SPANS,
    start: day,
    category: subcode.slice(0, 2),
    valence: 'V-',
    issues,
  }));
}

/** One part for each category and valence, in their order. Nearly always there is only one already. */
function merged(parts: Part[]): Part[] {
  const byKey = new Map<string, Part>();
  for (const part of parts) {
    const key = `${part.category} ${part.valence}`;
    const known = byKey.get(key);
    const issues = (known?.issues ?? 0) + (part.issues ?? 0);
    byKey.set(key, known ? { ...known, ...sumSpans([known, part]), issues } : part);
  }
  return [...byKey].sort((a, b) => (a[0] < b[0] ? -1 : 1)).map((entry) => entry[1]);
}

function pointOf(bounds: ReturnType<typeof boundsOf>, part: Part, metrics: Metric[]): TrendPoint {
  const { category, valence, issues = 0 } = part;
  const hasCounts = metrics.includes('span_count');
  const hasSignals = metrics.includes('cr_signals');
  return {
    period_start: bounds.period_start,
    period_end: bounds.period_end,
    domain_code: category.charAt(0),
    category_code: category.length > 1 ? category : undefined,
    valence,
    span_count: hasCounts ? part.spans : undefined,
    review_count: hasCounts ? part.reviews : undefined,
    issue_count: metrics.includes('issue_count') ? issues : undefined,
    avg_intensity: metrics.includes('avg_intensity') ? ratioOf(part.intensity, part.spans) : undefined,
    cr_better_count: hasSignals ? part.better : undefined,
    cr_worse_count: hasSignals ? part.worse : undefined,
    cr_same_count: hasSignals ? part.same : undefined,
  };
}
