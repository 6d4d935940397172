import { CompiledQuery } from 'kysely';
import type { Database, Sql } from '../database.js';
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
    private readonly inserts: Database['inserts'],
  ) {
    super(transaction, counters.client_id);
  }

  /** Rows replace those with the same key, but totals are added to them. No key may come twice. */
  async save<Name extends keyof ClientRows>(table: Name, rows: readonly ClientRows[Name][]): Promise<void> {
    const columns = Object.keys(rows[0] ?? {}).filter(
      (name) => name !== 'client_id',
    ) as (keyof ClientRows[Name] & string)[];
    const statements = new Map<number, string>();
    for (let start = 0; start < rows.length; start += this.inserts.rows) {
      const chunk = rows.slice(start, start + this.inserts.rows);
      const values: unknown[] = [];
      for (const row of chunk) values.push(this.client, ...columns.map((column) => row[column]));
      const statement = statements.get(chunk.length) ?? upsertOf(table, columns, chunk.length, this.inserts);
      statements.set(chunk.length, statement);
      await this.sql.executeQuery(CompiledQuery.raw(statement, values));
    }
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

/** Written as text, since the query builder takes longer over each value than the database does. */
function upsertOf(
  table: keyof ClientRows,
  given: string[],
  rows: number,
  { placeholder }: Database['inserts'],
): string {
  const [key, columns] = [KEYS[table], ['client_id', ...given]];
  const values = Array.from(
    { length: rows },
    (_, row) => `(${columns.map((_, column) => placeholder(row * columns.length + column + 1))})`,
  );
  const changes = columns
    .filter((name) => !key.includes(name))
    .map((name) =>
      table.endsWith('_totals') && ADDED.has(name)
        ? `${name} = ${table}.${name} + excluded.${name}`
        : `${name} = excluded.${name}`,
    );
  return `insert into ${table} (${columns}) values ${values} on conflict (${key}) do update set ${changes}`;
}
