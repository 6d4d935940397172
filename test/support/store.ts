// Real databases for tests. Each test gets a private one.
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { afterAll, onTestFinished } from 'vitest';
import { silentLogger } from '../../src/core/index.js';
import { Cluster } from '../../src/jobs/cluster/cluster.js';
import { brokerAddressOf } from '../../src/jobs/cluster/settings.js';
import type { EngineContext } from '../../src/jobs/engine/context.js';
import { Store, type StoreOptions } from '../../src/store/index.js';
import { tempDir } from './scoped.js';
import { type Postgres, type RedisServer, startPostgres, startRedis, withRedis } from './services.js';

/** An empty database. `query` goes behind the store's back. */
export type TestDatabase = {
  options: StoreOptions;
  redisUrl?: string;
  query(sql: string): Promise<unknown[]>;
};

/**
 * For `describe.each`. PostgreSQL starts when a test first needs it, and stops with the file.
 * Its databases are copies of one that is migrated already, unless the test asks for an empty one.
 */
export function backends() {
  let server: Promise<Postgres> | undefined;
  let template: Promise<string> | undefined;
  afterAll(async () => (await server)?.stop());
  return [
    { name: 'SQLite', createDatabase: async () => sqliteDatabase() },
    {
      name: 'PostgreSQL',
      createDatabase: async ({ isEmpty = false } = {}) => {
        server ??= startPostgres();
        if (!isEmpty) template ??= server.then(migratedTemplate);
        return (await server).createDatabase(isEmpty ? undefined : await template);
      },
    },
  ];
}

/** It has no id yet, so each copy gets a queue of its own. */
async function migratedTemplate(server: Postgres) {
  const { name, options } = await server.createDatabase();
  await (await Store.open(options)).close();
  const { Broker } = await import('../../src/jobs/cluster/broker.js');
  await (await Broker.open('template', options, silentLogger)).close();
  return name;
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
