import { expect, test, vi } from 'vitest';
import { linking, range } from '../../../test/support/crawl.js';
import { serve } from '../../../test/support/scoped.js';
import { serveApi } from '../../../test/support/server.js';

// A site of the test's own on 127.0.0.3 stands for a public one.
vi.mock('../../net/address-ranges.js', async (original) => ({
  ...(await original()),
  isPublicAddress: (address: string) => address === '127.0.0.3',
}));

test('the pace at public hosts has a floor, which only an admin may go under', async () => {
  const api = await serveApi({ minDelayMs: 60_000 });
  const [open, own] = [await serve({ '*': linking('A') }, '127.0.0.3'), await serve({ '*': linking('A') })];
  const batch = (who: 'alice' | 'admin', site = open) =>
    api[who].client.batch(
      range(3).map((n) => site.url(`/${n}`)),
      { delayMs: 0 },
    );
  expect((await batch('alice', own).finished()).completed).toBe(3);

  const held = batch('alice');
  await vi.waitFor(async () => expect((await held.job()).completed).toBe(1), 20_000);
  expect((await api.bob.client.scrape(open.url())).error?.code).toBe('rate_limited');
  expect((await batch('admin').finished()).completed).toBe(3);
  expect(await held.cancel()).toMatchObject({ completed: 1, minDelayMs: 60_000 });
});
