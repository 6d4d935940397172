import { type HealthChange, type ProxyHealth, type ProxyHealthStore, UNTRIED } from '../../net/index.js';
import type { Database, Sql } from '../database.js';
import { PIN_KEPT_MS } from '../limits.js';
import { digestOf } from '../sql/digest.js';

export class ProxyHealthTable implements ProxyHealthStore {
  readonly now: () => number;
  readonly #sql: Sql;

  constructor({ sql, clock }: Database) {
    this.#sql = sql;
    this.now = clock.now;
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
      const health = change(old ? JSON.parse(old.health) : UNTRIED, this.now());
      const row = { health: JSON.stringify(health), updated_at: this.now() };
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

  async pinOf(stickyKey: string): Promise<string | undefined> {
    const pin = await this.#sql
      .selectFrom('proxy_pins')
      .select('proxy_id')
      .where('key', '=', digestOf(stickyKey))
      .executeTakeFirst();
    return pin?.proxy_id;
  }

  async pin(stickyKey: string, id: string): Promise<void> {
    const pin = { proxy_id: id, pinned_at: this.now() };
    await this.#sql
      .insertInto('proxy_pins')
      .values({ key: digestOf(stickyKey), ...pin })
      .onConflict((conflict) => conflict.column('key').doUpdateSet(pin))
      .execute();
    await this.#sql
      .deleteFrom('proxy_pins')
      .where('pinned_at', '<', pin.pinned_at - PIN_KEPT_MS)
      .execute();
  }
}
