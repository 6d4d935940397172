import { readFileSync } from 'node:fs';
import type { Locator, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { GannetClient } from '../../src/client/index.js';
import { linking } from '../support/crawl.js';
import { expectAccessible, press, sharedDashboard, shows, submit, type Visit } from '../support/dashboard.js';
import { eventually } from '../support/receiver.js';
import { serve } from '../support/scoped.js';
import { HOSTILE, type Showcase, startShowcase } from '../support/showcase/index.js';

const dashboard = sharedDashboard();
let api: Showcase;

beforeAll(async () => {
  api = await startShowcase({ largeJob: 60 });
});
afterAll(() => api.close());

const open = (path: string, visit?: Visit) => dashboard(api.url, { key: api.alice.key, path, ...visit });
const follow = (page: Page, name: string | RegExp) =>
  page.getByRole('link', { name, exact: true }).first().click();
const turnTo = (page: Page, name: string) => page.getByRole('tab', { name }).click();
const rowsOf = (page: Page, name: string) =>
  page.getByRole('table', { name, exact: true }).locator('tbody tr');

const expectRows = (page: Page, table: string, texts: string[]) =>
  eventually(async () =>
    expect(await rowsOf(page, table).allInnerTexts()).toEqual(
      texts.map((text) => expect.stringContaining(text)),
    ),
  );

async function confirm(page: Page, name: string, within: Page | Locator = page) {
  await press(within, name);
  await submit(page, name);
}

describe('the overview', () => {
  test('gives the figures of a period, in charts that a keyboard can read', async () => {
    const { totals, series } = await api.admin.client.stats.overview({ period: '30d' });
    const page = await open('/overview', { key: api.admin.key, colorScheme: 'dark' });
    await page.getByRole('radio', { name: '30 days' }).click();
    await shows(page, totals.pages.toLocaleString('en'));
    await shows(page, '1 alive');
    await expectRows(page, 'Figures by group', ['price_monitoring', 'search_index', 'prospect_screening']);

    const label = 'Jobs that ended in each day';
    await page.getByRole('img', { name: label }).waitFor();
    await page.getByRole('group', { name: label }).press('End');
    await shows(page, new RegExp(`: Completed ${series.at(-1)?.completed}, Failed`));
    await expectAccessible(page);
    await page.getByRole('button', { name: /^Show as table.*Jobs/ }).click();
    expect(await rowsOf(page, label).count()).toBe(30);
  });

  test('links a problem to its cause', async () => {
    const page = await open('/overview');
    await follow(page, /1 × http_error/);
    await expectRows(page, 'Failures', ['/products/gift-card']);
    await press(page, `127.0.0.1:${api.shop.port}/products/gift-card`);
    await shows(page.getByRole('dialog'), /answered 400/);
  });
});

describe('jobs', () => {
  test('are filtered by the address, which survives a reload and Back', async () => {
    const page = await open('/jobs');
    await page.getByRole('radio', { name: 'Crawls' }).click();
    await expectRows(page, 'Jobs', ['Hearth Kitchen', 'Whole catalogue']);
    await page.getByRole('searchbox').fill('whole');
    await page.waitForURL('**/jobs?type=crawl&search=whole');
    await page.reload();
    await expectRows(page, 'Jobs', ['Whole catalogue']);
    await expectAccessible(page);
    await page.getByLabel('Status').selectOption('cancelled');
    await shows(page, 'No job matches');
    await page.goBack();

    await follow(page, 'Whole catalogue');
    await press(page, 'Next');
    await shows(page, 'Page 2');
    const id = page.url().replace(/.*\//, '');
    const [last] = await api.alice.client.jobs.results(id, { status: 'ok', order: 'newest' }).all();
    await page.getByRole('searchbox').fill(last.url);
    await expectRows(page, 'Results', [new URL(last.url).pathname]);
  });

  test('show what a site gave as text, with a log to search, and export it', async () => {
    const page = await open(`/jobs/${api.crawl.id}`, { viewport: { width: 390, height: 800 } });
    await shows(page, HOSTILE);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(390);
    await expectAccessible(page);
    await press(page, HOSTILE);
    await shows(page.getByRole('dialog'), 'HK-1117');
    expect(await page.locator('main img, [role=dialog] img').count()).toBe(0);
    await page.keyboard.press('Escape');

    await turnTo(page, 'Skipped');
    await expectRows(page, 'Skipped URLs', ['robots_disallowed']);
    await turnTo(page, 'Log');
    await page.getByLabel('Level').selectOption('warn');
    await page.getByRole('searchbox').fill('waffle');
    await expectRows(page, 'Log', ['404']);
    await turnTo(page, 'Details');
    await shows(page, 'price_monitoring');

    await press(page, 'Export');
    const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Download')]);
    expect(download.suggestedFilename()).toBe(`${api.crawl.id}.csv`);
    expect(readFileSync(await download.path(), 'utf8')).toContain('HK-1040');
  });

  test('are followed live, paused, resumed and cancelled', async () => {
    let answer: () => void = () => undefined;
    const held = new Promise<void>((resolve) => (answer = resolve));
    const site = await serve({
      '/first': () => held.then(() => linking('First')),
      '/second': () => undefined,
    });
    const { id } = await api.alice.client.jobs.submit('batch', {
      urls: ['/first', '/second'].map(site.url),
      timeoutMs: 120_000,
    });
    const page = await open(`/jobs/${id}`);
    await shows(page, 'No results yet');
    answer();
    await expectRows(page, 'Results', ['First']);
    await press(page, 'Pause');
    await shows(page, 'Paused, with 1 to go');
    await press(page, 'Resume');
    await page.getByRole('button', { name: 'Pause' }).waitFor();
    await confirm(page, 'Cancel job');
    await shows(page, 'cancelled');
  });

  test('are retried, and extracted again without a fetch', async () => {
    const site = await serve({ '/a': linking('Anvil'), '/b': { status: 404 } });
    const { id } = await api.alice.client.batch(['/a', '/b'].map(site.url), { delayMs: 0 }).finished();
    site.routes['/b'] = linking('Bellows');
    const page = await open(`/jobs/${id}`);
    await confirm(page, 'Retry');
    await expectRows(page, 'Results', ['Anvil', 'Bellows']);

    const fetches = site.requests.length;
    await press(page, 'Extract again');
    await page.getByLabel('Fields', { exact: true }).fill('main p');
    await press(page, 'Extract');
    await shows(page, '"main p" needs a name, a colon and a selector.');
    await page.getByLabel('Fields', { exact: true }).fill('blurb: main p');
    await submit(page, 'Extract');
    await shows(page, 'All about Bellows.');
    expect(site.requests).toHaveLength(fetches);
  });

  test('show a flow’s steps with their screenshots, and what the failed one met', async () => {
    const page = await open(`/jobs/${api.flow.id}`);
    await shows(page, /^failed in /);
    await shows(page, /^#download-invoices/);
    await page.getByRole('button', { name: 'Screenshot: After steps[1]' }).locator('img').waitFor();
    await expectAccessible(page);
    await press(page, 'Screenshot: After steps[1]');
    const image = page.getByRole('dialog').getByRole('img', { name: '003-steps-1-click.png' });
    await eventually(async () =>
      expect(await image.evaluate((img: HTMLImageElement) => img.naturalWidth)).toBeGreaterThan(500),
    );
  });
});

test('a key that only reads is told why it has no controls', async () => {
  const { key } = await api.newTenant({ client: 'alice', scopes: ['read'] });
  const page = await open(`/jobs/${api.crawl.id}`, { key });
  await shows(page, /This key can only read. To pause/);
  expect(await page.locator('.view-head').getByRole('button').allInnerTexts()).toEqual(['Export']);
  await follow(page, 'Scrapers');
  await follow(page, 'shop-prices');
  await shows(page, /This key can only read. To shift/);
  expect(
    await page
      .getByRole('region', { name: /^Version/ })
      .getByRole('button')
      .count(),
  ).toBe(0);
});

test('an admin sets a version’s traffic, promotes it, rolls back and deprecates another', async () => {
  const { scrapers } = api.alice.client;
  const traffic = async () =>
    (await scrapers.get('shop-prices')).versions.map((version) => version.trafficPercent);
  const page = await open('/scrapers', { key: api.admin.key });
  const card = (version: string) => page.getByRole('region', { name: `Version ${version}` });
  await follow(page, 'shop-prices');
  await page.getByRole('img', { name: 'Time per page of each version' }).waitFor();
  await expectAccessible(page);

  await press(card('1.2.0'), 'Set traffic');
  await page.getByRole('slider').fill('40');
  await submit(page, 'Save');
  await shows(card('1.1.0'), '60%');
  await confirm(page, 'Promote', card('1.2.0'));
  expect(await traffic()).toEqual([0, 0, 100]);
  await confirm(page, 'Roll back', card('1.1.0'));

  await press(page, 'Add a version');
  await page.getByLabel('Definition').fill('{ "builtIn": "records" }');
  await page.getByRole('slider').fill('10');
  await submit(page, 'Add');
  expect(await traffic()).toEqual([0, 90, 0, 10]);
  await confirm(page, 'Deprecate', card('2'));
  expect(await traffic()).toEqual([0, 100, 0, 0]);
});

test('a schedule is made, run and paused, and shows what changed', async () => {
  const site = await serve({ '/': linking('Open today') });
  const page = await open('/schedules', { expected: /status of 400/ });
  await press(page, 'New schedule');
  await page.getByLabel('URLs').fill(site.url());
  await page.getByLabel('Cron expression').fill('often');
  await press(page, 'Make the schedule');
  await page.getByRole('dialog').getByRole('alert').waitFor();
  await page.getByLabel('Cron expression').fill('0 3 29 2 *');
  await submit(page, 'Make the schedule');

  await shows(page, 'It has not run yet');
  await press(page, 'Run now');
  await shows(page, 'The first run');
  site.routes['/'] = linking('Closed today');
  await press(page, 'Run now');
  await page.locator('ins', { hasText: 'Closed today' }).first().waitFor();
  expect(await page.locator('del').first().innerText()).toContain('Open today');
  await press(page, 'Pause');
  await shows(page, 'paused');
  await expectAccessible(page);
  await confirm(page, 'Delete');
  await expectRows(page, 'Schedules', ['Morning prices']);
});

describe('an admin', () => {
  test('makes a key, limits its client and revokes it', async () => {
    const page = await open('/clients', { key: api.admin.key });
    await press(page, 'New key');
    await page.getByRole('textbox', { name: 'Client' }).fill('Zoë @ work');
    await page.keyboard.press('Enter');
    const apiKey = await page.getByText(/^gnt_/).innerText();
    const zoe = new GannetClient({ url: api.url, apiKey });
    await press(page, 'Done');
    await expectAccessible(page);

    await follow(page, 'Zoë @ work');
    await press(page, 'Change limits');
    await page.getByLabel('Pages a month').fill('1,500');
    await submit(page, 'Save');
    await shows(page, 'of 1,500');
    expect((await zoe.me()).client).toMatchObject({ concurrency: 32, quota: { pages: 1500, costUsd: null } });
    await confirm(page, 'Revoke');
    await expect(zoe.me()).rejects.toMatchObject({ code: 'unauthorized' });
  });

  test('sends a dead webhook again, and weeds out a dead proxy', async () => {
    const page = await open('/webhooks', { key: api.admin.key });
    await page.getByRole('button', { name: /^job\.completed/ }).click();
    await expectRows(page, 'Attempts', ['503', '503', '503']);
    await page.keyboard.press('Escape');
    api.receiver.routes['*'] = { status: 204 };
    await press(page, 'Send again');
    await shows(page, 'No dead webhooks');
    await page.getByRole('radio', { name: 'Delivered' }).click();
    await expectRows(page, 'Webhook deliveries', ['Answered 204.']);

    await follow(page, 'Proxies');
    await press(page, 'Test all');
    await shows(page, '1 of 2 proxies passed.');
    await confirm(page, 'Remove failing');
    await shows(page, 'out of use');
    await expectAccessible(page);
  });
});
