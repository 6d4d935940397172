// Real databases for tests. Each test gets a private one.
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { afterAll, onTestFinished } from 'vitest';
import { Store, type StoreOptions } from '../../src/store/index.js';
import { tempDir } from './scoped.js';
import { startPostgres } from './services.js';

/** An empty database. `query` goes behind the store's back. */
export type TestDatabase = { options: StoreOptions; query(sql: string): Promise<unknown[]> };

/** For `describe.each`. PostgreSQL starts when a test first needs it, and stops with the file. */
export function backends() {
  let server: ReturnType<typeof startPostgres> | undefined;
  afterAll(async () => (await server)?.stop());
  return [
    { name: 'SQLite', createDatabase: async () => sqliteDatabase() },
    {
      name: 'PostgreSQL',
      createDatabase: async () => {
        server ??= startPostgres();
        return (await server).createDatabase();
      },
    },
  ];
}

export async function openStore({ options }: Pick<TestDatabase, 'options'>) {
  const store = await Store.open(options);
  onTestFinished(() => store.close());
  return store;
}

export function sqliteDatabase(dataDir = tempDir()): TestDatabase {
  return {
    options: { dataDir },
    async query(sql) {
      const connection = new Sqlite(join(dataDir, 'gannet.db'));
      try {
        const statement = connection.prepare(sql);
        return statement.reader ? statement.all() : [statement.run()];
      } finally {
        connection.close();
      }
    },
  };
}
