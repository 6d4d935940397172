import { type RawBuilder, sql } from 'kysely';
import { chunksOf, type Sql } from '../database.js';
import { type Happening, publish } from '../webhooks/publish.js';
import { ReviewShelf } from './shelf.js';
import { type BookRow, type ClientRows, type LinkRow, REVIEW_COUNTERS, SPAN_COUNTERS } from './tables.js';

const PERIOD = ['client_id', 'business_id', 'grain', 'start'];

const KEYS: Record<keyof ClientRows, string[]> = {
  businesses: ['client_id', 'id'],
  reviews: ['id'],
  review_spans: ['id'],
  issues: ['client_id', 'id'],
  issue_spans: ['span_id', 'issue_id'],
  issue_history: ['client_id', 'issue_id', 'seq'],
  review_totals: PERIOD,
  span_totals: [...PERIOD, 'category', 'valence', 'code'],
};

const ADDED: ReadonlySet<string> = new Set([...REVIEW_COUNTERS, ...SPAN_COUNTERS]);

/** One client's review records, within a transaction during which nobody else can change them. */
export class ReviewBook extends ReviewShelf {
  /** What is changed in `counters` is saved with the transaction. */
  constructor(
    transaction: Sql,
    readonly counters: BookRow,
    readonly now: number,
  ) {
    super(transaction, counters.client_id);
  }

  /** Rows replace those with the same key, but totals are added to them. No key may come twice. */
  async save<Name extends keyof ClientRows>(table: Name, rows: readonly ClientRows[Name][]): Promise<void> {
    const [first] = rows;
    if (!first) return;
    const key = KEYS[table];
    const newValueOf = (column: string): RawBuilder<unknown> => {
      const given = sql.ref(`excluded.${column}`);
      return table.endsWith('_totals') && ADDED.has(column)
        ? sql`${sql.ref(`${table}.${column}`)} + ${given}`
        : given;
    };
    const columns = Object.keys(first).filter((column) => !key.includes(column));
    const changes = Object.fromEntries(columns.map((column) => [column, newValueOf(column)]));
    // Kysely cannot relate a table to its rows while the table is a type parameter.
    const untyped = this.sql.withTables<Record<string, Record<string, unknown>>>();
    for (const chunk of chunksOf(rows))
      await untyped
        .insertInto<string>(table)
        .values(chunk.map((row): Record<string, unknown> => ({ client_id: this.client, ...row })))
        .onConflict((conflict) => conflict.columns(key).doUpdateSet(changes))
        .execute();
  }

  async unlink({ span_id, issue_id }: LinkRow): Promise<void> {
    await this.sql
      .deleteFrom('issue_spans')
      .where('span_id', '=', span_id)
      .where('issue_id', '=', issue_id)
      .execute();
  }

  publish(happenings: Happening[]): Promise<void> {
    return publish(this.sql, { client: this.client, at: this.now }, happenings);
  }
}
