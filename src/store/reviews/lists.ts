import { type Expression, type SelectQueryBuilder, type SqlBool, sql } from 'kysely';
import type { Sql } from '../database.js';
import type { BusinessRow, IssueRow, ReviewRow, SpanRow } from './tables.js';

/** From `since` up to, but not at, `until`. */
export type TimeRange = { since?: number; until?: number };

/** `after` holds the sort value and the key of the last row that was read. */
export type Slice<Position> = { limit: number; after?: Position };

export type ReviewQuery = TimeRange & {
  businessId?: string;
  source?: string;
  hasSpans?: boolean;
  /** With `valence`, both must be true of one span. */
  codePrefix?: string;
  valence?: string;
};

export type SpanQuery = TimeRange & {
  businessId?: string;
  reviewId?: string;
  /** The code starts with each of these. */
  prefixes?: string[];
  valence?: string;
  intensity?: string;
  comparative?: string;
};

export type IssueQuery = TimeRange & {
  businessId?: string;
  prefixes?: string[];
  states?: string[];
  ownerTeam?: string;
  minPriority?: number;
};

export type IssueOrder = 'priority_desc' | 'created_desc' | 'created_asc';

type Condition = Expression<SqlBool>;

/** One client's review records in order. Reviews and spans come with the latest written first. */
export class ReviewLists {
  constructor(
    private readonly database: Sql,
    private readonly client: string,
  ) {}

