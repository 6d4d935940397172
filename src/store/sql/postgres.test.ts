import { sql } from 'kysely';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { type Postgres, startPostgres } from '../../../test/support/services.js';
import { openPostgres } from './postgres.js';

let postgres: Postgres;
beforeAll(async () => {
  postgres = await startPostgres();
});
afterAll(() => postgres.stop());

async function open(leaseMs: number) {
  const { options, query } = await postgres.createDatabase();
  const database = await openPostgres({ ...options, leaseMs });
  onTestFinished(() => database.sql.destroy());
  return { database, query };
}

test('a node that freezes inside a transaction loses its locks, and is told so when it wakes', async () => {
  const { database, query } = await open(3000);
  await query('create table counter as select 0 as n');

  const frozen = database.sql.transaction().execute(async (transaction) => {
    await sql`update counter set n = n + 100`.execute(transaction);
    await query('update counter set n = n + 1');
  });
  await expect(frozen).rejects.toMatchObject({ code: 'storage_failed', retryable: true });
  expect((await sql`select n from counter`.execute(database.sql)).rows).toEqual([{ n: 1 }]);
});

test('a connection that falls silent is given up, unless it is migrating', async () => {
  const [{ database }, other] = await Promise.all([open(500), open(500)]);
  const migration = other.database.sql.connection().execute(async (connection) => {
    await other.database.lockSchema(connection);
    await sql`select pg_sleep(2.2)`.execute(connection);
  });
  await expect(sql`select pg_sleep(600)`.execute(database.sql)).rejects.toMatchObject({
    message: expect.stringContaining('no answer in 2 s'),
    retryable: true,
  });
  expect((await sql`select 1 as n`.execute(database.sql)).rows).toEqual([{ n: 1 }]);
  await migration;
});
