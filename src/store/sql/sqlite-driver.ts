import {
  CompiledQuery,
  type DatabaseConnection,
  type Dialect,
  type SqliteDatabase,
  SqliteDialect,
  SqliteDriver,
} from 'kysely';

/**
 * SQLite waits for a lock by blocking the thread. A connection that waited for another of this thread
 * would wait for ever, so they all take turns here.
 */
let lastTurn: Promise<void> = Promise.resolve();

class TurnTakingDriver extends SqliteDriver {
  #endTurn: (() => void) | undefined;

  override async acquireConnection(): Promise<DatabaseConnection> {
    const connection = await super.acquireConnection();
    const previous = lastTurn;
    lastTurn = new Promise((resolve) => {
      this.#endTurn = resolve;
    });
    await previous;
    return connection;
  }

  override releaseConnection(): Promise<void> {
    this.#endTurn?.();
    return super.releaseConnection();
  }

  /** A transaction that read first could not wait for the write lock, and would fail instead. */
  override async beginTransaction(connection: DatabaseConnection): Promise<void> {
    await connection.executeQuery(CompiledQuery.raw('begin immediate'));
  }
}

export function dialectOf(database: SqliteDatabase): Dialect {
  return Object.assign(new SqliteDialect({ database }), {
    createDriver: () => new TurnTakingDriver({ database }),
  });
}
