// Real databases for tests. Each test gets a private one.
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { afterAll, onTestFinished } from 'vitest';
import { Cluster } from '../../src/jobs/cluster/cluster.js';
import { brokerAddressOf } from '../../src/jobs/cluster/settings.js';
import type { EngineContext } from '../../src/jobs/engine/context.js';
import { Store, type StoreOptions } from '../../src/store/index.js';
import { tempDir } from './scoped.js';
import { type RedisServer, startPostgres, startRedis, withRedis } from './services.js';

/** An empty database. `query` goes behind the store's back. */
export type TestDatabase = {
  options: StoreOptions;
  redisUrl?: string;
  query(sql: string): Promise<unknown[]>;
};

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

/** As `backends`, and PostgreSQL once more with its queue in Redis. */
export function engineBackends() {
  const [sqlite, postgres] = backends();
  let redis: Promise<RedisServer> | undefined;
  afterAll(async () => (await redis)?.stop());
  const createDatabase = async (): Promise<TestDatabase> => {
    redis ??= startRedis();
    return { ...(await postgres.createDatabase()), redisUrl: (await redis).url };
  };
  return [sqlite, postgres, ...(withRedis ? [{ name: 'PostgreSQL and Redis', createDatabase }] : [])];
}

/** What an `Engine` on this database takes as its cluster. */
export function clusterOf({ options, redisUrl }: TestDatabase, context: EngineContext) {
  const address = brokerAddressOf(options, redisUrl);
  return address && new Cluster(context, address);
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
