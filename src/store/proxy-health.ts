import { type HealthChange, type ProxyHealth, type ProxyHealthStore, UNTRIED } from '../net/index.js';
import type { Sql } from './database.js';

export class ProxyHealthTable implements ProxyHealthStore {
  readonly #sql: Sql;

  constructor(sql: Sql) {
    this.#sql = sql;
  }

  async changedSince(time: number): Promise<[string, ProxyHealth][]> {
    const rows = await this.#sql
      .selectFrom('proxy_health')
      .selectAll()
      .where('updated_at', '>=', time)
      .execute();
    return rows.map(({ id, health }) => [id, JSON.parse(health)]);
  }

  /** Writes only over the record that it read, and starts again if another process was quicker. */
  async update(id: string, change: HealthChange): Promise<ProxyHealth> {
    for (;;) {
      const old = await this.#sql
        .selectFrom('proxy_health')
        .select('health')
        .where('id', '=', id)
        .executeTakeFirst();
      const health = change(old ? JSON.parse(old.health) : UNTRIED);
      const row = { health: JSON.stringify(health), updated_at: Date.now() };
      const written = await this.#sql
        .insertInto('proxy_health')
        .values({ id, ...row })
        .onConflict((conflict) =>
          conflict
            .column('id')
            .doUpdateSet(row)
            .where('proxy_health.health', '=', old?.health ?? ''),
        )
        .returning('id')
        .executeTakeFirst();
      if (written) return health;
    }
  }
}
