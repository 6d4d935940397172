import { GannetError } from '../../core/index.js';
import {
  isEmptyState,
  MAX_SESSION_LENGTH,
  MAX_SESSIONS,
  type SessionChange,
  type SessionKey,
  type SessionRecord,
  type SessionStore,
} from '../../net/index.js';
import type { Database, Sql } from '../database.js';
import type { Vault } from '../vault.js';
import { Locks } from './locks.js';

/** What may be shown of a session. It holds no cookie's name or value. */
export type SessionSummary = {
  name: string;
  /** `anonymous` until somebody has signed in. */
  status: 'anonymous' | 'active' | 'expired';
  sites: string[];
  cookies: number;
  renews: boolean;
  hasProxy: boolean;
  createdAt: string;
  updatedAt: string;
  signedInAt: string | null;
  /** When a site asked it to sign in again, or else when the last of its cookies lapses, if they all do. */
  expiresAt: string | null;
};

/** Each client's sessions, encrypted. */
export class Sessions extends Locks implements SessionStore {
  private readonly sql: Sql;
  readonly now: () => number;

  constructor(
    database: Database,
    private readonly vault: Vault,
  ) {
    super(database);
    this.sql = database.sql;
    this.now = database.clock.now;
  }

  async get(key: SessionKey): Promise<SessionRecord | undefined> {
    return (await this.#read(key))?.record;
  }

  async update(key: SessionKey, change: SessionChange): Promise<SessionRecord | undefined> {
    for (;;) {
      const stored = await this.#read(key);
      const record = change(stored?.record);
      if (!record) return stored?.record;
      if (await this.#write(key, record, stored?.version)) return record;
    }
  }

  async list(client: string, filter: { name?: string; after?: string } = {}): Promise<SessionSummary[]> {
    let query = this.sql.selectFrom('sessions').select('summary').where('client_id', '=', client);
    if (filter.name !== undefined) query = query.where('name', '=', filter.name);
    if (filter.after !== undefined) query = query.where('name', '>', filter.after);
    return (await query.orderBy('name').execute()).map((row) => {
      const summary: SessionSummary = JSON.parse(row.summary);
      const hasLapsed = summary.status === 'active' && Date.parse(summary.expiresAt ?? '') <= this.now();
      return hasLapsed ? { ...summary, status: 'expired' } : summary;
    });
  }

  async delete({ client, name }: SessionKey): Promise<void> {
    await this.sql.deleteFrom('sessions').where('client_id', '=', client).where('name', '=', name).execute();
  }

  async #read({ client, name }: SessionKey): Promise<{ record: SessionRecord; version: number } | undefined> {
    const row = await this.sql
      .selectFrom('sessions')
      .select(['sealed', 'version'])
      .where('client_id', '=', client)
      .where('name', '=', name)
      .executeTakeFirst();
    try {
      return row && { record: this.vault.unseal(row.sealed), version: row.version };
    } catch (cause) {
      const message = `The session "${name}" was saved under another secret. Set GANNET_SECRET as it was then, or delete the session.`;
      throw new GannetError('storage_failed', message, { retryable: false, cause });
    }
  }

  /** False if another writer came first. */
  async #write({ client, name }: SessionKey, record: SessionRecord, version?: number): Promise<boolean> {
    const sealed = this.vault.seal(record);
    if (sealed.length > MAX_SESSION_LENGTH) {
      const message = `The session "${name}" would be over ${MAX_SESSION_LENGTH / 1e6} MB. Use a session for each site.`;
      throw new GannetError('too_large', message);
    }
    const content = { sealed, summary: JSON.stringify(summaryOf(name, record)), version: (version ?? 0) + 1 };
    if (version === undefined) await this.#checkRoom(client);
    const written = await (version === undefined
      ? this.sql
          .insertInto('sessions')
          .values({ client_id: client, name, ...content })
          .onConflict((conflict) => conflict.doNothing())
          .returning('name')
      : this.sql
          .updateTable('sessions')
          .set(content)
          .where('client_id', '=', client)
          .where('name', '=', name)
          .where('version', '=', version)
          .returning('name')
    ).executeTakeFirst();
    return written !== undefined;
  }

  async #checkRoom(client: string): Promise<void> {
    const names = await this.sql
      .selectFrom('sessions')
      .select('name')
      .where('client_id', '=', client)
      .execute();
    if (names.length < MAX_SESSIONS) return;
    throw new GannetError('quota_exceeded', `There are ${MAX_SESSIONS} sessions already. Delete some.`);
  }
}

function summaryOf(name: string, record: SessionRecord): SessionSummary {
  const { cookies, origins, signedInAt, expiredAt } = record;
  const timeOf = (time: number | undefined): string | null => (time ? new Date(time).toISOString() : null);
  const allLapse = origins.length === 0 && cookies.length > 0 && cookies.every(({ expires }) => expires > 0);
  const lapsesAt = allLapse ? 1000 * Math.max(...cookies.map(({ expires }) => expires)) : undefined;
  return {
    name,
    status:
      expiredAt || (signedInAt && isEmptyState(record)) ? 'expired' : signedInAt ? 'active' : 'anonymous',
    sites: [...new Set(record.sites.map((domain) => domain.replace(/^\./, '')))],
    cookies: cookies.length,
    renews: record.renew !== undefined,
    hasProxy: Boolean(record.proxy),
    createdAt: new Date(record.createdAt).toISOString(),
    updatedAt: new Date().toISOString(),
    signedInAt: timeOf(signedInAt),
    expiresAt: timeOf(expiredAt ?? lapsesAt),
  };
}
