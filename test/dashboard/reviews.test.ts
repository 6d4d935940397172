import type { Page } from 'playwright-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startDemo } from '../../src/demo/index.js';
import { expectAccessible, press, sharedDashboard, shows, submit, type Visit } from '../support/dashboard.js';
import { eventually } from '../support/receiver.js';
import { startTestServer } from '../support/server.js';
import { addReviews, HOSTILE } from '../support/showcase/index.js';

const dashboard = sharedDashboard();
const demo = await startDemo(0);
const api = await startTestServer({ demoUrl: demo.url });
const { urt } = api.alice.client;

beforeAll(() => addReviews(api.alice.client));
afterAll(() => Promise.all([api.close(), demo.close()]));

const open = (path: string, visit?: Visit) => dashboard(api.url, { key: api.alice.key, path, ...visit });
const follow = (page: Page, name: string | RegExp) => page.getByRole('link', { name }).first().click();
const entriesOf = (page: Page, name: string) => page.getByRole('list', { name }).getByRole('listitem');

test('leads from what is getting worse to its issue, which can be resolved', async () => {
  const page = await open('/reviews');
  await follow(page, 'Harbour Kitchen');
  await page.getByRole('heading', { name: 'Harbour Kitchen' }).waitFor();
  await page.getByRole('img', { name: 'Reviews by sentiment' }).waitFor();
  await expectAccessible(page);
  await follow(page, 'Service Speed is getting worse, and operations owns it');
  await page.getByRole('table', { name: 'Issues' }).getByRole('link', { name: 'Service Speed' }).click();
  await shows(page, /^Resolution due in 23 hr/);
  expect(await page.getByRole('button', { name: /Acknowledge|Verify|Reopen/ }).count()).toBe(0);

  await press(page, 'Resolve');
  await press(page.getByRole('dialog'), 'Resolve');
  await shows(page, /^Say what was done/);
  await page.getByLabel('Kind of resolution').selectOption('Better process');
  await page.getByLabel('What was done').fill('A second cook works at lunch.');
  await submit(page, 'Resolve');
  await shows(page, 'No clock is running.');
  expect(await entriesOf(page, 'History').first().innerText()).toMatch(
    /Resolved by you.*Better process FIX-\S+ A second cook/s,
  );
  await expectAccessible(page);
  await follow(page, 'the service was terribly slow');
  await shows(page, 'We are sorry. A second cook starts next week.');
});

test('assigns an issue, and declines it with a reason', async () => {
  const [{ issue_id }] = await urt.issues.list({ state: ['DETECTED'] }).all();
  const page = await open(`/reviews/issues/${issue_id}?client=alice`, { key: api.admin.key });
  await press(page, 'Assign');
  await page.getByLabel('Team').fill('landlord');
  await submit(page, 'Assign');
  await press(page, 'Decline');
  await page.getByLabel('Reason').selectOption('Beyond our control');
  await submit(page, 'Decline');
  expect(await urt.issues.get(issue_id)).toMatchObject({
    state: 'DECLINED',
    decline_reason: 'DEC-EXT',
    owner_team: 'landlord',
  });
});

test('filters reviews by the address, and shows their text only as text', async () => {
  const page = await open('/reviews?tab=reviews&code=J1.02', { colorScheme: 'dark' });
  await page.getByLabel('Sentiment').selectOption('Praise');
  await eventually(async () =>
    expect(await entriesOf(page, 'Reviews').allInnerTexts()).toEqual(
      Array(10).fill(expect.stringContaining('quick service')),
    ),
  );
  expect(new URL(page.url()).search).toBe('?tab=reviews&code=J1.02&valence=V%2B');

  await page.getByLabel('Business').selectOption('Quayside Rooms');
  await shows(page, HOSTILE);
  await shows(page, 'A rating, with no text.');
  expect(await page.locator('main img').count()).toBe(0);
  await expectAccessible(page);
});

test('confirms a span that is pending review, which raises its issue', async () => {
  const business_id = 'bakery';
  const review_text = '🥐 Nice pastries, but the staff were rude.';
  const { review_id } = await urt.reviews.create({ source: 'custom', business_id, review_text });
  await urt.reviews.classify(review_id, { profile: 'standard', options: { confidence_threshold: 1 } });
  const page = await open(`/reviews/${review_id}`, { viewport: { width: 390, height: 800 } });
  const complaint = entriesOf(page, 'Spans').filter({ hasText: 'Complaint' });
  await shows(complaint, 'Pending review');
  expect(await page.locator('mark').allInnerTexts()).toEqual(['Nice pastries', 'the staff were rude']);
  await press(complaint, 'Confirm');
  await complaint.getByText('Pending review').waitFor({ state: 'detached' });
  expect(await urt.issues.list({ business_id }).all()).toHaveLength(1);
});

test('starts with the demo café, whose job links back to it', async () => {
  const page = await open('/reviews', { key: api.bob.key });
  await press(page, 'Try the demo café');
  await shows(page, 'Service Speed is getting worse, and operations owns it');

  const [job] = await api.bob.client.jobs.list().all();
  const admin = await open(`/jobs/${job.id}`, { key: api.admin.key });
  await shows(admin, 'The service is slower than last year');
  await follow(admin, 'See topics and issues');
  await admin.getByRole('heading', { name: 'The Lighthouse Café' }).waitFor();
});

test('imports a file as a spreadsheet saves it', async () => {
  const { key } = await api.newTenant({ client: 'importer' });
  const page = await open('/reviews', { key });
  await press(page, 'Import a file');
  const buffer = Buffer.from('Stars;Comment\r\n2;The crème brûlée was awful\r\n', 'latin1');
  await page.getByLabel(/^File/).setInputFiles({ name: 'survey.csv', mimeType: 'text/csv', buffer });
  await page.getByLabel('Business').fill('Bistro');
  await press(page, 'Import');
  await shows(page, 'The crème brûlée was awful');
  await shows(page, 'Bistro');
});
