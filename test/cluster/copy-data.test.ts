import { randomBytes } from 'node:crypto';
import { afterAll, beforeAll, expect, test } from 'vitest';
import type { Gannet } from '../../src/index.js';
import { copyFolder, Store } from '../../src/store/index.js';
import { cli } from '../support/cli.js';
import { linking } from '../support/crawl.js';
import { serveReceiver } from '../support/receiver.js';
import { refuse, serveS3 } from '../support/s3.js';
import { serve, tempDir } from '../support/scoped.js';
import { serveApi, tenant } from '../support/server.js';
import { type Postgres, startPostgres } from '../support/services.js';
import { openStore, sqliteDatabase } from '../support/store.js';

let postgres: Postgres;
beforeAll(async () => {
  postgres = await startPostgres();
});
afterAll(() => postgres.stop());

async function newFolder() {
  const dataDir = tempDir();
  await (await Store.open({ dataDir })).close();
  return { dataDir, ...sqliteDatabase(dataDir) };
}

async function inFolder(
  options: { dataDir: string; secret?: string },
  work: (store: Store) => Promise<unknown>,
) {
  const store = await Store.open(options);
  await work(store).finally(() => store.close());
}

const VALUES: [RegExp, string][] = [
  [/text/i, "'né ''😀' || char(0) || n"],
  [/int/i, 'n'],
  [/double/i, 'n / 7.0'],
  [/blob/i, "cast('a' || char(0) || n as blob)"],
];

/** Three rows in each table, whatever tables there are. */
async function fill({ query }: Awaited<ReturnType<typeof newFolder>>) {
  const tables = (await query(
    "select name from sqlite_schema where type = 'table' and name not in ('migrations', 'installation')",
  )) as { name: string }[];
  for (const { name } of tables) {
    const columns = (await query(`select type from pragma_table_info('${name}')`)) as { type: string }[];
    const values = columns.map(({ type }) => VALUES.find(([pattern]) => pattern.test(type))?.[1]);
    await query(`insert into ${name} select ${values} from (select 1 n union select 2 union select 3)`);
  }
  return tables.map(({ name }) => name);
}

const sorted = (rows: unknown[]) => rows.map((row) => JSON.stringify(row)).sort();

test('every table arrives whole, also one that a later version adds, and a failed copy can be run again', async () => {
  const [folder, target] = await Promise.all([newFolder(), postgres.createDatabase()]);
  const options = { dataDir: folder.dataDir, ...target.options, keepUnreadable: true };
  await folder.query('create table later (id integer, "order" text)');
  const tables = await fill(folder);
  await folder.query(
    'with recursive c(n) as (select 4 union all select n + 1 from c where n < 1234) insert into later select n, null from c',
  );
  const large = randomBytes(9_000_000);
  await inFolder({ dataDir: folder.dataDir }, (store) =>
    store.blobs.put('large', [{ name: 'large', bytes: large }]),
  );

  await expect(copyFolder(options)).rejects.toThrow('has a table later');
  await target.query('create table later (id integer constraint few check (id < 1000), "order" text)');
  await expect(copyFolder(options)).rejects.toThrow('Cannot copy the table later');
  expect(await target.query('select 1 from jobs union all select 1 from later')).toEqual([]);
  await target.query('alter table later drop constraint few');
  const copied = await copyFolder(options);

  expect(copied.map(({ table }) => table)).toEqual(tables);
  expect(copied.at(-1)).toEqual({ table: 'later', rows: 1234, to: 'database', mended: 3 });
  for (const table of tables) {
    const all = `select * from ${table} ${table === 'blobs' ? "where name != 'large'" : ''}`;
    const unquoted = (text: string) => text.replace(/:"(\d+)"/g, ':$1');
    const wanted = sorted(await folder.query(all)).map((row) => row.replaceAll('\\u0000', '\uFFFD'));
    expect(sorted(await target.query(all)).map(unquoted), table).toEqual(wanted);
  }
  const [{ bytes }] = await target.query("select bytes from blobs where name = 'large'");
  expect(large.equals(bytes)).toBe(true);
  await expect(copyFolder(options)).rejects.toThrow('The database is not empty');
});

