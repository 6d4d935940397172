import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, type TestContext, test } from 'vitest';
import { Gannet, type ReviewsOptions } from '../../src/index.js';
import {
  FEATURE_ID,
  type Listing,
  mapsReviews,
  mapsRoutes,
  NAME,
  PLACE_ID,
  PLACE_PATH,
  SIGNED_IN,
  windowedListing,
} from '../fixtures/reviews/maps.js';
import { cardOf, panesOf } from '../fixtures/reviews/maps-markup.js';
import { tempFile } from '../support/scoped.js';
import { startSite } from '../support/site.js';

const DAY_MS = 86_400_000;
const dataDir = mkdtempSync(join(tmpdir(), 'gannet-maps-'));
const gannet = new Gannet({ dataDir });
afterAll(async () => {
  await gannet.close();
  rmSync(dataDir, { recursive: true, force: true });
});

/** Every listing here is one place, so each test stores under an id of its own. */
async function serveListing({ onTestFinished, task }: TestContext, listing: Listing) {
  const site = await startSite(mapsRoutes(listing));
  onTestFinished(() => site.close());
  const collect = (options: ReviewsOptions = {}, path = PLACE_PATH) =>
    gannet.reviews(site.url(path), { classify: false, delayMs: 0, businessId: task.id, ...options });
  return { site, collect };
}

const codesOf = ({ warnings }: { warnings: { code: string }[] }) => warnings.map(({ code }) => code);

