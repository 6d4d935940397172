import { setTimeout as sleep } from 'node:timers/promises';
import {
  type CompiledQuery,
  type DatabaseConnection,
  DummyDriver,
  Kysely,
  PostgresAdapter,
  PostgresIntrospector,
  PostgresQueryCompiler,
  type QueryResult,
} from 'kysely';
import { GannetError, messageOf, systemCodeOf } from '../core/index.js';
import type { Database, Sql } from './database.js';
import { PATIENCE_MS } from './limits.js';

const RETRY_MS = 250;

/** A socket's error, or PostgreSQL's for a connection that failed, one too many, or a server that stops or starts. */
const OUTAGE_CODE = /^(?:E[A-Z_]+|08...|53300|57P0.)$/;
/** The driver gives these no code. */
const OUTAGE_MESSAGE = /connection terminated|connection error|timeout exceeded|read timeout/i;

/**
 * The database for statements that run in the middle of a task, outside any transaction. They wait out a
 * restart of the server, since a page must not fail for that. Each must be harmless to repeat.
 */
export function patient(database: Database): Database {
  if (!database.isShared) return database;
  const sql: Sql = new Kysely({
    dialect: {
      createAdapter: () => new PostgresAdapter(),
      createDriver: () => new PatientDriver(database.sql),
      createIntrospector: (kysely) => new PostgresIntrospector(kysely),
      createQueryCompiler: () => new PostgresQueryCompiler(),
    },
  });
  return { ...database, sql };
}

class PatientDriver extends DummyDriver {
  constructor(private readonly sql: Sql) {
    super();
  }

  override async acquireConnection(): Promise<DatabaseConnection> {
    return { executeQuery: (query) => this.#execute(query), streamQuery: refuse };
  }

  override beginTransaction(): never {
    return refuse();
  }

  async #execute<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    const giveUpAt = performance.now() + PATIENCE_MS;
    for (;;) {
      try {
        return await this.sql.executeQuery<Row>(query);
      } catch (error) {
        if (!isOutage(error)) throw error;
        if (performance.now() > giveUpAt) throw unreachable(error);
      }
      await sleep(RETRY_MS);
    }
  }
}

function refuse(): never {
  throw new Error('Only single statements can be repeated.');
}

function isOutage(error: unknown): boolean {
  if (error instanceof GannetError) return error.code === 'storage_failed' && error.retryable;
  return OUTAGE_CODE.test(systemCodeOf(error) ?? '') || OUTAGE_MESSAGE.test(messageOf(error));
}

function unreachable(cause: unknown): GannetError {
  const message = `PostgreSQL has not answered for ${PATIENCE_MS / 1000} s: ${messageOf(cause)}. Check that it runs.`;
  return new GannetError('storage_failed', message, { cause, retryable: true });
}