  /** By name. */
  businesses({ limit, after }: Slice<[string, string]>): Promise<BusinessRow[]> {
    return this.database
      .selectFrom('businesses')
      .selectAll()
      .where(this.#all(after && sql`(name, id) > (${after[0]}, ${after[1]})`))
      .orderBy('name')
      .orderBy('id')
      .limit(limit)
      .execute();
  }

  countBusinesses(): Promise<number> {
    return countOf(this.database.selectFrom('businesses').where(this.#all()));
  }

  reviews(query: ReviewQuery, { limit, after }: Slice<[number, number]>): Promise<ReviewRow[]> {
    return this.database
      .selectFrom('reviews')
      .selectAll()
      .where(this.#all(...reviewConditions(query), past('written_at', 'seq', after)))
      .orderBy('written_at', 'desc')
      .orderBy('seq')
      .limit(limit)
      .execute();
  }

  countReviews(query: ReviewQuery): Promise<number> {
    return countOf(this.database.selectFrom('reviews').where(this.#all(...reviewConditions(query))));
  }

  spans(query: SpanQuery, { limit, after }: Slice<[number, number]>): Promise<SpanRow[]> {
    const { businessId, reviewId, prefixes = [], valence, intensity, comparative } = query;
    const conditions = [
      ...equal({ business_id: businessId, review_id: reviewId, valence, intensity, comparative }),
      ...within('written_at', query),
      ...prefixes.map((prefix) => startsWith('code', prefix)),
    ];
    return this.database
      .selectFrom('review_spans')
      .selectAll()
      .where(this.#all(isKept, ...conditions, past('written_at', 'seq', after)))
      .orderBy('written_at', 'desc')
      .orderBy('seq')
      .limit(limit)
      .execute();
  }

  spansOfIssue(
    issueId: string,
    linkTypes: string[],
    { limit, after }: Slice<[number, number]>,
  ): Promise<SpanRow[]> {
    return this.database
      .selectFrom('issue_spans')
      .innerJoin('review_spans', 'review_spans.id', 'span_id')
      .selectAll('review_spans')
      .where('issue_id', '=', issueId)
      .where('issue_spans.client_id', '=', this.client)
      .where('link_type', 'in', linkTypes)
      .where(past('written_at', 'seq', after) ?? sql.lit(true))
      .orderBy('written_at', 'desc')
      .orderBy('seq')
      .limit(limit)
      .execute();
  }

  /** Ids rise with time, so they stand for the order of creation. */
  issues(
    query: IssueQuery,
    order: IssueOrder,
    { limit, after }: Slice<[number, string]>,
  ): Promise<IssueRow[]> {
    const isDescending = order === 'created_desc';
    const position =
      order === 'priority_desc'
        ? past('priority', 'id', after)
        : after && sql<boolean>`id ${sql.raw(isDescending ? '<' : '>')} ${after[1]}`;
    return this.database
      .selectFrom('issues')
      .selectAll()
      .where(this.#all(...issueConditions(query), position))
      .$if(order === 'priority_desc', (select) => select.orderBy('priority', 'desc'))
      .orderBy('id', isDescending ? 'desc' : 'asc')
      .limit(limit)
      .execute();
  }

  countIssues(query: IssueQuery): Promise<number> {
    return countOf(this.database.selectFrom('issues').where(this.#all(...issueConditions(query))));
  }

  #all(...conditions: (Condition | undefined)[]): Condition {
    return allOf([...equal({ client_id: this.client }), ...conditions]);
  }
}

const isKept = sql<boolean>`deleted_at is null`;

function reviewConditions({
  businessId,
  source,
  hasSpans,
  codePrefix,
  valence,
  ...range
}: ReviewQuery): Condition[] {
  const classified =
    hasSpans === undefined ? [] : [sql<boolean>`span_count ${sql.raw(hasSpans ? '>' : '=')} 0`];
  const ofSpan = [...equal({ valence }), ...(codePrefix ? [startsWith('code', codePrefix)] : [])];
  const spans = sql`select 1 from review_spans where review_id = reviews.id and ${allOf([isKept, ...ofSpan])}`;
  return [
    isKept,
    ...equal({ business_id: businessId, source }),
    ...within('written_at', range),
    ...classified,
    ...(ofSpan.length > 0 ? [sql<boolean>`exists (${spans})`] : []),
  ];
}

export function issueConditions(query: IssueQuery): Condition[] {
  const { businessId, prefixes = [], states, ownerTeam, minPriority } = query;
  return [
    ...equal({ business_id: businessId, owner_team: ownerTeam }),
    ...within('created_at', query),
    ...within('priority', { since: minPriority }),
    ...prefixes.map((prefix) => startsWith('subcode', prefix)),
    ...(states ? [sql<boolean>`state in (${sql.join(states)})`] : []),
  ];
}

export function allOf(conditions: (Condition | undefined)[]): Condition {
  const given = conditions.filter((condition) => condition !== undefined);
  return sql`${sql.join(given, sql` and `)}`;
}

export function equal(values: Record<string, string | undefined>): Condition[] {
  return Object.entries(values).flatMap(([column, value]) =>
    value === undefined ? [] : sql<boolean>`${sql.ref(column)} = ${value}`,
  );
}

export function within(column: string, { since, until }: TimeRange): Condition[] {
  return [
    ...(since === undefined ? [] : [sql<boolean>`${sql.ref(column)} >= ${since}`]),
    ...(until === undefined ? [] : [sql<boolean>`${sql.ref(column)} < ${until}`]),
  ];
}

export function startsWith(column: string, prefix: string): Condition {
  return sql`substr(${sql.ref(column)}, 1, ${sql.lit(prefix.length)}) = ${prefix}`;
}

/** The rows after a position, where `falling` sorts downwards and ties go by `rising`. */
function past(falling: string, rising: string, after?: [number, number | string]): Condition | undefined {
  if (!after) return undefined;
  const [first, second] = [sql.ref(falling), sql.ref(rising)];
  return sql`${first} <= ${after[0]} and (${first} < ${after[0]} or ${second} > ${after[1]})`;
}

async function countOf<Tables, Name extends keyof Tables>(
  query: SelectQueryBuilder<Tables, Name, object>,
): Promise<number> {
  const [row] = await query.select(sql<number>`count(*)`.as('count')).$castTo<{ count: number }>().execute();
  return row?.count ?? 0;
}
