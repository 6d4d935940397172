import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { collected } from '../../../test/support/collected.js';
import { DAY_MS, HOUR_MS, inDays, NO_MODEL, openTestDesk } from '../../../test/support/desk.js';
import { COST_USD, failure, startModel } from '../../../test/support/model.js';
import { backends } from '../../../test/support/store.js';
import { Models } from '../../model/index.js';
import { modelOptionsSchema } from '../../model/schema.js';
import { sumSpans } from '../analytics/counters.js';
import { MAX_TREND_POINTS } from '../analytics/limits.js';
import { sweepIssues } from '../issues/sweep.js';
import { RoutingTable } from '../routing/routing-table.js';
import { openDesk } from './desk.js';

const SLOW = 'The service was terribly slow.';
const QUICK = 'The service was very fast.';
const classify = { confidenceThreshold: 0 };

async function everyPage(list) {
  const entries = [];
  for (let cursor: string | undefined, more = true; more; ) {
    const { data, pagination } = await list({ cursor, limit: 2 });
    entries.push(...data);
    ({ cursor, has_more: more } = pagination);
  }
  return entries;
}

describe.each(backends())('on $name', ({ createDatabase }) => {
  test('nodes that write at once count everything once, and send each notice once', async () => {
    const database = await createDatabase();
    const nodes = [await openTestDesk(database), await openTestDesk(database), await openTestDesk(database)];
    const [first] = nodes;
    const heard = await first.listen('issue.created', 'issue.state_changed', 'sla.warning');
    const reviews = ['a', 'b', 'c'].map((id) => collected(id, SLOW));
    const kept = await Promise.all(nodes.map((node) => node.keep(reviews, { classify })));
    expect(kept.flat().filter(({ change }) => change === 'new')).toHaveLength(3);
    await Promise.all(nodes.flatMap((node) => [node.say({ intensity: 'I3' }), node.say()]));
    const [issue, ...others] = await first.allIssues();
    expect([issue.span_count, others]).toEqual([9, []]);
    expect((await first.analytics.summary()).totals).toMatchObject({ total_reviews: 9, total_spans: 9 });

    const routing = await RoutingTable.load();
    await Promise.all(nodes.map(({ store }) => sweepIssues(store, routing, Date.now() + 3.5 * HOUR_MS)));
    await Promise.allSettled(
      nodes.map(({ issues }) => issues.transition(issue.issue_id, { to_state: 'DECLINED' })),
    );
    expect((await heard()).map(({ type }) => type).sort()).toEqual([
      'issue.created',
      'issue.state_changed',
      'sla.warning',
    ]);
  });

  test('every list pages to its end, in order, and takes awkward text', async () => {
    const desk = await openTestDesk(await createDatabase());
    for (const [index, business_id] of ["o'brien %", 'Zoë', 'Zoë', 'a/b', 'a/b'].entries()) {
      const review = {
        business_id,
        review_date: `2026-01-0${1 + (index % 2)}`,
        review_text: 'NUL \0 \ud800',
      };
      await desk.say({ review, entity_reference: `\0${index}`, intensity: index === 2 ? 'I3' : 'I1' });
    }
    const reviews = await everyPage((page) => desk.reviews.list({ ...page, include_spans: true }));
    expect(reviews.map(({ review_date }) => review_date.at(-1)).join('')).toBe('22111');
    expect(reviews[0].review_text).toBe('NUL \0 \ud800');
    expect(await everyPage((page) => desk.spans.list(page))).toEqual(reviews.flatMap(({ spans }) => spans));
    const numbers = async (sort) =>
      (await everyPage((page) => desk.issues.list({ ...page, sort })))
        .map(({ issue_id }) => issue_id.at(-1))
        .join('');
    expect(await Promise.all(['priority_desc', 'created_desc', 'created_asc'].map(numbers))).toEqual([
      '31245',
      '54321',
      '12345',
    ]);
    expect(
      (await desk.issues.list({ priority_min: 1.5, state: ['DETECTED'], domain: 'J' })).data,
    ).toHaveLength(1);
    expect(await everyPage((page) => desk.businesses.list(page))).toMatchObject([
      { name: 'a/b', review_count: 2, open_issues: 2 },
      { name: "o'brien %" },
      { name: 'Zoë' },
    ]);
    await expect(desk.reviews.get('\0')).rejects.toMatchObject({ code: 'not_found' });
  });

  test('analytics equal a count of the records, over any range and after any change', async () => {
    const desk = await openTestDesk(await createDatabase());
    const date = fc
      .integer({ min: 0, max: 130 })
      .map((day) => new Date(Date.UTC(2025, 11, 20 + day)).toISOString().slice(0, 10));
    const business_id = fc.constantFrom('cafe', 'inn', undefined);
    const span = fc.record({
      primary_code: fc.constantFrom('J1.01', 'J1.02', 'O2.01', 'O2', 'P'),
      valence: fc.constantFrom('V+', 'V-', 'V0', 'V+-'),
      intensity: fc.constantFrom('I1', 'I2', 'I3'),
    });
    const facts = fc.record({ business_id, review_date: date, star_rating: fc.constantFrom(1, 3.5, 5) });
    const story = fc.tuple(facts, fc.array(span, { minLength: 1, maxLength: 4 }), facts);
    for (const [index, [review, spans, later]] of fc.sample(story, { numRuns: 20, seed: 1 }).entries()) {
      const { review_id } = await desk.reviews.create({ source: 'yelp', review_text: 'Text', ...review });
      const made = await desk.spans.createMany({
        spans: spans.map((one) => ({ ...one, review_id, span_text: 'Text' })),
      });
      const { span_id } = made.results[0].span;
      if (index % 5 === 1) await desk.reviews.update(review_id, later);
      if (index % 5 === 2) await desk.spans.update(span_id, { valence: 'V-' });
      if (index % 10 === 3) await desk.spans.delete(span_id);
      if (index % 10 === 8) await desk.reviews.delete(review_id);
    }
    const sum = (rows, name) => rows.reduce((total, row) => total + row[name], 0);
    const end = fc.option(date, { nil: undefined });
    const question = fc.tuple(end, end, business_id, fc.constantFrom('day', 'week', 'month'));
    const property = fc.asyncProperty(question, async ([a, b, business_id, granularity]) => {
      const filter = { ...(a && b && a > b ? { from: b, to: a } : { from: a, to: b }), business_id };
      const reviews = (await desk.reviews.list({ ...filter, include_spans: true, limit: 100 })).data;
      const spans = reviews.flatMap(({ spans, review_date }) =>
        spans.map((one) => ({ ...one, review_date })),
      );
      const { totals, domains } = await desk.analytics.summary(filter);
      expect([totals.total_reviews, totals.total_spans]).toEqual([reviews.length, spans.length]);
      const journey = spans.filter(({ primary_code }) => primary_code.startsWith('J'));
      expect(domains[2].negative_spans).toBe(journey.filter(({ valence }) => valence === 'V-').length);
      expect(domains[2].last_span_at?.slice(0, 10)).toBe(journey[0]?.review_date);

      const { data } = await desk.analytics.trends({ ...filter, granularity });
      expect(sum(data, 'span_count')).toBe(spans.length);
      for (const point of data) {
        const its = spans.filter(
          ({ primary_code, valence, review_date }) =>
            primary_code.slice(0, 2) === (point.category_code ?? point.domain_code) &&
            valence === point.valence &&
            review_date >= point.period_start &&
            review_date <= point.period_end,
        );
        expect([point.span_count, point.review_count]).toEqual([
          its.length,
          new Set(its.map((one) => one.review_id)).size,
        ]);
      }

      const overview = await desk.analytics.overview({ ...filter, granularity });
      expect(overview.rating_distribution[4]).toBe(
        reviews.filter(({ star_rating }) => star_rating === 3.5).length,
      );
      expect([sum(overview.timeline, 'review_count'), sum(overview.topics, 'total_spans')]).toEqual([
        reviews.length,
        spans.length,
      ]);
    });
    await fc.assert(property, { numRuns: 10, seed: 1 });
    const { data } = await desk.analytics.trends({ metrics: ['issue_count'], domain: 'J' });
    expect(sum(data, 'issue_count')).toBe((await desk.issues.list({ domain: 'J' })).pagination.total);
  });
});

