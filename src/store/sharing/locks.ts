import { sql } from 'kysely';
import type { LockKey, LockStore } from '../../net/index.js';
import type { Database } from '../database.js';

/** Locks that lapse by the database's clock: those of a client's sessions, and those of a job's notes. */
export class Locks implements LockStore {
  constructor(private readonly database: Database) {}

  async lock({ client, name }: LockKey, holder: string, durationMs: number): Promise<boolean> {
    const { sql: database, now } = this.database;
    const hold = { holder, expires_at: sql<number>`${now} + ${durationMs}` };
    const taken = await database
      .insertInto('session_locks')
      .values({ client_id: client, name, ...hold })
      .onConflict((conflict) =>
        conflict
          .columns(['client_id', 'name'])
          .doUpdateSet(hold)
          .where((is) =>
            is.or([is('session_locks.holder', '=', holder), is('session_locks.expires_at', '<', now)]),
          ),
      )
      .returning('holder')
      .executeTakeFirst();
    return taken !== undefined;
  }

  async unlock({ client }: LockKey, holder: string): Promise<void> {
    await this.database.sql
      .deleteFrom('session_locks')
      .where('client_id', '=', client)
      .where('holder', '=', holder)
      .execute();
  }
}
