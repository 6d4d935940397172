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
import { GannetError } from '../../core/index.js';
import type { Database, Sql } from '../database.js';
import { PATIENCE_MS } from '../limits.js';

const RETRY_MS = 250;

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
        const mayPass = error instanceof GannetError && error.retryable;
        if (!mayPass || performance.now() > giveUpAt) throw error;
      }
      await sleep(RETRY_MS);
    }
  }
}

function refuse(): never {
  throw new Error('Only single statements can be repeated.');
}
