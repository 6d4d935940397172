import { type AliasedRawBuilder, type Expression, type SqlBool, sql } from 'kysely';
import { DAY_MS } from '../../core/index.js';
import type { Sql } from '../database.js';
import {
  allOf,
  equal,
  type IssueQuery,
  issueConditions,
  startsWith,
  type TimeRange,
  within,
} from './lists.js';
import {
  type Grain,
  REVIEW_COUNTERS,
  type ReviewCounters,
  type ReviewTotalRow,
  type SpanCounters,
} from './tables.js';

/** Whole periods of one grain, by the day numbers of their starts. */
export type Stretch = TimeRange & { grain: Grain };

// Each question sums only the counters that it needs, as its time grows with their number.
const CATEGORY_COUNTERS = ['spans', 'intensity', 'critical', 'scored', 'confidence_thousandths'] as const;
const PERIOD_COUNTERS = ['spans', 'reviews', 'intensity', 'better', 'worse', 'same'] as const;

export type CodeFigures = { code: string; valence: string; spans: number };

/** `code` is a category, or a domain for spans that have none. `start` is that of the last period with one. */
export type CategoryFigures = CodeFigures &
  Pick<SpanCounters, (typeof CATEGORY_COUNTERS)[number]> & { start: number };

export type PeriodFigures = Pick<SpanCounters, (typeof PERIOD_COUNTERS)[number]> & {
  start: number;
  category: string;
  valence: string;
};

export type IssueFigures = { subcode: string; state: string; issues: number; resolved: number; ms: number };

/** Reads the totals that are kept with one client's reviews. An empty `businessId` stands for them all. */
export class ReviewFigures {
  constructor(
    private readonly database: Sql,
    private readonly client: string,
  ) {}

  /** Oldest first. */
  reviewsByPeriod(businessId: string, stretch: Stretch): Promise<ReviewTotalRow[]> {
    return this.database
      .selectFrom('review_totals')
      .selectAll()
      .where(this.#in(businessId, stretch))
      .where('reviews', '>', 0)
      .orderBy('start')
      .execute();
  }

  /** The first and the last of these days that have a review. */
  async extent(businessId: string, days: TimeRange): Promise<{ first: number; last: number } | undefined> {
    const [first, last] = await Promise.all(
      (['asc', 'desc'] as const).map((direction) =>
        this.database
          .selectFrom('review_totals')
          .select('start')
          .where(this.#in(businessId, { ...days, grain: 'day' }))
          .where('reviews', '>', 0)
          .orderBy('start', direction)
          .limit(1)
          .executeTakeFirst(),
      ),
    );
    return first && last && { first: first.start, last: last.start };
  }

  async reviewsByBusiness(businessIds: string[]): Promise<(ReviewCounters & { business_id: string })[]> {
    if (businessIds.length === 0) return [];
    return this.database
      .selectFrom('review_totals')
      .select(['business_id', ...sumsOf(REVIEW_COUNTERS)])
      .where('client_id', '=', this.client)
      .where('business_id', 'in', businessIds)
      .where('grain', '=', 'month')
      .groupBy('business_id')
      .execute();
  }

  spansByCode(businessId: string, stretch: Stretch, valence?: string): Promise<CodeFigures[]> {
    return this.database
      .selectFrom('span_totals')
      .select(['code', 'valence', ...sumsOf(['spans'])])
      .where(allOf([this.#in(businessId, stretch), ...equal({ valence })]))
      .where('span_totals.spans', '>', 0)
      .groupBy(['code', 'valence'])
      .execute();
  }

  spansByCategory(businessId: string, stretch: Stretch): Promise<CategoryFigures[]> {
    // Summing first in the order of the key leaves a fifth of the rows to be sorted.
    const byPeriod = this.database
      .selectFrom('span_totals')
      .select(['start', 'category', 'valence', ...sumsOf(CATEGORY_COUNTERS)])
      .where(this.#in(businessId, stretch))
      .where('span_totals.spans', '>', 0)
      .groupBy(['start', 'category', 'valence']);
    return this.database
      .selectFrom(byPeriod.as('periods'))
      .select(['category as code', 'valence', sql<number>`max(start)`.as('start')])
      .select(
        CATEGORY_COUNTERS.map((name) =>
          sql<number>`sum(cast(${sql.ref(name)} as double precision))`.as(name),
        ),
      )
      .groupBy(['category', 'valence'])
      .execute();
  }

  /** The latest `limit` rows, latest first. */
  spansByPeriod(
    businessId: string,
    stretch: Stretch,
    prefix: string,
    limit: number,
  ): Promise<PeriodFigures[]> {
    return this.database
      .selectFrom('span_totals')
      .select(['start', 'category', 'valence', ...sumsOf(PERIOD_COUNTERS)])
      .where(this.#in(businessId, stretch))
      .where('span_totals.spans', '>', 0)
      .$if(prefix !== '', (select) => select.where(startsWith('category', prefix)))
      .groupBy(['start', 'category', 'valence'])
      .orderBy('start', 'desc')
      .orderBy('category', 'desc')
      .orderBy('valence', 'desc')
      .limit(limit)
      .execute();
  }

  issuesBySubcode(query: IssueQuery): Promise<IssueFigures[]> {
    return this.database
      .selectFrom('issues')
      .select([
        'subcode',
        'state',
        sql<number>`count(*)`.as('issues'),
        sql<number>`count(resolution_ms)`.as('resolved'),
        sql<number>`coalesce(sum(resolution_ms), 0)`.as('ms'),
      ])
      .where(this.#ofIssues(query))
      .groupBy(['subcode', 'state'])
      .execute();
  }

  issuesByDay(query: IssueQuery): Promise<{ day: number; subcode: string; issues: number }[]> {
    return this.database
      .selectFrom('issues')
      .select([
        sql<number>`created_at / ${sql.lit(DAY_MS)}`.as('day'),
        'subcode',
        sql<number>`count(*)`.as('issues'),
      ])
      .where(this.#ofIssues(query))
      .groupBy(['day', 'subcode'])
      .execute();
  }

  async issuesByBusiness(
    businessIds: string[],
    states: string[],
  ): Promise<{ business_id: string; issues: number }[]> {
    if (businessIds.length === 0) return [];
    return this.database
      .selectFrom('issues')
      .select(['business_id', sql<number>`count(*)`.as('issues')])
      .where(this.#ofIssues({ states }))
      .where('business_id', 'in', businessIds)
      .groupBy('business_id')
      .execute();
  }

  #in(businessId: string, { grain, ...range }: Stretch): Expression<SqlBool> {
    return allOf([
      ...equal({ client_id: this.client, business_id: businessId, grain }),
      ...within('start', range),
    ]);
  }

  #ofIssues(query: IssueQuery): Expression<SqlBool> {
    return allOf([...equal({ client_id: this.client }), ...issueConditions(query)]);
  }
}

function sumsOf<Name extends string>(names: readonly Name[]): AliasedRawBuilder<number, Name>[] {
  return names.map((name) => sql<number>`sum(${sql.ref(name)})`.as(name));
}