describe.concurrent('a Google Maps listing', { timeout: 120_000 }, () => {
  test('is read past consent, newest first, expanded, to the end of its virtualised list', async (context) => {
    const listed = mapsReviews(27);
    const { site, collect } = await serveListing(context, { reviews: listed, consent: true });
    const { status, error, business, reviews, warnings } = await collect();

    expect([status, error, warnings]).toEqual(['completed', undefined, []]);
    expect(business).toMatchObject({
      name: NAME,
      placeId: FEATURE_ID,
      address: '1 High St, Leeds',
      category: 'Coffee shop',
      phone: '+441130000000',
      totalReviews: 27,
      rating: 4.6,
      ratingDistribution: { 5: 6, 4: 6, 3: 5, 2: 5, 1: 5 },
    });
    expect(reviews.map((one) => [one.reviewId, one.rating, one.text, one.ownerResponse?.text])).toEqual(
      listed.map(({ id, stars, text = null, reply }) => [id, stars, text, reply]),
    );
    expect(reviews[0]).toMatchObject({
      author: {
        name: 'Visitor 27',
        profileUrl: site.url('/maps/contrib/1027/reviews'),
        isLocalGuide: true,
        reviewCount: 1204,
        photoCount: 3,
      },
      language: 'en',
      photos: [{ url: site.url('/photos/ChZDSUhN27-0') }, {}],
      subRatings: { Food: 5 },
      metadata: { source: 'dom', publishedText: 'a day ago' },
    });
    expect(reviews[1]?.author).toMatchObject({ isLocalGuide: false, photoCount: null });
    expect([0, 1, 4, 26].map((index) => reviews[index]?.publishedAtPrecision)).toEqual([
      'day',
      'week',
      'week',
      'month',
    ]);
    expect(site.requests.some(({ path }) => path.includes('/Accept'))).toBe(false);
  });

  test('takes exact times from the data behind the page, and is known by a link that leads to it', async (context) => {
    const now = Date.UTC(2026, 5, 1, 12, 30, 15);
    const { collect } = await serveListing(context, { reviews: mapsReviews(12), hasData: true, now });
    const { source, business, reviews } = await collect({}, '/short');
    expect([source, business?.placeId, reviews.length]).toEqual(['google_maps', PLACE_ID, 12]);
    expect(reviews[9]).toMatchObject({
      publishedAt: new Date(now - 55 * DAY_MS).toISOString(),
      publishedAtPrecision: 'second',
      ownerResponse: { respondedAtPrecision: 'second' },
    });
  });

  test('is read in Indonesian, and says that it is partial when the list ends short of the count', async (context) => {
    const histogram = [6561, 1183, 322, 114, 191];
    const { collect } = await serveListing(context, { reviews: mapsReviews(4), histogram });
    const result = await collect({ language: 'id' });
    expect(result.business).toMatchObject({
      totalReviews: 8371,
      rating: 4.6,
      ratingDistribution: { 5: 6561, 4: 1183, 3: 322, 2: 114, 1: 191 },
    });
    expect(result.reviews[1]).toMatchObject({
      rating: 4,
      publishedAtPrecision: 'week',
      subRatings: { Makanan: 4 },
      metadata: { publishedText: 'seminggu lalu' },
    });
    expect(result).toMatchObject({ status: 'partial', stoppedBy: 'stalled' });
    expect(result.warnings).toEqual([
      { code: 'partial_reviews', message: expect.stringContaining('4 of 8371') },
    ]);
  });

  test('is read in a language whose labels are unknown, at an address of any shape', async (context) => {
    const { collect } = await serveListing(context, { reviews: mapsReviews(6) });
    const { status, reviews } = await collect({ language: 'sw', source: 'google_maps' }, '/anything');
    expect([status, reviews[0]?.reviewId, reviews[0]?.author.isLocalGuide]).toEqual([
      'completed',
      'ChZDSUhN6',
      true,
    ]);
    expect(reviews[2]?.publishedAtPrecision).toBe('week');
  });

  test('stops at stored reviews, and gives only the new and the edited', async (context) => {
    const listing = { reviews: mapsReviews(45) };
    const { site, collect } = await serveListing(context, listing);
    expect(await collect({ maxReviews: 12 })).toMatchObject({
      status: 'partial',
      stoppedBy: 'max_reviews',
      counts: { new: 12 },
    });

    // A month has passed, which changes every relative date.
    const aged = listing.reviews.map((one, index) => ({
      ...one,
      daysAgo: one.daysAgo + 30,
      stars: index === 1 ? 1 : one.stars,
    }));
    listing.reviews = [{ id: 'fresh', author: 'Ada', stars: 5, daysAgo: 2, text: 'Good.' }, ...aged];
    site.requests.length = 0;
    const again = await collect({ onlyNew: true });
    expect(again).toMatchObject({ status: 'completed', stoppedBy: 'known_reviews', warnings: [] });
    expect(again.reviews.map(({ reviewId, change }) => [reviewId, change])).toEqual([
      ['fresh', 'new'],
      ['ChZDSUhN44', 'edited'],
    ]);
    expect(site.requests.filter(({ path }) => /from=[1-9]/.test(path))).toEqual([]);
  });

  test.for([
    ['limited_view', false, 'failed', 'limited_view', 0],
    ['limited_view', true, 'partial', 'limited_view', 8],
    ['redirect', false, 'failed', 'sign_in_wall', 0],
    ['rate_limit', false, 'failed', 'rate_limit', 0],
    ['forbidden', true, 'partial', 'sign_in_wall', 12],
    ['more_leads_to_sign_in', false, 'partial', 'sign_in_wall', 11],
  ] as const)(
    'reports %s as what it is (data: %s)',
    async ([signedOut, hasData, status, stoppedBy, count], context) => {
      const { site, collect } = await serveListing(context, { reviews: mapsReviews(40), signedOut, hasData });
      const result = await collect();
      expect([result.status, result.stoppedBy, result.reviews.length]).toEqual([status, stoppedBy, count]);
      expect(codesOf(result)).toContain(stoppedBy);
      if (signedOut === 'limited_view')
        expect(result.business).toMatchObject({ name: NAME, totalReviews: 40 });
      expect(site.requests.some(({ path }) => path.startsWith('/ServiceLogin'))).toBe(false);
    },
  );

  test("shows all to the user's session", async (context) => {
    const { collect } = await serveListing(context, { reviews: mapsReviews(6), signedOut: 'limited_view' });
    await collect({ session: 'google', cookies: SIGNED_IN, maxReviews: 1 });
    expect(await collect({ session: 'google' })).toMatchObject({
      status: 'completed',
      counts: { new: 5, unchanged: 1 },
    });
  });

  test('is read from a list that draws only a window of cards, and slowly', async (context) => {
    const listed = mapsReviews(12);
    const { site, collect } = await serveListing(context, { reviews: [] });
    site.routes['/maps'] = windowedListing(listed);
    const { status, reviews } = await collect({}, '/maps?cid=10222232094831998944');
    expect([status, reviews.map(({ text }) => text)]).toEqual([
      'completed',
      listed.map(({ text = null }) => text),
    ]);
  });

  test('is not taken from a list of search results', async (context) => {
    const { collect } = await serveListing(context, { reviews: [] });
    expect((await collect({}, '/maps/search/coffee/')).error?.message).toMatch(/list of places/);
  });
});

test('reads the cards of a saved listing, and says which texts were cut', async () => {
  const cards = mapsReviews(3).map((review) => cardOf(review, 'en'));
  const html = `<div role="main" aria-label="${NAME}">${panesOf([30, 0, 0, 0, 0], 'en').reviews}${cards.join('')}</div>`;
  const { status, business, reviews } = await gannet.reviews(tempFile('cafe.html', html), {
    classify: false,
  });
  expect([status, business?.name, business?.totalReviews]).toEqual(['partial', NAME, 30]);
  expect(reviews.map(({ metadata }) => metadata.isTruncated)).toEqual([true, true, undefined]);
});
