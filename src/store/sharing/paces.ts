import { sql } from 'kysely';
import {
  type HostPace,
  MemoryPaceStore,
  NEW_HOST,
  type PaceChange,
  type PaceStore,
} from '../../net/index.js';
import { type Database, deleteInSteps, ROWS_PER_STATEMENT, type Sql } from '../database.js';
import type { PaceRow } from '../tables/sharing.js';

/** No delay between two requests is longer than an hour. */
const KEPT_MS = 2 * 3_600_000;
const PRUNE_EVERY_MS = 600_000;

type Copy = HostPace & { version?: number };

/**
 * The pace of each host, for all workers. Each decides on its own copy, and writes only over the row that
 * the copy came from. A stale copy never lets a request go early, so waiting for a host asks nothing of the database.
 */
export class PaceTable implements PaceStore {
  readonly #database: Database;
  readonly #copies = new MemoryPaceStore();
  /** By host, the last change in line. One at a time, this worker's changes do not conflict with each other. */
  readonly #lines = new Map<string, Promise<unknown>>();
  #pruneAt = 0;

  constructor(database: Database) {
    this.#database = database;
  }

  now(): number {
    return this.#database.clock.now();
  }

  peek(host: string): HostPace | undefined {
    return this.#copies.peek(host);
  }

  update(host: string, change: PaceChange): Promise<HostPace> {
    const updated = (this.#lines.get(host) ?? Promise.resolve()).then(() => this.#apply(host, change));
    const settled = Promise.allSettled([updated]).then(() => {
      if (this.#lines.get(host) === settled) this.#lines.delete(host);
    });
    this.#lines.set(host, settled);
    return updated;
  }

  /** Brings the copies of these hosts up to date. */
  async refresh(hosts: string[], transaction: Sql = this.#database.sql): Promise<void> {
    if (hosts.length === 0) return;
    const rows = await transaction.selectFrom('paces').selectAll().where('host', 'in', hosts).execute();
    for (const row of rows) this.#keep(row);
  }

  async #apply(host: string, change: PaceChange): Promise<HostPace> {
    await this.#prune();
    for (;;) {
      const copy: Copy = this.peek(host) ?? NEW_HOST;
      const pace = change(copy, this.now());
      if (pace === copy) return copy;
      const row = await this.#write(host, copy, pace);
      if (row) return this.#keep(row);
      await this.refresh([host]);
    }
  }

  /** Undefined if another worker was quicker. */
  #write(host: string, old: Copy, pace: Copy): Promise<PaceRow | undefined> {
    const { sql: database, now } = this.#database;
    const { lastTurnAt, version, ...condition } = pace;
    const row = {
      version: (old.version ?? 0) + 1,
      // A turn dates from its writing, since the wait for a connection would otherwise shorten the next gap.
      last_turn_at: lastTurnAt === old.lastTurnAt ? lastTurnAt : now,
      matters_until: Math.max(this.now() + KEPT_MS, pace.givenUp?.until ?? 0),
      condition: JSON.stringify(condition),
    };
    return database
      .insertInto('paces')
      .values({ host, ...row })
      .onConflict((conflict) =>
        conflict
          .column('host')
          .doUpdateSet(row)
          .where('paces.version', '=', old.version ?? 0),
      )
      .returningAll()
      .executeTakeFirst();
  }

  #keep({ host, version, last_turn_at, condition }: PaceRow): Copy {
    const copy: Copy = { ...JSON.parse(condition), lastTurnAt: last_turn_at, version };
    this.#database.clock.saw(last_turn_at);
    this.#copies.set(host, copy);
    return copy;
  }

  async #prune(): Promise<void> {
    if (performance.now() < this.#pruneAt) return;
    this.#pruneAt = performance.now() + PRUNE_EVERY_MS;
    const { sql: database } = this.#database;
    const idle = database
      .selectFrom('paces')
      .select('host')
      .where('matters_until', '<', this.now())
      .limit(ROWS_PER_STATEMENT)
      .modifyEnd(sql`for update skip locked`);
    await deleteInSteps(database.deleteFrom('paces').where('host', 'in', idle));
  }
}
