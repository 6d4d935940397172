import { DAY_MS, HOUR_MS, sum } from '../../core/index.js';
import type { CategoryFigures, IssueFigures } from '../../store/index.js';
import { FIXED_STATES, OPEN_STATES } from '../issues/states.js';
import { timeText } from '../records/days.js';
import type { Category, Domain } from '../taxonomy/schema.js';
import { ratioOf, sumSpans } from './counters.js';
import { nextStartOf } from './periods.js';
import type { AnalyticsSummary } from './schema.js';
import { countIssues, countSpans, type Selection } from './selection.js';

export async function summaryOf(selection: Selection): Promise<AnalyticsSummary> {
  const { domains } = selection.context.taxonomy;
  const [{ reviews }, spans, issues, period] = await Promise.all([
    selection.reviews(),
    selection.categories(),
    selection.issues(),
    selection.period(),
  ]);
  const under = (prefix: string): CategoryFigures[] => spans.filter(({ code }) => code.startsWith(prefix));
  const resolved = sum(issues, (row) => row.resolved);
  return {
    generated_at: timeText(Date.now()),
    period,
    domains: await Promise.all(
      domains.map((domain) => ofDomain(selection, domain, under(domain.domain_code), issues)),
    ),
    categories: domains.flatMap((domain) =>
      domain.categories.map((category) =>
        ofCategory(domain, category, under(category.category_code), issues),
      ),
    ),
    totals: {
      total_reviews: reviews,
      total_spans: countSpans(spans),
      total_issues: countIssues(issues, ''),
      open_issues: countIssues(issues, '', OPEN_STATES),
      avg_resolution_hours: ratioOf(sum(issues, (row) => row.ms) / HOUR_MS, resolved),
    },
  };
}

async function ofDomain(
  selection: Selection,
  { domain_code, name, default_owner }: Domain,
  spans: CategoryFigures[],
  issues: IssueFigures[],
): Promise<AnalyticsSummary['domains'][number]> {
  const sums = sumSpans(spans);
  return {
    domain_code,
    domain_name: name,
    default_owner,
    total_spans: sums.spans,
    positive_spans: countSpans(spans, 'V+'),
    negative_spans: countSpans(spans, 'V-'),
    neutral_spans: countSpans(spans, 'V0'),
    mixed_spans: countSpans(spans, 'V+-'),
    critical_spans: sums.critical,
    avg_confidence: ratioOf(sums.confidence_thousandths / 1000, sums.scored),
    open_issues: countIssues(issues, domain_code, OPEN_STATES),
    last_span_at: await lastWrittenOf(selection, domain_code, spans),
  };
}

/** The totals say in which month to look. */
async function lastWrittenOf(
  { context, times, filter }: Selection,
  domain: string,
  spans: CategoryFigures[],
): Promise<string | undefined> {
  if (spans.length === 0) return undefined;
  const monthEnd = nextStartOf(Math.max(...spans.map(({ start }) => start)), 'month') * DAY_MS;
  const query = {
    businessId: filter.business_id,
    prefixes: [domain],
    until: Math.min(monthEnd, times.until ?? Infinity),
  };
  const [last] = await context.store.reviews.lists(context.client).spans(query, { limit: 1 });
  return last && timeText(last.written_at);
}

function ofCategory(
  domain: Domain,
  { category_code, name }: Category,
  spans: CategoryFigures[],
  issues: IssueFigures[],
): AnalyticsSummary['categories'][number] {
  const sums = sumSpans(spans);
  return {
    category_code,
    category_name: name,
    domain_code: domain.domain_code,
    domain_name: domain.name,
    total_spans: sums.spans,
    negative_count: countSpans(spans, 'V-'),
    positive_count: countSpans(spans, 'V+'),
    negative_pct: ratioOf(100 * countSpans(spans, 'V-'), sums.spans),
    total_issues: countIssues(issues, category_code),
    resolved_verified: countIssues(issues, category_code, FIXED_STATES),
    avg_intensity: ratioOf(sums.intensity, sums.spans),
  };
}
