import { type CompiledQuery, Kysely, PostgresDialect, type QueryResult, sql } from 'kysely';
import pg from 'pg';
import { type Logger, silentLogger } from '../../core/index.js';
import { type Database, ROWS_PER_STATEMENT } from '../database.js';
import { LEASE_MS, MAX_SILENT_LEASES } from '../limits.js';
import { followClock } from './clock.js';
import { postgresChannel } from './postgres-channel.js';
import { postgresError } from './postgres-error.js';
import { SilenceWatch } from './postgres-silence.js';

const NOW = '(extract(epoch from clock_timestamp()) * 1000)::bigint';
const CONNECT_TIMEOUT_MS = 10_000;
const KEEP_ALIVE_AFTER_MS = 10_000;
const POOL_SIZE = 10;
/** "gannet" in ASCII: any number serves that no other program is likely to lock. */
const SCHEMA_LOCK = 0x67616e6e6574;

export type PostgresOptions = { databaseUrl: string; poolSize?: number; leaseMs?: number; logger?: Logger };

export async function openPostgres({
  databaseUrl,
  poolSize = POOL_SIZE,
  leaseMs = LEASE_MS,
  logger = silentLogger,
}: PostgresOptions): Promise<Database> {
  const types = new pg.TypeOverrides();
  for (const type of [pg.types.builtins.INT8, pg.types.builtins.NUMERIC]) types.setTypeParser(type, Number);
  const config: pg.ClientConfig = {
    connectionString: databaseUrl,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: KEEP_ALIVE_AFTER_MS,
    fallback_application_name: 'gannet',
    // A node that freezes inside a transaction would otherwise keep a job's row locked, and stop every other.
    idle_in_transaction_session_timeout: Math.round(leaseMs / 2),
    types,
  };
  const pool = new pg.Pool({ ...config, max: poolSize });
  // Unheard, the error of a dropped connection would end the process. The pool makes a new one.
  const report = (error: Error): void => logger.debug(`Lost a PostgreSQL connection: ${error.message}`);
  pool.on('error', report).on('connect', (client) => client.on('error', report));
  const silence = new SilenceWatch(pool, MAX_SILENT_LEASES * leaseMs);
  const readClock = async (): Promise<number> => (await pool.query(`select ${NOW} as now`)).rows[0].now;
  const clock = await followClock(readClock, () => !pool.ending, logger).catch(async (error) => {
    await pool.end();
    throw postgresError(error);
  });
  return {
    sql: new Kysely({ dialect: dialectOf(pool) }),
    now: sql.raw(NOW),
    clock,
    isShared: true,
    channel: postgresChannel(pool, config, logger),
    forUpdate: sql`for update`,
    inserts: { rows: ROWS_PER_STATEMENT, placeholder: (position) => `$${position}` },
    ddl: {
      bytes: sql`bytea`,
      clustered: sql``,
      unlogged: sql`unlogged`,
      withoutStatistics: (table, column) => [
        sql`alter table ${sql.table(table)} alter column ${sql.ref(column)} set statistics 0`,
      ],
    },
    lockSchema: async (transaction) => {
      // A migration of a large table, or the wait for another node's, may be silent for hours.
      silence.spareAll();
      await sql`select pg_advisory_xact_lock(${SCHEMA_LOCK})`.execute(transaction);
    },
    // Autovacuum reuses the space.
    shrink: () => Promise.resolve(),
  };
}

/** A dialect that throws our errors for the faults of the server and of the way to it. */
function dialectOf(pool: pg.Pool): PostgresDialect {
  return new PostgresDialect({
    pool: { connect: () => pool.connect().catch(explain), end: () => pool.end() },
    onCreateConnection: async (connection) => {
      const execute = connection.executeQuery.bind(connection);
      connection.executeQuery = <Row>(query: CompiledQuery): Promise<QueryResult<Row>> =>
        execute<Row>(query).catch(explain);
    },
  });
}

function explain(error: unknown): never {
  throw postgresError(error);
}
