import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { linking, pathOf } from '../../../test/support/crawl.js';
import { startTestServer, type TestServer } from '../../../test/support/server.js';
import { type Site, startSite } from '../../../test/support/site.js';

let api: TestServer;
let site: Site;
let id: string;

beforeAll(async () => {
  api = await startTestServer();
  site = await startSite({
    '/gone': { status: 404 },
    '/teapot': { status: 418 },
    '*': ({ path }) => linking(path),
  });
  const urls = ['/kettle', '/gone', '/mug', '/teapot', '/kettle_lid'].map(site.url);
  ({ id } = await api.alice.client.batch(urls, { name: 'Kitchen', concurrency: 1 }).finished());
  await api.alice.client.scrape(site.url('/garden'));
});
afterAll(() => Promise.all([api.close(), site.close()]));

test('jobs are found by name, address, id or cause', async () => {
  const types = async (filter: object) =>
    (await api.alice.client.jobs.list(filter).all()).map(({ type }) => type);
  expect(await types({ search: 'kITCH' })).toEqual(['batch']);
  expect(await types({ search: '/garden' })).toEqual(['scrape']);
  expect(await types({ search: id })).toEqual(['batch']);
  expect(await types({ errorCode: 'not_found' })).toEqual(['batch']);
  expect(await types({ errorCode: 'http' })).toEqual([]);
});

test('results and items are found by address or cause, and results can come newest first', async () => {
  const { jobs } = api.alice.client;
  const paths = async (filter: object) =>
    (await jobs.results(id, { ...filter, limit: 2 }).all()).map(({ url }) => pathOf(url));
  expect(await paths({ url: 'KETTLE' })).toEqual(['/kettle', '/kettle_lid']);
  expect(await paths({ code: 'http_error' })).toEqual(['/teapot']);
  expect(await paths({ order: 'newest' })).toEqual((await paths({})).reverse());
  expect(
    (await jobs.items(id, { status: 'failed', code: 'not_found' }).all()).map(({ url }) => pathOf(url)),
  ).toEqual(['/gone']);
});

test('the log is searched by level, category and text', async () => {
  const lines = (filter: object) => api.alice.client.jobs.logs(id, { ...filter, limit: 2 }).all();
  expect(await lines({ level: 'warn' })).toMatchObject([{ category: 'page' }, { category: 'page' }]);
  expect(await lines({ search: '/TEAPOT' })).toMatchObject([{ fields: { code: 'http_error' } }]);
  expect((await lines({ category: 'job', order: 'newest' }))[0].message).toMatch(/^Ended/);
  expect(await lines({ row: 3 })).toEqual([]);
});

describe('a link to an export', () => {
  test('serves it with no key, and is kept out of the log', async () => {
    const { url } = await api.alice.client.jobs.exportLink(id, { format: 'csv' });
    const response = await fetch(url);
    expect(response.headers.get('content-disposition')).toBe(`attachment; filename="${id}.csv"`);
    expect(await response.text()).toBe(
      await (await api.alice.client.jobs.export(id, { format: 'csv' })).text(),
    );
    expect(JSON.stringify(api.logs)).not.toContain(url.slice(-40));
  });

  test('is refused once it is cut short, its key is revoked or its minute is over', async () => {
    const reader = await api.newTenant({ client: 'alice', scopes: ['read'] });
    const revoked = await reader.client.jobs.exportLink(id);
    await api.admin.client.admin.revokeKey((await reader.client.me()).key.id);
    const { url, expiresAt } = await api.alice.client.jobs.exportLink(id);
    const statuses = [(await fetch(revoked.url)).status, (await fetch(url.slice(0, -4))).status];
    vi.useFakeTimers({ toFake: ['Date'], now: new Date(expiresAt) });
    onTestFinished(() => void vi.useRealTimers());
    expect([...statuses, (await fetch(url)).status]).toEqual([401, 401, 401]);
  });
});
