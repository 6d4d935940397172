import { inspect } from 'node:util';
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { eventually } from '../../../test/support/receiver.js';
import { tempDir } from '../../../test/support/scoped.js';
import { type Postgres, startPostgres, startRedis, withRedis } from '../../../test/support/services.js';
import { silentLogger } from '../../core/index.js';
import { Gannet, type GannetOptions } from '../../index.js';

let postgres: Postgres;
beforeAll(async () => {
  postgres = await startPostgres();
});
afterAll(() => postgres.stop());
afterEach(() => vi.unstubAllEnvs());

function node(options: GannetOptions) {
  const gannet = new Gannet({ dataDir: tempDir(), ...options });
  onTestFinished(() => gannet.close());
  return gannet;
}

async function expectRefusal(options: GannetOptions, message: RegExp) {
  const error = await node(options)
    .connect()
    .catch((error) => error);
  expect(error?.message).toMatch(message);
  expect(inspect(error, { depth: 9 })).not.toContain('hunter2');
}

test('nodes that start together migrate once', async () => {
  const { options, query } = await postgres.createDatabase();
  const warn = vi.fn();
  const start = async (gannet: Gannet) => {
    await gannet.connect();
    await gannet.access.ensureAdminKey('one-key-for-every-node');
  };
  await Promise.all([1, 2, 3, 4].map(() => start(node({ ...options, logger: { ...silentLogger, warn } }))));
  expect(await query('select revoked_at from api_keys')).toEqual([{ revoked_at: null }]);
  for (const table of ['migrations', 'bullmq.migration'])
    expect(await query(`select count(*) = max(version) as once from ${table}`)).toEqual([{ once: true }]);
  expect(warn).not.toHaveBeenCalled();
});

test('of nodes that start together with no key, one makes the first', async () => {
  const { options, query } = await postgres.createDatabase();
  const nodes = [1, 2, 3].map(() => node(options));
  await Promise.all(nodes.map((gannet) => gannet.access.keys()));
  const made = await Promise.all(nodes.map((gannet) => gannet.access.ensureAdminKey()));
  expect(made.filter(Boolean)).toHaveLength(1);
  expect(await query('select id from api_keys')).toHaveLength(1);
});

test("a node that is older than the schema, or than the queue's, refuses to start", async () => {
  const { options, query } = await postgres.createDatabase();
  await node(options).connect();
  await query('update bullmq.migration set min_client_version = 999');
  await expectRefusal(options, /queue's schema is newer.*Upgrade this one/);
  await query('insert into migrations values (999, 0)');
  await expectRefusal(options, /has schema 999.*Upgrade this one/);
});

test('bad settings are refused at once, and no password is repeated', async () => {
  const { options } = await postgres.createDatabase();
  const { databaseUrl, secret } = options;
  const at = (from: string, to: string) => ({ secret, databaseUrl: databaseUrl.replace(from, to) });
  await node(options).connect();
  await expectRefusal({ redisUrl: 'redis://:hunter2@127.0.0.1:1' }, /set GANNET_DATABASE_URL too/);
  await expectRefusal({ databaseUrl }, /needs GANNET_SECRET/);
  await expectRefusal({ databaseUrl, secret: 'hunter2' }, /GANNET_SECRET is not the one/);
  await expectRefusal(at('postgres://postgres:password', 'mysql://root:hunter2'), /a URL such as postgres:/);
  await expectRefusal(at('password', 'hunter2'), /Check the user and password/);
  await expectRefusal(at('password', 'hunter2/#'), /Percent-encode/);
  await expectRefusal(at('/test_', '/missing_'), /Create the database/);
  await expectRefusal({ ...options, redisUrl: 'redis://:hunter2/#@127.0.0.1' }, /a URL such as redis:/);
  vi.stubEnv('GANNET_LEASE_MS', '15s');
  await expectRefusal(options, /GANNET_LEASE_MS.*whole number/s);
});

test('a node waits for a PostgreSQL that is not up yet, but not for ever', async () => {
  const { options } = await postgres.createDatabase();
  const warn = vi.fn();
  let connected: Promise<void> | undefined;
  await postgres.restart(async () => {
    connected = node({ ...options, logger: { ...silentLogger, warn } }).connect();
    await eventually(() => expect(warn).toHaveBeenCalledWith(expect.stringContaining('Will try again')));
    vi.stubEnv('GANNET_CONNECT_WAIT_MS', '0');
    await expectRefusal(options, /Cannot use PostgreSQL.*Check that it runs/);
  });
  await connected;
});

test.runIf(withRedis)('a node waits for Redis too, unless it is the password that is wrong', async () => {
  const [{ options }, redis] = await Promise.all([postgres.createDatabase(), startRedis()]);
  onTestFinished(redis.stop);
  await expectRefusal({ ...options, redisUrl: redis.url.replace('redis-password', 'hunter2') }, /WRONGPASS/);
  const warn = vi.fn();
  let connected: Promise<void> | undefined;
  await redis.restart(async () => {
    connected = node({ ...options, redisUrl: redis.url, logger: { ...silentLogger, warn } }).connect();
    await eventually(() => expect(warn).toHaveBeenCalledWith(expect.stringContaining('Cannot use Redis')));
  });
  await connected;
});
