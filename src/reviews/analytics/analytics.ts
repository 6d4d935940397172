import { parseInput } from '../../core/index.js';
import type { DeskContext } from '../records/context.js';
import { overviewOf } from './overview.js';
import {
  type AnalyticsSummary,
  type OverviewFilter,
  overviewFilterSchema,
  type ReviewOverview,
  type SummaryFilter,
  summaryFilterSchema,
  type Trends,
  type TrendsFilter,
  trendsFilterSchema,
} from './schema.js';
import { Selection } from './selection.js';
import { summaryOf } from './summary.js';
import { trendsOf } from './trends.js';

/** Reviews and spans count under the day when they were written. */
export class Analytics {
  constructor(private readonly context: DeskContext) {}

  /** Spans and issues by domain and by category. */
  async summary(filter: SummaryFilter = {}): Promise<AnalyticsSummary> {
    return summaryOf(new Selection(this.context, parseInput(summaryFilterSchema, filter, 'filter')));
  }

  async trends(filter: TrendsFilter = {}): Promise<Trends> {
    const { granularity, domain, metrics, ...range } = parseInput(trendsFilterSchema, filter, 'filter');
    return trendsOf(new Selection(this.context, range), granularity, domain, metrics);
  }

  /** The rating distribution, sentiment, topics and timeline of one business, or of all. */
  async overview(filter: OverviewFilter = {}): Promise<ReviewOverview> {
    const { granularity, ...range } = parseInput(overviewFilterSchema, filter, 'filter');
    return overviewOf(new Selection(this.context, range), granularity);
  }
}
