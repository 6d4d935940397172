import { sql } from 'kysely';
import { GannetError, type Logger } from '../../core/index.js';
import type { Sql } from '../database.js';
import { Installation } from '../installation.js';
import { Store } from '../store.js';
import { Vault } from '../vault.js';
import { Folder } from './folder.js';
import { secretOfFolder, unknownSecret } from './secrets.js';
import { type CopiedTable, copyTable, type Ends } from './table-copier.js';

export type CopyOptions = {
  dataDir: string;
  databaseUrl: string;
  /** The one that the nodes will have. */
  secret: string;
  s3Url?: string;
  /** Copies even the secrets that no known key opens, rather than refuse. */
  keepUnreadable?: boolean;
  logger?: Logger;
  onTable?(copied: CopiedTable): void;
};

/** Copies a data folder into an empty PostgreSQL database, in one transaction, and its blobs into the bucket. */
export async function copyFolder({ dataDir, ...options }: CopyOptions): Promise<CopiedTable[]> {
  const { databaseUrl, s3Url, logger } = options;
  const opened: { close(): Promise<void> }[] = [];
  try {
    const folder = await Folder.open(dataDir);
    opened.push(folder);
    const secret = await secretOfFolder(folder, dataDir, options.secret);
    if (secret.unreadable > 0 && !options.keepUnreadable) throw unknownSecret(secret.unreadable);
    const store = await Store.open({ databaseUrl, secret: options.secret, s3Url, logger });
    opened.push(store);
    await store.bucket?.prove();
    const { openPostgres } = await import('../sql/postgres.js');
    const target = await openPostgres({ databaseUrl, logger });
    opened.push({ close: () => target.sql.destroy() });
    return await target.sql
      .transaction()
      .execute((transaction) => copyAll({ folder, transaction, bucket: store.bucket, secret }, options));
  } finally {
    await Promise.all(opened.map((resource) => resource.close()));
  }
}

async function copyAll(
  ends: Ends,
  { secret, onTable }: Pick<CopyOptions, 'secret' | 'onTable'>,
): Promise<CopiedTable[]> {
  const { folder, transaction } = ends;
  const tables = await folder.tables();
  // The transaction waits while blobs go to the bucket, and a limit meant for nodes must not end it.
  await sql`set local statement_timeout = 0; set local idle_in_transaction_session_timeout = 0`.execute(
    transaction,
  );
  for (const table of tables) await reserve(transaction, table);
  const copied: CopiedTable[] = [];
  for (const table of tables) {
    const outcome = await copyTable(table, ends);
    copied.push(outcome);
    onTable?.(outcome);
  }
  await new Installation(transaction).inherit(ends.secret.secret, new Vault(secret));
  // Until it has statistics, the planner takes every table to be small.
  await sql`analyze ${sql.join(tables.map((table) => sql.id(table)))}`.execute(transaction);
  return copied;
}

/** Throws unless the table is there and empty, and keeps others from writing to it until the copy ends. */
async function reserve(transaction: Sql, table: string): Promise<void> {
  const known = await sql`select 1 where to_regclass(quote_ident(${table})) is not null`.execute(transaction);
  if (known.rows.length === 0)
    throw new GannetError(
      'conflict',
      `The folder has a table ${table} that is not Gannet's. Create it in PostgreSQL too, or drop it from the folder.`,
    );
  await sql`lock table ${sql.id(table)} in exclusive mode`.execute(transaction);
  const { rows } = await sql`select 1 from ${sql.id(table)} limit 1`.execute(transaction);
  if (rows.length === 0) return;
  throw new GannetError(
    'conflict',
    `The database is not empty: its table ${table} has rows. Copy into a new database, before any node has started on it.`,
  );
}
