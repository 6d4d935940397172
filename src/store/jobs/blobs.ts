import { chunksOf, deleteInSteps, ROWS_PER_STATEMENT, type Sql } from '../database.js';

export type Blob = { name: string; bytes: Uint8Array };

/** Bytes that are written once, in a folder for each job. A blob is put before the row that names it. */
export type Blobs = {
  put(folder: string, blobs: readonly Blob[]): Promise<void>;
  get(folder: string, name: string): Promise<Uint8Array | undefined>;
  remove(folder: string): Promise<void>;
};

export function databaseBlobs(sql: Sql): Blobs {
  return {
    put: async (folder, blobs) => {
      for (const chunk of chunksOf(blobs)) {
        await sql
          .insertInto('blobs')
          .values(chunk.map((blob) => ({ folder, ...blob })))
          .onConflict((conflict) => conflict.doNothing())
          .execute();
      }
    },

    get: async (folder, name) => {
      const row = await sql
        .selectFrom('blobs')
        .select('bytes')
        .where('folder', '=', folder)
        .where('name', '=', name)
        .executeTakeFirst();
      return row?.bytes;
    },

    remove: (folder) => {
      const some = sql
        .selectFrom('blobs')
        .select('name')
        .where('folder', '=', folder)
        .limit(ROWS_PER_STATEMENT);
      return deleteInSteps(sql.deleteFrom('blobs').where('folder', '=', folder).where('name', 'in', some));
    },
  };
}
