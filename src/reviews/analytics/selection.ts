import { sum } from '../../core/index.js';
import type {
  CategoryFigures,
  CodeFigures,
  Grain,
  IssueFigures,
  ReviewCounters,
  ReviewFigures,
  ReviewTotalRow,
  TimeRange,
} from '../../store/index.js';
import type { IssueState } from '../issues/schema.js';
import type { DeskContext } from '../records/context.js';
import { dayText, timesOf } from '../records/days.js';
import { sumReviews } from './counters.js';
import { daysOf, nextStartOf, startOf, stretchesOf } from './periods.js';
import type { SummaryFilter } from './schema.js';

/** The totals of one business, or of all, over a range of days. No review or span is read for them. */
export class Selection {
  readonly figures: ReviewFigures;
  readonly times: TimeRange;
  readonly days: TimeRange;
  readonly business: string;

  constructor(
    readonly context: DeskContext,
    readonly filter: SummaryFilter,
  ) {
    this.figures = context.store.reviews.figures(context.client);
    this.times = timesOf(filter);
    this.days = daysOf(this.times);
    this.business = filter.business_id ?? '';
  }

  async reviews(): Promise<ReviewCounters> {
    return sumReviews(await this.reviewsBy('month'));
  }

  /** A period that the range cuts comes as its single days. */
  async reviewsBy(grain: Grain): Promise<ReviewTotalRow[]> {
    const reads = stretchesOf(this.days, grain).map((days) =>
      this.figures.reviewsByPeriod(this.business, days),
    );
    return (await Promise.all(reads)).flat();
  }

  /** A code and valence may come in several rows. */
  async spans(valence?: string): Promise<CodeFigures[]> {
    const reads = stretchesOf(this.days, 'month').map((days) =>
      this.figures.spansByCode(this.business, days, valence),
    );
    return (await Promise.all(reads)).flat();
  }

  /** A category and valence may come in several rows. */
  async categories(): Promise<CategoryFigures[]> {
    const reads = stretchesOf(this.days, 'month').map((days) =>
      this.figures.spansByCategory(this.business, days),
    );
    return (await Promise.all(reads)).flat();
  }

  /** Those raised in the range. */
  issues(): Promise<IssueFigures[]> {
    return this.figures.issuesBySubcode({ ...this.times, businessId: this.filter.business_id });
  }

  /** The first and the last day with a review. */
  extent(): Promise<{ first: number; last: number } | undefined> {
    return this.figures.extent(this.business, this.days);
  }

  async period(): Promise<{ start?: string; end?: string }> {
    const extent = await this.extent();
    return {
      start: this.filter.from ?? (extent && dayText(extent.first)),
      end: this.filter.to ?? (extent && dayText(extent.last)),
    };
  }
}

export function boundsOf(day: number, grain: Grain): { period_start: string; period_end: string } {
  return { period_start: dayText(startOf(day, grain)), period_end: dayText(nextStartOf(day, grain) - 1) };
}

export function countSpans(rows: CodeFigures[], valence?: string): number {
  return sum(rows, (row) => (valence && row.valence !== valence ? 0 : row.spans));
}

export function countIssues(rows: IssueFigures[], prefix: string, states?: IssueState[]): number {
  return rows
    .filter(
      (row) => row.subcode.startsWith(prefix) && (!states || states.some((state) => state === row.state)),
    )
    .reduce((sum, row) => sum + row.issues, 0);
}
