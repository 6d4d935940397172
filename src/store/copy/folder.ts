import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import { GannetError, systemCodeOf } from '../../core/index.js';
import type { Database } from '../database.js';
import { migrate } from '../migrations/migrate.js';

/** These describe the database itself, and the target has its own. */
const OWN_TABLES = ['migrations', 'installation'];

export type Row = Record<string, unknown>;

/** A data folder's database, which no other process can open until it is closed. */
export class Folder {
  private constructor(private readonly database: Database) {}

  static async open(dataDir: string): Promise<Folder> {
    const path = join(dataDir, 'gannet.db');
    if (!existsSync(path))
      throw new GannetError(
        'invalid_request',
        `${dataDir} has no gannet.db. Name the data folder with --data.`,
      );
    const { openSqlite } = await import('../sql/sqlite.js');
    const database = await openSqlite(path);
    try {
      await lock(database, dataDir);
      await migrate(database);
      return new Folder(database);
    } catch (error) {
      await database.sql.destroy();
      throw error;
    }
  }

  /** In the order of their making, so that a table comes after any that it refers to. */
  async tables(): Promise<string[]> {
    const { rows } = await sql<{ name: string }>`
      select name from sqlite_schema where type = 'table' and name not glob 'sqlite_*' order by rowid`.execute(
      this.database.sql,
    );
    return rows.map(({ name }) => name).filter((name) => !OWN_TABLES.includes(name));
  }

  async columns(table: string): Promise<string[]> {
    const { rows } = await sql<{ name: string }>`select name from pragma_table_info(${table})`.execute(
      this.database.sql,
    );
    return rows.map(({ name }) => name);
  }

  count(table: string): Promise<number> {
    return countOf(this.database.sql, table);
  }

  /** Nothing else can be asked of the folder until the rows have been read. */
  rows(table: string, columns: string[]): AsyncIterable<Row> {
    return this.database.sql
      .selectFrom(sql.id(table).as('source'))
      .select(columns.map((column) => sql.id(column).as(column)))
      .stream();
  }

  close(): Promise<void> {
    return this.database.sql.destroy();
  }
}

export async function countOf(database: Database['sql'], table: string): Promise<number> {
  const { rows } = await sql<{ count: number }>`select count(*) as count from ${sql.id(table)}`.execute(
    database,
  );
  return rows[0]?.count ?? 0;
}

/** Every open connection holds a shared lock on the file, so this finds even a server that is idle. */
async function lock(database: Database, dataDir: string): Promise<void> {
  const statements = [
    'select count(*) from sqlite_schema',
    'pragma busy_timeout = 0',
    'pragma locking_mode = exclusive',
    'begin immediate',
    'commit',
  ];
  try {
    for (const statement of statements) await sql.raw(statement).execute(database.sql);
  } catch (error) {
    if (!systemCodeOf(Object(error).cause)?.startsWith('SQLITE_BUSY')) throw error;
    throw new GannetError(
      'conflict',
      `${dataDir} is in use. Stop every Gannet that has it open, and copy again.`,
    );
  }
}
