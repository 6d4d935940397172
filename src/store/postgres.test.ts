import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { startPostgres } from '../../test/support/services.js';
import { openPostgres } from './postgres.js';

test('a node that freezes inside a transaction loses its locks, and is told so when it wakes', async () => {
  const postgres = await startPostgres();
  onTestFinished(postgres.stop);
  const { options, query } = await postgres.createDatabase();
  const database = await openPostgres({ ...options, leaseMs: 3000 });
  onTestFinished(() => database.sql.destroy());
  await query('create table counter as select 0 as n');

  const frozen = database.sql.transaction().execute(async (transaction) => {
    await sql`update counter set n = n + 100`.execute(transaction);
    await query('update counter set n = n + 1');
  });
  await expect(frozen).rejects.toMatchObject({ code: 'storage_failed', retryable: true });
  expect((await sql`select n from counter`.execute(database.sql)).rows).toEqual([{ n: 1 }]);
});
