import { closeSync, mkdirSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { Kysely, type SqliteDatabase, type SqliteStatement, sql } from 'kysely';
import { systemCodeOf } from '../../core/index.js';
import type { Database } from '../database.js';
import { LOCAL_CLOCK } from './clock.js';
import { diskError } from './disk-error.js';
import { checkSqliteBinary } from './sqlite-binary.js';
import { dialectOf } from './sqlite-driver.js';

const BUSY_TIMEOUT_MS = 30_000;
const MAX_CACHED_STATEMENTS = 200;
const MAX_CACHED_SQL_LENGTH = 2000;
const ROWS_PER_CACHED_INSERT = 25;
const PAGES_PER_VACUUM = 1000;
const WAL_BYTES_KEPT = 16_000_000;

export async function openSqlite(path: string): Promise<Database> {
  checkSqliteBinary();
  const connection = await connect(path).catch((error) => {
    throw diskError(error, path);
  });
  const kysely: Database['sql'] = new Kysely({
    dialect: dialectOf(adapt(connection, path)),
  });
  return {
    sql: kysely,
    now: sql`cast(unixepoch('subsec') * 1000 as integer)`,
    clock: LOCAL_CLOCK,
    isShared: false,
    // Every transaction takes the one write lock as it begins, so there is nothing more to lock.
    forUpdate: sql``,
    inserts: { rows: ROWS_PER_CACHED_INSERT, placeholder: () => '?' },
    lockSchema: () => Promise.resolve(),
    ddl: { bytes: sql`blob`, clustered: sql`without rowid`, unlogged: sql``, withoutStatistics: () => [] },
    shrink: async () => {
      const run = <T>(work: () => T): Promise<T> =>
        kysely.connection().execute(async () => explained(path, work));
      const freePages = (): number => Number(connection.pragma('freelist_count', { simple: true }));
      // In steps, so that other work and other processes get their turns.
      for (let left = await run(freePages); left > 0; left -= PAGES_PER_VACUUM) {
        await run(() => connection.exec(`pragma incremental_vacuum(${PAGES_PER_VACUUM})`));
        await sleep(1);
      }
      await run(() => connection.pragma('wal_checkpoint(truncate)'));
    },
  };
}

async function connect(path: string): Promise<Sqlite.Database> {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  createPrivately(path);
  const connection = new Sqlite(path, { timeout: BUSY_TIMEOUT_MS });
  const giveUpAt = performance.now() + BUSY_TIMEOUT_MS;
  for (;;) {
    try {
      if (connection.pragma('page_count', { simple: true }) === 0)
        connection.pragma('auto_vacuum = incremental');
      connection.exec(`
        pragma journal_mode = wal;
        pragma synchronous = normal;
        pragma secure_delete = fast;
        pragma journal_size_limit = ${WAL_BYTES_KEPT}`);
      return connection;
    } catch (error) {
      // SQLite does not wait by itself when two processes turn on the write-ahead log together.
      if (!systemCodeOf(error)?.startsWith('SQLITE_BUSY') || performance.now() > giveUpAt) {
        connection.close();
        throw error;
      }
      await sleep(20);
    }
  }
}

/** Never opens a file that exists: closing it would drop the locks that this process holds on it. */
function createPrivately(path: string): void {
  try {
    closeSync(openSync(path, 'wx', 0o600));
  } catch (error) {
    if (systemCodeOf(error) !== 'EEXIST') throw error;
  }
}

/** Adds what Kysely's driver lacks: reused statements, and our errors. */
function adapt(connection: Sqlite.Database, path: string): SqliteDatabase {
  const statements = new Map<string, SqliteStatement>();

  function compile(text: string): SqliteStatement {
    const statement = explained(path, () => connection.prepare(text));
    return {
      reader: statement.reader,
      all: (parameters) => explained(path, () => statement.all(parameters)),
      iterate: (parameters) => statement.iterate(parameters),
      run: (parameters) => {
        // A full disk rolls the transaction back by itself.
        if (text === 'rollback' && !connection.inTransaction) return { changes: 0, lastInsertRowid: 0 };
        return explained(path, () => statement.run(parameters));
      },
    };
  }

  return {
    close: () => connection.close(),
    prepare: (text) => {
      const statement = statements.get(text) ?? compile(text);
      if (statements.size >= MAX_CACHED_STATEMENTS) statements.clear();
      if (text.length <= MAX_CACHED_SQL_LENGTH) statements.set(text, statement);
      return statement;
    },
  };
}

function explained<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw diskError(error, path);
  }
}
