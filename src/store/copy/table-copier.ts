import { sql } from 'kysely';
import { GannetError, messageOf } from '../../core/index.js';
import type { Bucket } from '../bucket/bucket.js';
import { type Sql, storable } from '../database.js';
import type { Tables } from '../tables/index.js';
import { batchesOf } from './batches.js';
import { countOf, type Folder, type Row } from './folder.js';
import { type FolderSecret, SEALED } from './secrets.js';

/** `mended` counts the values in which a NUL, which PostgreSQL refuses, became U+FFFD. */
export type CopiedTable = { table: string; rows: number; to: 'database' | 'bucket'; mended: number };

export type Ends = {
  folder: Folder;
  transaction: Sql;
  bucket: Bucket | undefined;
  secret: FolderSecret;
};

/** Copies one table, and throws unless as many rows arrived as the folder has. */
export async function copyTable(table: string, ends: Ends): Promise<CopiedTable> {
  const { folder, transaction } = ends;
  const bucket = table === 'blobs' ? ends.bucket : undefined;
  const rows = await folder.count(table);
  const types = await typesOf(transaction, table);
  const columns = await folder.columns(table);
  let mended = 0;
  const adapt = (column: string, value: unknown): unknown => {
    if (column === SEALED && value instanceof Uint8Array) return ends.secret.reseal(value);
    // SQLite keeps a fraction even in a column of integers.
    if (typeof value === 'number' && types.get(column)?.includes('int')) return Math.round(value);
    if (typeof value !== 'string' || !value.includes('\0')) return value;
    mended++;
    return storable(value);
  };

  let uploaded = 0;
  for await (const batch of batchesOf(folder.rows(table, columns))) {
    if (bucket) uploaded += await upload(bucket, batch);
    else {
      const values = batch.map((row) => columns.map((column) => adapt(column, row[column])));
      await insert(transaction, table, columns, values);
    }
  }
  const arrived = bucket ? uploaded : await countOf(transaction, table);
  if (arrived === rows) return { table, rows, to: bucket ? 'bucket' : 'database', mended };
  throw failure(table, `${arrived} of its ${rows} rows arrived`);
}

async function typesOf(transaction: Sql, table: string): Promise<Map<string, string>> {
  const { rows } = await sql<{ column_name: string; data_type: string }>`
    select column_name, data_type from information_schema.columns
    where table_schema = current_schema() and table_name = ${table}`.execute(transaction);
  return new Map(rows.map(({ column_name, data_type }) => [column_name, data_type]));
}

async function insert(transaction: Sql, table: string, columns: string[], rows: unknown[][]): Promise<void> {
  const names = sql.join(columns.map((column) => sql.id(column)));
  const values = sql.join(rows.map((row) => sql`(${sql.join(row)})`));
  try {
    await sql`insert into ${sql.id(table)} (${names}) values ${values}`.execute(transaction);
  } catch (error) {
    throw failure(table, messageOf(error), error);
  }
}

/** Returns how many the bucket took. */
async function upload(bucket: Bucket, batch: Row[]): Promise<number> {
  const blobs = batch as Tables['blobs'][];
  for (const folder of new Set(blobs.map((blob) => blob.folder)))
    await bucket.put(
      folder,
      blobs.filter((blob) => blob.folder === folder),
    );
  return blobs.length;
}

function failure(table: string, reason: string, cause?: unknown): GannetError {
  const message = `Cannot copy the table ${table}: ${reason}. The folder is as it was and the database is still empty, so the copy can be run again.`;
  return new GannetError('storage_failed', message, { cause });
}
