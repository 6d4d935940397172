import { randomUUID } from 'node:crypto';
import { GannetError } from '../core/index.js';
import type { Sql } from './database.js';
import { Vault } from './vault.js';

const INHERITED = 'inherited secret';

/** What the first node to start settles for all that come later. */
export class Installation {
  constructor(private readonly sql: Sql) {}

  /** Tells this database's queue from another's, where both are in one Redis. */
  id(): Promise<string> {
    return this.#settle('id', randomUUID());
  }

  /**
   * Keeps the secret of a data folder that was copied in, under the nodes' own. Its data cannot simply be
   * sealed anew: fingerprints, and the secrets that sign webhooks, are digests made with it.
   */
  async inherit(secret: string, nodes: Vault): Promise<void> {
    await this.sql.deleteFrom('installation').where('name', '=', INHERITED).execute();
    await this.#settle(INHERITED, Buffer.from(nodes.seal(secret)).toString('base64'));
  }

  /** The vault that the data is under, once the node's own has been checked. */
  async unlock(own: Vault): Promise<Vault> {
    await this.#checkSecret(own);
    const row = await this.sql
      .selectFrom('installation')
      .select('value')
      .where('name', '=', INHERITED)
      .executeTakeFirst();
    return row ? new Vault(own.unseal(Buffer.from(row.value, 'base64'))) : own;
  }

  /** A node with another secret would fail every job that it opened, so it must not start. */
  async #checkSecret(vault: Vault): Promise<void> {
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
