import { randomUUID } from 'node:crypto';
import { GannetError } from '../core/index.js';
import type { Sql } from './database.js';
import type { Vault } from './vault.js';

/** What the first node to start settles for all that come later. */
export class Installation {
  constructor(private readonly sql: Sql) {}

  /** Tells this database's queue from another's, where both are in one Redis. */
  id(): Promise<string> {
    return this.#settle('id', randomUUID());
  }

  /** A node with another secret would fail every job that it opened, so it must not start. */
  async checkSecret(vault: Vault): Promise<void> {
    const fingerprint = vault.fingerprint('installation');
    if ((await this.#settle('secret', fingerprint)) === fingerprint) return;
    throw new GannetError(
      'invalid_request',
      'GANNET_SECRET is not the one that this database was written with. Give every node the same.',
    );
  }

  /** Gives the value that stands, which is the `proposed` one if there was none. */
  async #settle(name: string, proposed: string): Promise<string> {
    const { value } = await this.sql
      .insertInto('installation')
      .values({ name, value: proposed })
      .onConflict((conflict) => conflict.column('name').doUpdateSet({ name }))
      .returning('value')
      .executeTakeFirstOrThrow();
    return value;
  }
}
