import { sql } from 'kysely';
import { GannetError } from '../../core/index.js';
import { type Database, type Sql, storable } from '../database.js';
import { MAX_SCRAPERS } from '../limits.js';
import { refuseOverLimit } from '../sql/row-limit.js';
import { type Happening, publish } from '../webhooks/publish.js';
import type { Scraper } from './records.js';

export type ScraperKey = { client: string; name: string };

export type SealedDefinition = { version: string; sealed: Uint8Array };

/** What is saved together with a scraper that has been changed in place. */
export type ScraperEdit = { added?: SealedDefinition; happening?: Happening };

/** Each client's scrapers. A version's definition never changes, and is kept apart since it may be large. */
export class ScraperTable {
  constructor(private readonly database: Database) {}

  create({ client, name }: ScraperKey, scraper: Scraper, first: SealedDefinition): Promise<Scraper> {
    return this.database.sql.transaction().execute(async (sql) => {
      await refuseOverLimit(
        sql.selectFrom('scrapers').select('name').where('client_id', '=', client),
        MAX_SCRAPERS,
        'scrapers',
      );
      const made = await sql
        .insertInto('scrapers')
        .values({ client_id: client, name, record: JSON.stringify(scraper) })
        .onConflict((conflict) => conflict.doNothing())
        .returning('name')
        .executeTakeFirst();
      if (!made)
        throw new GannetError(
          'conflict',
          `There is already a scraper "${name}". Add a version to it, or choose another name.`,
        );
      await sql
        .insertInto('scraper_definitions')
        .values({ client_id: client, name, ...first })
        .execute();
      return scraper;
    });
  }

  async find({ client, name }: ScraperKey): Promise<Scraper | undefined> {
    const row = await this.database.sql
      .selectFrom('scrapers')
      .select('record')
      .where('client_id', '=', storable(client))
      .where('name', '=', storable(name))
      .executeTakeFirst();
    return row && JSON.parse(row.record);
  }

  /** By name, then by client. */
  async list({
    client,
    after,
    limit,
  }: {
    client?: string;
    after?: ScraperKey;
    limit: number;
  }): Promise<Scraper[]> {
    let query = this.database.sql.selectFrom('scrapers').select('record');
    if (client !== undefined) query = query.where('client_id', '=', storable(client));
    if (after) query = query.where(sql<boolean>`(name, client_id) > (${after.name}, ${after.client})`);
    const rows = await query.orderBy('name').orderBy('client_id').limit(limit).execute();
    return rows.map(({ record }) => JSON.parse(record));
  }

  async definition({ client, name }: ScraperKey, version: string): Promise<Uint8Array> {
    const row = await this.database.sql
      .selectFrom('scraper_definitions')
      .select('sealed')
      .where('client_id', '=', client)
      .where('name', '=', name)
      .where('version', '=', version)
      .executeTakeFirst();
    if (!row) throw noSuchScraper(name);
    return row.sealed;
  }

  /** Lets `edit` change the scraper while its row is locked. The definitions of versions that it drops go too. */
  change(key: ScraperKey, edit: (scraper: Scraper) => ScraperEdit | undefined): Promise<Scraper> {
    const owned = { client_id: storable(key.client), name: storable(key.name) };
    return this.database.sql.transaction().execute(async (sql) => {
      const row = await sql
        .selectFrom('scrapers')
        .select('record')
        .where((query) => query.and(owned))
        .modifyEnd(this.database.forUpdate)
        .executeTakeFirst();
      if (!row) throw noSuchScraper(key.name);
      const scraper: Scraper = JSON.parse(row.record);
      const { added, happening } = edit(scraper) ?? {};
      await sql
        .updateTable('scrapers')
        .set({ record: JSON.stringify(scraper) })
        .where((query) => query.and(owned))
        .execute();
      await dropDefinitions(
        sql,
        key,
        scraper.versions.map(({ version }) => version),
      );
      if (added)
        await sql
          .insertInto('scraper_definitions')
          .values({ ...owned, ...added })
          .execute();
      if (happening) await publish(sql, { client: key.client }, [happening]);
      return scraper;
    });
  }

  remove(key: ScraperKey): Promise<void> {
    return this.database.sql.transaction().execute(async (sql) => {
      await sql
        .deleteFrom('scrapers')
        .where('client_id', '=', key.client)
        .where('name', '=', key.name)
        .execute();
      await dropDefinitions(sql, key, []);
    });
  }
}

async function dropDefinitions(
  transaction: Sql,
  { client, name }: ScraperKey,
  kept: string[],
): Promise<void> {
  const all = transaction
    .deleteFrom('scraper_definitions')
    .where('client_id', '=', client)
    .where('name', '=', name);
  await (kept.length > 0 ? all.where('version', 'not in', kept) : all).execute();
}

export function noSuchScraper(name: string): GannetError {
  return new GannetError('not_found', `There is no scraper "${name}". List the scrapers to see their names.`);
}
