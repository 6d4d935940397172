import { hash } from 'node:crypto';
import { type Selectable, sql } from 'kysely';
import { GannetError } from '../../core/index.js';
import { type Database, storable } from '../database.js';
import { isoTime, sortableId } from '../jobs/records.js';
import type { Scope } from '../schema.js';
import type { KeyRow } from '../tables/clients.js';

const WINDOW_MS = 60_000;

/** All that is known of a key, which is not the key itself. */
export type ApiKey = {
  id: string;
  client: string;
  name: string | null;
  scopes: Scope[];
  /** Requests a minute. */
  rateLimit: number;
  createdAt: string;
  lastUsedAt: string | null;
  revokedAt: string | null;
};

export type NewKey = Pick<ApiKey, 'client' | 'scopes' | 'rateLimit'> & { name?: string };

/** A key, and how it stands against its rate limit with this request counted. */
export type KeyUse = { key: ApiKey; requests: number; resetInMs: number };

/** API keys. Only a digest of each is stored. */
export class Keys {
  constructor(private readonly database: Database) {}

  /** A secret that is already stored stays as it is, also if it was revoked. */
  async add(secret: string, { client, name, scopes, rateLimit }: NewKey): Promise<ApiKey> {
    const digest = digestOf(secret);
    const row = await this.database.sql
      .insertInto('api_keys')
      .values({
        id: sortableId('key'),
        digest,
        client_id: client,
        name: name && storable(name),
        scopes: JSON.stringify(scopes),
        rate_limit: rateLimit,
        created_at: Date.now(),
      })
      .onConflict((conflict) => conflict.column('digest').doUpdateSet({ digest }))
      .returningAll()
      .executeTakeFirstOrThrow();
    return keyOf(row);
  }

  /** Adds the key unless there is an admin's. Of servers that start together, one adds its own. */
  addFirstAdmin(secret: string, key: NewKey): Promise<ApiKey | undefined> {
    const { sql: database, forUpdate } = this.database;
    return database.transaction().execute(async (sql) => {
      await sql
        .selectFrom('clients')
        .select('id')
        .where('id', '=', key.client)
        .modifyEnd(forUpdate)
        .execute();
      const keys = new Keys({ ...this.database, sql });
      return (await keys.hasAdmin()) ? undefined : keys.add(secret, key);
    });
  }

  /** Counts one request, for all servers together. Undefined if the key is unknown or revoked. */
  async use(secret: string): Promise<KeyUse | undefined> {
    const { sql: database, now } = this.database;
    const isOver = sql`window_start + ${sql.lit(WINDOW_MS)} <= ${now}`;
    const row = await database
      .updateTable('api_keys')
      .set({
        used_at: now,
        window_start: sql`case when ${isOver} then ${now} else window_start end`,
        window_count: sql`case when ${isOver} then 1 else window_count + 1 end`,
      })
      .where('digest', '=', digestOf(secret))
      .where('revoked_at', 'is', null)
      .returningAll()
      .executeTakeFirst();
    if (!row) return undefined;
    const resetInMs = row.window_start + WINDOW_MS - (row.used_at ?? 0);
    return { key: keyOf(row), requests: row.window_count, resetInMs };
  }

  async get(id: string): Promise<ApiKey> {
    const row = await this.database.sql
      .selectFrom('api_keys')
      .selectAll()
      .where('id', '=', storable(id))
      .executeTakeFirst();
    if (row) return keyOf(row);
    throw new GannetError('not_found', 'There is no key with that id. List the keys to see theirs.');
  }

  /** Oldest first, revoked ones included. */
  async list({
    client,
    after = '',
    limit,
  }: {
    client?: string;
    after?: string;
    limit: number;
  }): Promise<ApiKey[]> {
    let query = this.database.sql.selectFrom('api_keys').selectAll().where('id', '>', storable(after));
    if (client !== undefined) query = query.where('client_id', '=', client);
    return (await query.orderBy('id').limit(limit).execute()).map(keyOf);
  }

  async hasAdmin(): Promise<boolean> {
    const row = await this.database.sql
      .selectFrom('api_keys')
      .select('id')
      .where('scopes', 'like', '%"admin"%')
      .where('revoked_at', 'is', null)
      .executeTakeFirst();
    return row !== undefined;
  }

  /** Whether the client has had keys that may submit work, and all of them are revoked. */
  async isShutOut(client: string): Promise<boolean> {
    const keys = await this.database.sql
      .selectFrom('api_keys')
      .select('revoked_at')
      .where('client_id', '=', client)
      .where((key) => key.or([key('scopes', 'like', '%"submit"%'), key('scopes', 'like', '%"admin"%')]))
      .execute();
    return keys.length > 0 && keys.every(({ revoked_at }) => revoked_at !== null);
  }

  async revoke(id: string): Promise<ApiKey> {
    await this.database.sql
      .updateTable('api_keys')
      .set({ revoked_at: Date.now() })
      .where('id', '=', storable(id))
      .where('revoked_at', 'is', null)
      .execute();
    return this.get(id);
  }
}

/** Keys are long and random, so a slow hash would add nothing. */
const digestOf = (secret: string): string => hash('sha256', secret, 'base64url');

function keyOf(row: Selectable<KeyRow>): ApiKey {
  return {
    id: row.id,
    client: row.client_id,
    name: row.name,
    scopes: JSON.parse(row.scopes),
    rateLimit: row.rate_limit,
    createdAt: isoTime(row.created_at),
    lastUsedAt: row.used_at === null ? null : isoTime(row.used_at),
    revokedAt: row.revoked_at === null ? null : isoTime(row.revoked_at),
  };
}
