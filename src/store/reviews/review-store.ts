import { allowanceOf } from '../clients/allowance.js';
import { addGain } from '../clients/usage.js';
import type { Database } from '../database.js';
import { ReviewBook } from './book.js';
import { ReviewFigures } from './figures.js';
import { ReviewLists } from './lists.js';
import { ReviewShelf } from './shelf.js';

/** Businesses, reviews, spans and issues, each of one client. */
export class ReviewStore {
  constructor(private readonly database: Database) {}

  /** The database's time, on which all nodes agree. */
  now(): number {
    return this.database.clock.now();
  }

  shelf(client: string): ReviewShelf {
    return new ReviewShelf(this.database.sql, client);
  }

  lists(client: string): ReviewLists {
    return new ReviewLists(this.database.sql, client);
  }

  figures(client: string): ReviewFigures {
    return new ReviewFigures(this.database.sql, client);
  }

  /** A client's changes take turns, on whichever node they are made. `work` must use only the book. */
  change<T>(client: string, work: (book: ReviewBook) => Promise<T>): Promise<T> {
    return this.database.sql.transaction().execute(async (transaction) => {
      const counters = await transaction
        .insertInto('review_books')
        .values({ client_id: client, last_seq: 0, last_issue: 0, last_fix: 0 })
        // An update that changes nothing still takes the row's lock.
        .onConflict((conflict) => conflict.column('client_id').doUpdateSet({ client_id: client }))
        .returningAll()
        .executeTakeFirstOrThrow();
      const result = await work(new ReviewBook(transaction, counters, this.now(), this.database.inserts));
      await transaction.updateTable('review_books').set(counters).where('client_id', '=', client).execute();
      return result;
    });
  }

  async refuseOverQuota(client: string): Promise<void> {
    const { quotaExceeded } = await allowanceOf(this.database, this.database.sql, client);
    if (quotaExceeded) throw quotaExceeded;
  }

  /** Counts a model's work that was done outside any job. */
  spend(
    client: string,
    usage: { inputTokens: number; outputTokens: number; costUsd: number },
  ): Promise<void> {
    return addGain(this.database.sql, client, this.now(), {
      pages: 0,
      failed_pages: 0,
      browser_ms: 0,
      input_tokens: usage.inputTokens,
      output_tokens: usage.outputTokens,
      cost_usd: usage.costUsd,
    });
  }

  /** The issues of all clients that time has caught up with, longest due first. */
  dueIssues(now: number, limit: number): Promise<{ client_id: string; id: string }[]> {
    return this.database.sql
      .selectFrom('issues')
      .select(['client_id', 'id'])
      .where('due_at', '<=', now)
      .orderBy('due_at')
      .limit(limit)
      .execute();
  }
}