describe('collecting again', () => {
  test('tells new, edited and unchanged apart, whatever an estimated date does', async () => {
    const desk = await openTestDesk();
    await desk.keep([collected('a', SLOW), collected('b', null)]);
    const again = [
      collected('a', SLOW, { publishedAt: '2026-01-20T00:00:00.000Z' }),
      collected('b', null, { ownerResponse: { text: 'Thanks', respondedAt: null } }),
      collected('c', QUICK),
      collected('c', QUICK),
    ];
    expect([...(await desk.collections.unchanged('cafe', again))]).toEqual(['a']);
    expect(await desk.keep(again, { classify })).toMatchObject([
      { change: 'unchanged', publishedAt: '2026-01-15T00:00:00.000Z', spans: [{ valence: 'V-' }] },
      { change: 'edited' },
      { change: 'new' },
      { change: 'unchanged' },
    ]);
    expect(await desk.businesses.get('cafe')).toMatchObject({
      name: 'Harbour Café',
      listing: { total_reviews: 40 },
      review_count: 3,
      response_rate: 0.33,
      sentiment: { positive: 1, negative: 1, unclassified: 1 },
    });
    expect((await desk.reviews.list({ source: 'trustpilot', has_spans: false })).data).toHaveLength(1);
  });

  test('lists the reviews in which one span has a code and a valence', async () => {
    const desk = await openTestDesk();
    const reviews = [
      collected('a', `The food was delicious. ${SLOW}`),
      collected('b', 'The food was delicious.'),
    ];
    const [{ spans }] = await desk.keep(reviews, { classify });
    const found = async (filter) => (await desk.reviews.list({ ...filter, limit: 1 })).pagination.total;
    expect(await found({ valence: 'V+' })).toBe(2);
    expect(await found({ primary_code: 'J1', valence: 'V-' })).toBe(1);
    expect(await found({ primary_code: 'J1', valence: 'V+' })).toBe(0);
    await desk.spans.delete(spans[1].span_id);
    expect(await found({ primary_code: 'J1' })).toBe(0);
  });

  test('classifies an edited review afresh, and counts it once', async () => {
    const desk = await openTestDesk();
    const [{ spans }] = await desk.keep([collected('a', SLOW)], { classify });
    const [edited] = await desk.keep([collected('a', `The food was delicious. ${SLOW}`)]);
    expect(edited.spans).toMatchObject([{ valence: 'V+' }, { span_id: spans[0].span_id, char_start: 24 }]);
    const [issue] = await desk.allIssues();
    expect(issue).toMatchObject({ state: 'DETECTED', span_count: 1 });

    await desk.resolve(issue.issue_id);
    await desk.keep([collected('a', QUICK, { publishedAt: `${inDays(0)}T00:00:00.000Z` })]);
    expect((await desk.allIssues())[0].state).toBe('VERIFIED');
    expect((await desk.analytics.summary()).totals).toMatchObject({ total_reviews: 1, total_spans: 1 });
  });

  test('reopens nothing with a review that may be older than the fix', async () => {
    const desk = await openTestDesk();
    await desk.keep([collected('a', SLOW)], { classify });
    await desk.resolve((await desk.allIssues())[0].issue_id);
    const estimate = {
      publishedAt: new Date(Date.now() + DAY_MS).toISOString(),
      publishedAtPrecision: 'week',
      metadata: { publishedText: 'this week' },
    };
    await desk.keep([collected('c', SLOW, estimate)], { classify });
    expect(await desk.allIssues()).toMatchObject([{ state: 'RESOLVED', span_count: 2 }]);
  });

  test('takes an undated review as new only once the listing has been collected before', async () => {
    const desk = await openTestDesk();
    const undated = (id: string, text: string) => collected(id, text, { publishedAt: null });
    await desk.say();
    await desk.resolve((await desk.allIssues())[0].issue_id);
    await desk.keep([undated('a', SLOW)], { classify });
    expect(await desk.allIssues()).toMatchObject([{ state: 'RESOLVED', span_count: 2 }]);
    await desk.keep([undated('a', SLOW), undated('b', 'The service was very fast.')], { classify });
    expect(await desk.allIssues()).toMatchObject([{ state: 'VERIFIED' }]);
  });

  test('does not bring back a deleted review, and erases names when asked', async () => {
    const desk = await openTestDesk();
    const reviews = [collected('a', SLOW), collected('b', SLOW)];
    const [{ id }] = await desk.keep(reviews);
    await desk.reviews.delete(id);
    await desk.keep(reviews, { classify, omitAuthors: true });
    const { data } = await desk.reviews.list();
    expect(data.map(({ external_id, author_name }) => [external_id, author_name])).toEqual([
      ['b', undefined],
    ]);
    expect((await desk.analytics.overview()).review_count).toBe(1);
  });
});

