import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { linking } from '../../../test/support/crawl.js';
import { serve, tempDir } from '../../../test/support/scoped.js';
import { Gannet } from '../../index.js';

test('a resumed job has the cookies that the site had set and deleted, which are kept encrypted', async () => {
  let isResumed = false;
  const site = await serve({
    '/': {
      headers: { 'set-cookie': ['basket=three-kettles', 'trial=; Max-Age=0'] },
      body: linking('Home', '/next'),
    },
    '/next': () => (isResumed ? linking('Next') : undefined),
  });
  const dataDir = tempDir();
  const [first, second] = [new Gannet({ dataDir }), new Gannet({ dataDir })];
  onTestFinished(() => second.close());
  const options = { cookies: 'basket=empty; trial=1', sitemap: 'off', delayMs: 0 } as const;
  for await (const _home of first.crawl(site.url(), options)) break;
  await first.close();
  expect(readFileSync(join(dataDir, 'gannet.db'), 'latin1')).not.toContain('three-kettles');

  isResumed = true;
  const job = await second.crawl(site.url(), { ...options, resume: true }).finished();
  expect([job.completed, site.hits('/')]).toEqual([2, 1]);
  expect(site.requests.at(-1)).toMatchObject({ path: '/next', headers: { cookie: 'basket=three-kettles' } });
});
