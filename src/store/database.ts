import { setImmediate as yieldToOthers } from 'node:timers/promises';
import type { DeleteResult, Kysely, RawBuilder } from 'kysely';
import type { Clock } from './sql/clock.js';
import type { Tables } from './tables/index.js';

/** The database, or a transaction on it. */
export type Sql = Kysely<Tables>;

/** Short messages to every process on the database. Those sent while a listener is cut off are lost to it. */
export type Channel = {
  send(text: string): Promise<void>;
  /** Resolves once `signal` has aborted. */
  listen(hear: (text: string) => void, signal: AbortSignal): Promise<void>;
};

/** A connection, and all that differs between SQLite and PostgreSQL. */
export type Database = {
  sql: Sql;
  /** The database's own clock, so that leases do not depend on machines agreeing. */
  now: RawBuilder<number>;
  /** The same clock, for code. */
  clock: Clock;
  /** Whether workers on several machines may be using it. */
  isShared: boolean;
  channel?: Channel;
  /** Ends a `select` whose rows nobody else may change before the transaction ends. */
  forUpdate: RawBuilder<unknown>;
  /** For inserts that are written as text: the rows that one should have, and the mark of its nth parameter. */
  inserts: { rows: number; placeholder(position: number): string };
  ddl: {
    /** The column type for bytes. */
    bytes: RawBuilder<unknown>;
    /** Ends `create table` for small rows that are found by their key. */
    clustered: RawBuilder<unknown>;
    /** Marks a table whose rows a crash may take. */
    unlogged: RawBuilder<unknown>;
    /** Keeps the planner from judging by the values that it once saw in the column. */
    withoutStatistics(table: string, column: string): RawBuilder<unknown>[];
  };
  /** Keeps other processes from migrating until the transaction ends. */
  lockSchema(transaction: Sql): Promise<void>;
  /** Gives the space of deleted rows back to the disk. */
  shrink(): Promise<void>;
};

/** Both databases limit the parameters of one statement. */
export const ROWS_PER_STATEMENT = 500;

export function* chunksOf<T>(rows: readonly T[]): Generator<T[]> {
  for (let start = 0; start < rows.length; start += ROWS_PER_STATEMENT) {
    yield rows.slice(start, start + ROWS_PER_STATEMENT);
  }
}

/** PostgreSQL refuses text with a NUL in it. */
export const storable = (text: string): string => text.replaceAll('\0', '\uFFFD');

/** Repeats a delete of a few rows until none is left, so that it never holds up other work for long. */
export async function deleteInSteps(step: { executeTakeFirst(): Promise<DeleteResult> }): Promise<void> {
  while ((await step.executeTakeFirst()).numDeletedRows > 0n) await yieldToOthers();
}