test('classifying again keeps ids and what people marked, and an unsure span waits for a person', async () => {
  const desk = await openTestDesk();
  const { review_id } = await desk.reviews.create({
    source: 'custom',
    review_text: `The food was delicious. ${SLOW}`,
  });
  const request = { profile: 'standard', options: { confidence_threshold: 1 } };
  const { status, spans, issues_created } = await desk.reviews.classify(review_id, request);
  expect([status, issues_created, spans[1].pending_review]).toEqual(['pending_review', [], true]);
  const confirmed = await desk.spans.update(spans[1].span_id, { intensity: 'I1' });
  expect(confirmed.annotation_source).toBe('hybrid');
  expect((await desk.reviews.get(review_id)).classification_status).toBe('partial');
  expect((await desk.reviews.classify(review_id, request)).spans).toMatchObject([
    { span_id: spans[0].span_id },
    JSON.parse(JSON.stringify(confirmed)),
  ]);
  expect(await desk.allIssues()).toMatchObject([{ span_count: 1, max_intensity: 'I1' }]);
});

test('a topic is getting worse only when its complaints outgrow the reviews', async () => {
  const desk = await openTestDesk();
  const dated = (publishedAt: string, text: string, count: number) =>
    Array.from({ length: count }, (_, index) =>
      collected(`${publishedAt}${text}${index}`, text, { publishedAt }),
    );
  const [then, now] = ['2026-01-05T00:00:00.000Z', '2026-05-05T00:00:00.000Z'];
  const rude = 'The waiter was rude.';
  await desk.keep(
    [...dated(then, QUICK, 10), ...dated(then, rude, 5), ...dated(now, SLOW, 20), ...dated(now, rude, 10)],
    { classify },
  );
  const { topics, timeline } = await desk.analytics.overview({ business_id: 'cafe' });
  expect(topics).toMatchObject([
    { code: 'J1.02', name: 'Service Speed', trend: 'worse', owner_team: 'operations', open_issues: 1 },
    { trend: 'steady', recent_negative_spans: 10, previous_negative_spans: 5 },
  ]);
  expect(timeline.map(({ review_count }) => review_count)).toEqual([15, 0, 0, 0, 30]);
  const other = await openDesk({ store: desk.store, models: NO_MODEL }, 'bob');
  expect(await other.analytics.overview({ business_id: 'cafe' })).toMatchObject({
    review_count: 0,
    topics: [],
  });
});

