// Each release leaves a data folder in test/fixtures/released. Never change one: write a migration that opens it.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { eventually } from '../support/receiver.js';
import { serve, tempDir } from '../support/scoped.js';
import { tenant } from '../support/server.js';
import { type Account, RELEASED, SECRETS, serveFolder } from './folder.js';

async function open(version: string, worker: boolean) {
  const account: Account = JSON.parse(readFileSync(join(RELEASED, version, 'account.json'), 'utf8'));
  const dataDir = tempDir();
  cpSync(join(RELEASED, version, 'data'), dataDir, { recursive: true });
  const site = await serve({ '*': '<title>Shop</title><h1>Later</h1><p class="price">€12</p>' });
  const server = await serveFolder(dataDir, site, worker);
  onTestFinished(server.close);
  return { ...account, ...tenant(server.url, account.key), site };
}

const VERSIONS = readdirSync(RELEASED);

test.each(VERSIONS)('the data folder of %s reads as it did', async (version) => {
  const { answers, readAt, get, client } = await open(version, false);
  vi.setSystemTime(readAt);
  onTestFinished(() => void vi.useRealTimers());
  for (const [path, answer] of Object.entries(answers))
    expect((await get(path)).body, path).toMatchObject(answer as object);

  const [flow] = await client.jobs.list({ type: 'flow' }).all();
  const [screenshot] = await client.jobs.artifacts(flow.id).all();
  expect(await (await client.jobs.artifact(flow.id, screenshot.seq)).text()).toContain('PNG');
});

test.each(VERSIONS)('the work in the data folder of %s goes on, with its secrets', async (version) => {
  const { client, site, unfinishedJob, schedule } = await open(version, true);
  expect(await client.wait(unfinishedJob)).toMatchObject({ status: 'completed', completed: 3, failed: 1 });
  expect(site.requests.filter(({ path }) => !path.endsWith('robots.txt'))).toMatchObject([
    { path: 'http://shop.test/later', headers: { 'x-token': SECRETS.job, cookie: 'visit=1' } },
  ]);
  const again = await client.extract(unfinishedJob, { extract: { fields: { price: '.price' } } }).finished();
  expect(again.completed).toBe(3);

  await client.schedules.runNow(schedule);
  await eventually(async () =>
    expect((await client.schedules.get(schedule)).lastRun?.changes?.changed).toBe(1),
  );
  await eventually(() => expect(site.requests.at(-1)?.headers['x-token']).toBe(SECRETS.schedule));

  const page = await client.scrapers
    .run('prices', { url: 'http://shop.test/lamp', session: 'shop' })
    .outcome();
  expect(page.data).toEqual({ price: 12 });
  expect(site.requests.at(-1)?.headers.cookie).toBe(`sid=${SECRETS.session}`);
});
