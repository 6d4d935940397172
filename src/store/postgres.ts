import { Kysely, PostgresDialect, sql } from 'kysely';
import pg from 'pg';
import { GannetError, type Logger, messageOf } from '../core/index.js';
import { type Clock, followClock } from './clock.js';
import type { Database } from './database.js';

const NOW = '(extract(epoch from clock_timestamp()) * 1000)::bigint';
const CONNECT_TIMEOUT_MS = 10_000;
/** "gannet" in ASCII: any number serves that no other program is likely to lock. */
const SCHEMA_LOCK = 0x67616e6e6574;

export async function openPostgres(url: string, logger: Logger): Promise<Database> {
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const pool = new pg.Pool({ connectionString: url, connectionTimeoutMillis: CONNECT_TIMEOUT_MS, types });
  // Unheard, the error of a dropped connection would end the process. The pool makes a new one.
  const report = (error: Error): void => logger.warn(`Lost a PostgreSQL connection: ${error.message}`);
  pool.on('error', report).on('connect', (client) => client.on('error', report));
  const readClock = async (): Promise<number> => (await pool.query(`select ${NOW} as now`)).rows[0].now;
  let clock: Clock;
  try {
    clock = await followClock(readClock, () => !pool.ending, logger);
  } catch (error) {
    await pool.end();
    const message = `Cannot connect to PostgreSQL: ${messageOf(error)}. Check that it runs, and its address.`;
    throw new GannetError('storage_failed', message, { cause: error });
  }
  return {
    sql: new Kysely({ dialect: new PostgresDialect({ pool }) }),
    now: sql.raw(NOW),
    clock,
    isShared: true,
    forUpdate: sql`for update`,
    ddl: {
      bytes: sql`bytea`,
      clustered: sql``,
      unlogged: sql`unlogged`,
      withoutStatistics: (table, column) => [
        sql`alter table ${sql.table(table)} alter column ${sql.ref(column)} set statistics 0`,
      ],
    },
    lockSchema: async (transaction) => {
      await sql`select pg_advisory_xact_lock(${SCHEMA_LOCK})`.execute(transaction);
    },
    // Autovacuum reuses the space.
    shrink: () => Promise.resolve(),
  };
}