describe('with a model', () => {
  const answer = {
    spans: [{ quote: SLOW, primary_code: 'J1.02', valence: 'V-', intensity: 'I2', confidence: 0.9 }],
  };

  async function deskWithModel(...script) {
    const standIn = await startModel(script);
    onTestFinished(standIn.close);
    const models = { get: async () => new Models(modelOptionsSchema.parse(standIn.options)).get() };
    return { ...(await openTestDesk(undefined, models)), calls: standIn.calls };
  }

  test("classifying counts towards the client's usage, and stops at its quota", async () => {
    const { reviews, store, calls } = await deskWithModel(answer);
    await store.clients.put('alice', { quota: { costUsd: COST_USD } });
    const { review_id } = await reviews.create({ source: 'custom', review_text: SLOW });
    expect((await reviews.classify(review_id)).spans).toMatchObject([{ annotation_source: 'llm' }]);
    expect((await store.clients.usage({ client: 'alice' })).costUsd).toBe(COST_USD);
    await expect(reviews.classify(review_id)).rejects.toMatchObject({ code: 'quota_exceeded' });
    expect(calls).toHaveLength(1);
  });

  test('one that is badly set is reported, and not replaced by the offline classifier', async () => {
    vi.stubEnv('GANNET_LLM_URL', 'http://127.0.0.1/v1');
    onTestFinished(() => void vi.unstubAllEnvs());
    const desk = await openTestDesk(undefined, { get: async () => new Models().get() });
    await expect(desk.keep([collected('a', SLOW)], { classify })).rejects.toThrow('Set GANNET_LLM_MODEL');
  });

  test('a fault loses none of the answers that were paid for', async () => {
    const desk = await deskWithModel(({ input }) =>
      input.includes(SLOW) ? answer : failure(401, 'Bad key.'),
    );
    await expect(
      desk.keep([collected('a', SLOW), collected('b', QUICK)], { classify }),
    ).rejects.toMatchObject({
      code: 'model_unavailable',
    });
    expect((await desk.reviews.list()).data).toMatchObject([{ external_id: 'a', span_count: 1 }]);
  });
});

test('trends that are too many for one answer come in whole periods, with none lost between answers', async () => {
  const desk = await openTestDesk();
  const days = Array.from({ length: MAX_TREND_POINTS / 2 + 10 }, (_, start) => start);
  const period = {
    business_id: '',
    grain: 'day',
    category: 'J1',
    code: 'J1.02',
    ...sumSpans([{ spans: 1 }]),
  };
  const rows = days.flatMap((start) => ['V+', 'V-'].map((valence) => ({ ...period, start, valence })));
  await desk.store.reviews.change('alice', (book) => book.save('span_totals', rows.slice(0, -1)));
  const latest = await desk.analytics.trends({ granularity: 'day' });
  const rest = await desk.analytics.trends({ granularity: 'day', to: latest.earlier_to });
  expect([latest.data.length, rest.data.length, rest.earlier_to]).toEqual([
    MAX_TREND_POINTS - 1,
    20,
    undefined,
  ]);
});
