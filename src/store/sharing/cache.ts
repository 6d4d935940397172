import type { Sql } from '../database.js';

/** Each client's cached fetches. */
export class Cache {
  readonly #sql: Sql;

  constructor(sql: Sql) {
    this.#sql = sql;
  }

  async get(client: string, key: string): Promise<Uint8Array | undefined> {
    const row = await this.#sql
      .selectFrom('cache')
      .select('entry')
      .where('client_id', '=', client)
      .where('key', '=', key)
      .executeTakeFirst();
    return row?.entry;
  }

  async set(client: string, key: string, entry: Uint8Array): Promise<void> {
    const stored = { entry, stored_at: Date.now() };
    await this.#sql
      .insertInto('cache')
      .values({ client_id: client, key, ...stored })
      .onConflict((conflict) => conflict.columns(['client_id', 'key']).doUpdateSet(stored))
      .execute();
  }
}
