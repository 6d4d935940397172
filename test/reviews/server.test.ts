import { afterAll, expect, test } from 'vitest';
import { mapsRoutes, PLACE_PATH } from '../fixtures/reviews/maps.js';
import { markedRoutes, siteReviews } from '../fixtures/reviews/marked.js';
import { eventually, serveReceiver } from '../support/receiver.js';
import { serve } from '../support/scoped.js';
import { startTestServer } from '../support/server.js';

const api = await startTestServer();
afterAll(api.close);
const { alice, bob } = api;

test('a listing is collected and classified, and its issue is raised, resolved, and verified by a later review', {
  timeout: 120_000,
}, async () => {
  const reviews = [
    { id: 'r2', author: 'Ada', stars: 2, daysAgo: 3, text: 'Great food but the service was slow.' },
    { id: 'r1', author: 'Bo', stars: 1, daysAgo: 9, text: 'The service was very slow.' },
  ];
  const now = Date.now();
  const site = await serve(mapsRoutes({ reviews, hasData: true, now }));
  const collect = () => alice.client.reviews(site.url(PLACE_PATH), { delayMs: 0, onlyNew: true });

  const { business } = await collect();
  const issuesOf = async (who: typeof alice) =>
    (await who.get(`/urt/v1/issues?business_id=${business?.businessId}`)).body.data;
  const [issue, ...others] = await issuesOf(alice);
  expect([issue, others]).toMatchObject([{ primary_subcode: 'J1.02', state: 'DETECTED', span_count: 2 }, []]);
  expect(await issuesOf(bob)).toEqual([]);

  for (const to_state of ['ACKNOWLEDGED', 'IN_PROGRESS', 'RESOLVED'])
    expect((await alice.post(`/urt/v1/issues/${issue.issue_id}/transition`, { to_state })).status).toBe(200);
  const daysAgo = (now - Date.now() - 1) / 86_400_000;
  reviews.unshift({ id: 'r3', author: 'Cy', stars: 5, daysAgo, text: 'The service was very quick.' });
  expect(await collect()).toMatchObject({ counts: { new: 1, unchanged: 2 }, reviews: [{ reviewId: 'r3' }] });
  expect(await issuesOf(alice)).toMatchObject([{ issue_id: issue.issue_id, state: 'VERIFIED' }]);
});

test('a built-in scraper runs a job with progress, a summary, a webhook and a row for each review', async () => {
  const [site, receiver] = await Promise.all([serve(markedRoutes(siteReviews(10))), serveReceiver()]);
  const request = {
    urls: [site.url('/acme'), site.url('/gone')],
    delayMs: 0,
    cookies: 'a=secret',
    webhook: receiver.webhook,
  };
  const {
    body: { id },
  } = await alice.post('/v1/scrapers/schema-reviews/run', request);
  const events = [];
  for await (const event of alice.client.stream(id)) events.push(event);
  expect(JSON.stringify(events)).toContain('Reviews read: 6 of 10.');

  const job = await alice.client.jobs.get(id);
  const secondaryMetrics = { reviewsWithText: 10, avgReviewLength: 17, newReviews: 10 };
  const summary = { itemCount: 10, primaryMetric: 3, primaryMetricLabel: 'rating', secondaryMetrics };
  expect(job).toMatchObject({
    type: 'reviews',
    status: 'completed',
    completed: 1,
    failed: 1,
    summary,
    scraper: { name: 'schema-reviews' },
  });
  expect(JSON.stringify(job)).not.toContain('a=secret');
  expect(await receiver.received(1)).toMatchObject([{ type: 'job.completed', data: { summary } }]);

  const [header, ...rows] = (await alice.get(`/v1/jobs/${id}/export?format=csv`)).body.trim().split('\r\n');
  expect([header, rows.length]).toEqual([expect.stringContaining('author.name'), 11]);
});

test('a schedule sees only the reviews that changed', async () => {
  const listed = siteReviews(3);
  const site = await serve(markedRoutes(listed));
  const { schedules } = alice.client;
  const { id } = await schedules.create({
    cron: '@daily',
    job: { type: 'reviews', url: site.url('/acme') },
    trackChanges: true,
  });
  async function runOnce() {
    const job = await schedules.runNow(id);
    return eventually(async () => {
      const { lastRun } = await schedules.get(id);
      expect(lastRun).toMatchObject({ jobId: job.id, status: 'completed' });
      return lastRun?.changes;
    });
  }
  await runOnce();
  expect(await runOnce()).toMatchObject({ unchanged: 1 });
  listed.unshift(...siteReviews(4).slice(0, 1));
  expect(await runOnce()).toMatchObject({ changed: 1 });
});

test('a file is sent as its content', async () => {
  const file = { name: 'inn.csv', text: 'text\nLovely room.\n' };
  const { business } = await bob.client.reviews(file, { businessId: 'inn' });
  expect(business).toMatchObject({ businessId: 'inn', name: 'inn' });
  expect((await bob.get('/urt/v1/reviews?business_id=inn')).body.data).toMatchObject([
    { review_text: 'Lovely room.' },
  ]);
});

test.each([
  [{}, /exactly one of/],
  [{ url: './package.json' }, /not a URL/],
  [{ file: { name: 'a.csv', text: 'price\n1' } }, /no column for the text/],
  [{ url: 'http://127.0.0.1/maps/place/x', engine: 'http' }, /needs the browser/],
])('%j is refused', async (body, message) => {
  expect(await alice.post('/v1/reviews', body)).toMatchObject({
    status: 400,
    body: { error: { message: expect.stringMatching(message) } },
  });
});

test('a listing on a private host is not opened', async () => {
  const site = await serve(mapsRoutes({ reviews: [] }), '127.0.0.2');
  expect((await alice.client.reviews(site.url(PLACE_PATH))).error?.code).toBe('address_refused');
  expect(site.requests).toEqual([]);
});
