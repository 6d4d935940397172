import { chunksOf, type Sql } from '../database.js';
import type { BusinessRow, HistoryRow, IssueRow, LinkRow, ReviewRow, SpanRow } from './tables.js';

/** Finds one client's review records by their keys. Deleted ones are left out, unless a method says not. */
export class ReviewShelf {
  constructor(
    protected readonly sql: Sql,
    readonly client: string,
  ) {}

  business(id: string): Promise<BusinessRow | undefined> {
    return this.sql
      .selectFrom('businesses')
      .selectAll()
      .where('client_id', '=', this.client)
      .where('id', '=', id)
      .executeTakeFirst();
  }

  review(id: string): Promise<ReviewRow | undefined> {
    return this.sql
      .selectFrom('reviews')
      .selectAll()
      .where('id', '=', id)
      .where('client_id', '=', this.client)
      .where('deleted_at', 'is', null)
      .executeTakeFirst();
  }

  /** Deleted ones too, so that collecting again does not bring them back. */
  collected(sourceKeys: string[]): Promise<ReviewRow[]> {
    return inChunks(sourceKeys, (keys) =>
      this.sql
        .selectFrom('reviews')
        .selectAll()
        .where('source_key', 'in', keys)
        .where('client_id', '=', this.client),
    );
  }

  span(id: string): Promise<SpanRow | undefined> {
    return this.sql
      .selectFrom('review_spans')
      .selectAll()
      .where('id', '=', id)
      .where('client_id', '=', this.client)
      .where('deleted_at', 'is', null)
      .executeTakeFirst();
  }

  spansOf(reviewIds: string[]): Promise<SpanRow[]> {
    return inChunks(reviewIds, (ids) =>
      this.sql
        .selectFrom('review_spans')
        .selectAll()
        .where('review_id', 'in', ids)
        .where('client_id', '=', this.client)
        .where('deleted_at', 'is', null),
    );
  }

  issue(id: string): Promise<IssueRow | undefined> {
    return this.sql
      .selectFrom('issues')
      .selectAll()
      .where('client_id', '=', this.client)
      .where('id', '=', id)
      .executeTakeFirst();
  }

  /** The issues on one subcode of one business that have this entity, or this state. */
  issuesOn(
    businessId: string,
    subcode: string,
    column: 'entity' | 'state',
    value: string,
  ): Promise<IssueRow[]> {
    return this.sql
      .selectFrom('issues')
      .selectAll()
      .where('client_id', '=', this.client)
      .where('business_id', '=', businessId)
      .where('subcode', '=', subcode)
      .where(column, '=', value)
      .execute();
  }

  linksOf(spanId: string): Promise<LinkRow[]> {
    return this.sql
      .selectFrom('issue_spans')
      .select(['span_id', 'issue_id', 'link_type'])
      .where('span_id', '=', spanId)
      .execute();
  }

  /** Oldest first. */
  historyOf(issueId: string): Promise<HistoryRow[]> {
    return this.sql
      .selectFrom('issue_history')
      .selectAll()
      .where('client_id', '=', this.client)
      .where('issue_id', '=', issueId)
      .orderBy('seq')
      .execute();
  }
}

async function inChunks<Row>(
  keys: string[],
  query: (keys: string[]) => { execute(): Promise<Row[]> },
): Promise<Row[]> {
  const rows: Row[][] = [];
  for (const chunk of chunksOf(keys)) rows.push(await query(chunk).execute());
  return rows.flat();
}