test('a server moves to a cluster with a new secret and a bucket, and all that it had goes on working', async () => {
  const [s3, target, receiver, site] = await Promise.all([
    serveS3(),
    postgres.createDatabase(),
    serveReceiver(),
    serve({ '*': ({ path }) => linking(path) }),
  ]);
  const dataDir = tempDir();
  const old = await serveApi({ dataDir, worker: false });
  const done = await old.gannet.batch([site.url('/done')]).finished();
  const request = {
    urls: [site.url('/a'), site.url('/b')],
    headers: { 'x-token': 'sealed' },
    webhook: { url: receiver.webhook.url },
  };
  const once = { 'idempotency-key': 'once' };
  const { body: waiting } = await old.alice.post('/v1/batch', request, once);
  const secretOf = async (gannet: Gannet) =>
    (await gannet.jobsOf({ client: 'alice' }).webhooks()).defaultSecret;
  const webhookSecret = await secretOf(old.gannet);

  const { databaseUrl, secret } = target.options;
  const env = {
    GANNET_DATABASE_URL: databaseUrl,
    GANNET_SECRET: secret,
    GANNET_S3_URL: s3.url,
    GANNET_DATA_DIR: dataDir,
  };
  await expect(copyFolder({ dataDir, ...target.options })).rejects.toThrow('is in use');
  await old.close();
  s3.fault = (request, response) =>
    `${request.url}`.includes('job_') && refuse(403, 'AccessDenied')(request, response);
  await expect(copyFolder({ dataDir, ...target.options, s3Url: s3.url })).rejects.toThrow('AccessDenied');
  s3.fault = undefined;
  const { code, stderr } = await cli(['copy-data'], { env });
  expect([code, stderr]).toEqual([0, expect.stringContaining('blobs: 1, to the bucket')]);
  expect(await s3.keys()).toEqual([`${done.id}/1-1`]);
  expect(await target.query('select 1 from blobs')).toEqual([]);

  const { url, gannet } = await serveApi({ ...target.options, s3Url: s3.url });
  const alice = tenant(url, old.alice.key);
  expect((await alice.post('/v1/batch', request, once)).body.id).toBe(waiting.id);
  expect(await alice.client.wait(waiting.id)).toMatchObject({ status: 'completed', completed: 2 });
  expect(site.requests.at(-1)?.headers['x-token']).toBe('sealed');
  expect(await receiver.received(1, webhookSecret)).toMatchObject([{ type: 'job.completed' }]);
  expect(await secretOf(gannet)).toBe(webhookSecret);
  expect(String((await gannet.jobs.sources(done.id).next()).value.body)).toContain('/done');

  const doctor = await cli(['doctor', '--json'], { env });
  const working = { ok: true, name: expect.stringContaining('127.0.0.1') };
  expect(JSON.parse(doctor.stdout)).toMatchObject({
    database: working,
    queue: { ok: true },
    bucket: working,
  });
  expect(doctor.stdout).not.toMatch(/password|S3RVER/);
});

test('a folder that was used under two secrets is refused until both are known, and then all of it opens', async () => {
  const [{ dataDir, query }, target] = await Promise.all([newFolder(), postgres.createDatabase()]);
  const add = (name: string) => (store: Store) =>
    query(
      `insert into sessions values ('local', '${name}', 1, '{}', x'${Buffer.from(store.vault.seal(name)).toString('hex')}')`,
    );
  await inFolder({ dataDir }, add('by key'));
  await inFolder({ dataDir, secret: 'earlier' }, add('by setting'));

  await expect(copyFolder({ dataDir, ...target.options })).rejects.toThrow('Set GANNET_SECRET as it was');
  const options = { ...target.options, secret: 'earlier' };
  await copyFolder({ dataDir, ...options });
  const { vault } = await openStore({ options });
  const rows = await target.query('select sealed from sessions order by name');
  expect(rows.map(({ sealed }) => vault.unseal(sealed))).toEqual(['by key', 'by setting']);
});

test('a folder with no database is refused, and none is made in it', async () => {
  const options = { dataDir: tempDir(), databaseUrl: 'unused', secret: 'unused' };
  for (const _attempt of [1, 2]) await expect(copyFolder(options)).rejects.toThrow('has no gannet.db');
});
