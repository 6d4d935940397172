import { expect, test } from 'vitest';
import { backends, openStore } from '../../../test/support/store.js';

test.for(backends())('in $name, processes that count at once lose nothing', async ({ createDatabase }) => {
  const database = await createDatabase();
  const [one, other] = [await openStore(database), await openStore(database)];
  const count = ({ proxyHealth }: typeof one) =>
    proxyHealth.update('a', (health) => ({ ...health, successes: health.successes + 1 }));
  await Promise.all([one, other, one, other, one, other].map(count));
  expect(await one.proxyHealth.changedSince(0)).toMatchObject([['a', { successes: 6, failures: 0 }]]);
  expect(await one.proxyHealth.changedSince(Date.now() + 1000)).toEqual([]);
});
