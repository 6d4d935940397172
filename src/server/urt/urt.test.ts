import { Ajv2020 } from 'ajv/dist/2020.js';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { serveReceiver } from '../../../test/support/receiver.js';
import { startTestServer, type TestServer } from '../../../test/support/server.js';
import { sqliteDatabase } from '../../../test/support/store.js';
import { lazy } from '../../core/index.js';

let api: TestServer;

beforeAll(async () => {
  api = await startTestServer();
});
afterAll(() => api.close());

const UUID = expect.stringMatching(/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/);
const REVIEW = { source: 'google', business_id: 'cafe', review_text: 'Great food but the service was slow.' };
const SPAN = { span_text: 'the service was slow', primary_code: 'J1.02', valence: 'V-', intensity: 'I2' };

/** A client of its own, with a review, a complaint and the issue that this raised. */
async function tenantWithIssue(client: string) {
  const tenant = await api.newTenant({ client });
  const { urt } = tenant.client;
  const { review_id } = await urt.reviews.create({ ...REVIEW, review_date: '2026-01-20', star_rating: 3.5 });
  const { span_id } = await urt.spans.create({ ...SPAN, review_id });
  const [{ issue_id }] = await urt.issues.list().all();
  return { ...tenant, urt, ids: { review_id, span_id, issue_id } };
}

const filled = (path: string, ids: object) => `/urt/v1${path.replace(/\{(\w+)\}/g, (_, name) => ids[name])}`;

const openApi = lazy(async () => {
  const { body: document } = await api.stranger.get('/openapi.json');
  const ajv = new Ajv2020({
    strict: false,
    validateFormats: false,
    validateSchema: false,
    inlineRefs: false,
    code: { optimize: false },
  });
  // Adding a schema walks all of it, and most of the document is about other routes.
  const paths = Object.entries(document.paths).filter(([path]) => path.startsWith('/urt/'));
  ajv.addSchema({ ...document, paths: Object.fromEntries(paths) }, 'api');
  const faultsOf = (value: unknown, place: string) =>
    ajv.validate(`api#/${place}/content/application~1json/schema`, value) ? null : ajv.errors;
  return { document, faultsOf };
});

test('every operation of the contract answers as it says, and as /openapi.json says', async () => {
  const { call, ids } = await tenantWithIssue('checklist');
  const { review_id, span_id, issue_id } = ids;
  const page = { pagination: { has_more: false, limit: 20 } };
  const resolution = { resolution_type: 'training', resolution_summary: 'Trained the evening shift' };
  // biome-ignore format: a table
  const checklist = [
    ['listReviews', 'GET /reviews?source=google&business_id=cafe&has_spans=true&from=2026-01-20&to=2026-01-20', 200, { data: [{ review_id, span_count: 1 }], ...page }],
    ['createReview', 'POST /reviews', 201, { ...REVIEW, review_id: UUID, span_count: 0 }, REVIEW],
    ['getReview', 'GET /reviews/{review_id}', 200, { spans: [{ span_id }] }],
    ['updateReview', 'PATCH /reviews/{review_id}', 200, { star_rating: 2, source: 'google' }, { star_rating: 2 }],
    ['listSpans', 'GET /spans?domain=J&valence=V-&intensity=I2&primary_code=J1&comparative=CR-N', 200, { data: [{ span_id }], ...page }],
    ['getSpan', 'GET /spans/{span_id}', 200, { char_start: 15, char_end: 35, profile: 'standard', primary_tier: 3, usn: 'URT:S:J1.02:-2:22TC.ES.N' }],
    ['updateSpan', 'PATCH /spans/{span_id}', 200, { usn: 'URT:S:J1.02+A1.04:-2:22TC.ES.N' }, { secondary_codes: ['A1.04'] }],
    ['createIssue', 'POST /issues', 201, { state: 'DETECTED', domain_code: 'J', span_count: 1, verification_window_days: 60 }, { primary_subcode: 'J1.01', span_ids: [span_id] }],
    ['listIssues', 'GET /issues?state=DETECTED&state=STALE&owner_team=operations&priority_min=1&sort=created_asc', 200, { data: [{ issue_id }, {}], ...page }],
    ['updateIssue', 'PATCH /issues/{issue_id}', 200, { causal_codes: ['CD-O'] }, { causal_codes: ['CD-O'] }],
    ['transitionIssue', 'POST /issues/{issue_id}/transition', 200, { state: 'ACKNOWLEDGED' }, { to_state: 'ACKNOWLEDGED' }],
    ['transitionIssue', 'POST /issues/{issue_id}/transition', 200, { state: 'IN_PROGRESS' }, { to_state: 'IN_PROGRESS' }],
    ['transitionIssue', 'POST /issues/{issue_id}/transition', 200, { resolution_code: expect.stringMatching(/^FIX-\d{4}-0001$/) }, { to_state: 'RESOLVED', resolution }],
    ['getIssue', 'GET /issues/{issue_id}?include_history=true', 200, { resolution, state_history: [{}, {}, {}, { from_state: 'IN_PROGRESS' }], contributing_spans: [{ span_id }] }],
    ['getIssueSpans', 'GET /issues/{issue_id}/spans', 200, { issue_id, spans: [{ span_id, review_id }] }],
    ['linkSpanToIssue', 'POST /issues/{issue_id}/spans', 200, { state: 'REOPENED', span_count: 1 }, { span_id, link_type: 'reopen_trigger' }],
    ['getAnalyticsSummary', 'GET /analytics/summary?business_id=cafe', 200, { totals: { total_reviews: 2, total_spans: 1, total_issues: 2, open_issues: 2 } }],
    ['getAnalyticsTrends', 'GET /analytics/trends?domain=J&metrics=span_count&metrics=cr_signals', 200, { granularity: 'week', data: [{ period_start: '2026-01-19', period_end: '2026-01-25', category_code: 'J1', span_count: 1, cr_worse_count: 0 }] }],
    ['createSpan', 'POST /spans', 201, { causal_chain: { chain_id: UUID, span_id: UUID }, usn: 'URT:F:J1.02:-2:22TC.ES.N:CD.O' }, { ...SPAN, review_id, profile: 'full', causal_chain: { condition_code: 'CD-O' } }],
    ['batchCreateSpans', 'POST /spans/batch', 200, { total: 2, successful: 1, failed: 1, results: [{ index: 0, span: { primary_code: 'J1' } }, { index: 1, error: { code: 'INVALID_CODE' } }] }, { profile: 'core', spans: [{ ...SPAN, review_id }, { ...SPAN, review_id, primary_code: 'X9.99' }] }],
    ['classifyReview', 'POST /reviews/{review_id}/classify', 200, { review_id, spans: expect.arrayContaining([expect.objectContaining({ primary_code: 'O2.01', valence: 'V+' })]) }, { profile: 'standard', options: { split_spans: true } }],
    ['deleteSpan', 'DELETE /spans/{span_id}', 204],
    ['deleteReview', 'DELETE /reviews/{review_id}', 204],
    ['listCodes', 'GET /codes?tier=2&domain=J&include_causal=true', 200, { domains: [{ name: 'Journey', categories: [{ name: 'Timing' }, {}, {}, {}] }], causal_codes: Array(16).fill({}) }],
    ['listDomains', 'GET /codes/domains', 200, { domains: [...'OPJEAVR'].map((domain_code) => ({ domain_code })) }],
    ['getDomain', 'GET /codes/domains/{domain_code}', 200, { name: 'Journey' }],
    ['getCategory', 'GET /codes/categories/{category_code}', 200, { name: 'Timing', subcodes: Array(5).fill({}) }],
    ['getSubcode', 'GET /codes/subcodes/{subcode}', 200, { name: 'Service Speed', dont_confuse_with: 'J4.03' }],
    ['listCausalCodes', 'GET /codes/causal?layer=conditions', 200, { causal_codes: expect.not.arrayContaining([expect.objectContaining({ layer: 'systemic' })]) }],
    ['validateCodes', 'POST /codes/validate', 200, { valid: false, errors: [{ code: 'INVALID_CODE', field: 'primary_code' }] }, { primary_code: 'X9.99' }],
    ['resolveRouting', 'POST /routing/resolve', 200, { primary_owner: { team: 'safety', escalation: 'safety_officer' }, co_owners: [], sla: { priority: 'critical', initial_response_hours: 1, resolution_hours: 4, update_frequency_hours: 1 }, auto_escalate: true }, { primary_code: 'E4.01', secondary_codes: [], valence: 'V-', intensity: 'I3' }],
    ['healthCheck', 'GET /health', 200, { version: '1.0.0', components: { database: { status: 'healthy' } } }],
    // Gannet's additions.
    ['getAnalyticsOverview', 'GET /analytics/overview?business_id=cafe', 200, { review_count: 1 }],
    ['listBusinesses', 'GET /businesses', 200, { data: [{ business_id: 'cafe' }], ...page }],
    ['getBusiness', 'GET /businesses/{business_id}', 200, { review_count: 1 }],
    ['formatUsn', 'POST /usn/format', 200, { usn: 'URT:C:J1:-3' }, { primary_code: 'J1', valence: 'V-', intensity: 'I3' }],
    ['parseUsn', 'POST /usn/parse', 200, { profile: 'lite', valence: 'V+-' }, { usn: 'URT:L:O:±2' }],
  ];
  const values = { ...ids, domain_code: 'J', category_code: 'J1', subcode: 'J1.02', business_id: 'cafe' };
  const { document, faultsOf } = await openApi();
  for (const [operationId, request, status, expected, body] of checklist) {
    const [method, path] = request.split(' ');
    const answer = await call(method, filled(path, values), body);
    expect(answer, operationId).toMatchObject({ status, body: expected ?? '' });
    const route = `/urt/v1${path.split('?')[0]}`;
    expect(document.paths[route][method.toLowerCase()].operationId).toBe(operationId);
    const place = `paths/${route.replaceAll('/', '~1')}/${method.toLowerCase()}/responses/${status}`;
    if (expected) expect(faultsOf(answer.body, place), operationId).toBeNull();
  }
  const served = api.routes
    .filter(({ url }) => url.startsWith('/urt/'))
    .map(({ schema }) => schema.operationId);
  expect(new Set(served)).toEqual(new Set(checklist.map(([operationId]) => operationId)));
});

test("another client's records are not found, unless an admin names that client", async () => {
  const { ids } = await tenantWithIssue('Zoë 北');
  const bodies = {
    transition: { to_state: 'DECLINED' },
    classify: { profile: 'lite' },
    spans: { span_id: ids.span_id },
  };
  const routes = api.routes.filter(({ url }) => /^\/urt\/.*:\w+_id/.test(url));
  expect(routes).toHaveLength(13);
  for (const { method, url } of routes) {
    const path = url.replace(/:(\w+)/, (_, name) => ids[name] ?? 'cafe');
    const { status, body } = await api.bob.call(
      method,
      path,
      method === 'POST' ? bodies[url.split('/').at(-1)] : undefined,
    );
    expect([status, body.error], url).toMatchObject([404, { code: 'NOT_FOUND', request_id: UUID }]);
  }
  const { urt } = api.bob.client;
  await expect(urt.spans.create({ ...SPAN, review_id: ids.review_id })).rejects.toThrow('There is no review');
  await expect(urt.issues.create({ primary_subcode: 'J1.02', span_ids: [ids.span_id] })).rejects.toThrow(
    'no span',
  );
  for (const part of [urt.reviews, urt.spans, urt.issues, urt.businesses])
    expect(await part.list().all()).toEqual([]);
  await expect(urt.of('Zoë 北').issues.list().all()).rejects.toMatchObject({ code: 'forbidden' });
  expect(await api.admin.client.urt.of('Zoë 北').issues.get(ids.issue_id)).toMatchObject({ span_count: 1 });
});

describe('a refusal', () => {
  test.each([
    ['POST', '/reviews', { source: 'google' }, 'review_text', 'REQUIRED'],
    ['POST', '/reviews', { ...REVIEW, stars: 4 }, 'stars', 'UNKNOWN_FIELD'],
    ['POST', '/reviews', { ...REVIEW, star_rating: 6 }, 'star_rating', 'INVALID_VALUE'],
    [
      'POST',
      '/spans',
      { ...SPAN, review_id: crypto.randomUUID(), primary_code: 'X9' },
      'primary_code',
      'INVALID_CODE_FORMAT',
    ],
    [
      'POST',
      '/spans',
      { ...SPAN, review_id: crypto.randomUUID(), primary_code: 'J1.99' },
      'primary_code',
      'INVALID_CODE',
    ],
    ['POST', '/spans/batch', { spans: Array(101).fill(SPAN) }, 'spans', 'INVALID_VALUE'],
    ['GET', '/reviews?cursor=nonsense', undefined, 'cursor', 'INVALID_VALUE'],
    ['GET', '/issues?limit=101', undefined, 'limit', 'INVALID_VALUE'],
    ['GET', '/analytics/summary?from=2026-02-01&to=2026-01-01', undefined, 'from', 'INVALID_VALUE'],
  ])('of %s %s names the field', async (method, path, body, field, code) => {
    expect(await api.alice.call(method, `/urt/v1${path}`, body)).toMatchObject({
      status: 400,
      body: { code: 'VALIDATION_ERROR', field_errors: [{ field, code }] },
    });
  });

  test('has the code of the contract, which the client turns into its own', async () => {
    const { urt, post, ids } = await tenantWithIssue('refused');
    const move = { to_state: 'VERIFIED' } as const;
    expect(await post(filled('/issues/{issue_id}/transition', ids), move)).toMatchObject({
      status: 409,
      body: { error: { code: 'INVALID_TRANSITION', message: 'Cannot transition from DETECTED to VERIFIED' } },
    });
    expect((await api.stranger.get('/urt/v1/reviews')).body.error.code).toBe('UNAUTHORIZED');
    expect((await api.alice.get('/urt/v1/nothing')).body.error.code).toBe('NOT_FOUND');
    await expect(urt.issues.transition(ids.issue_id, move)).rejects.toMatchObject({
      code: 'conflict',
      requestId: UUID,
    });
    await expect(urt.reviews.list({ limit: 0 }).all()).rejects.toMatchObject({
      code: 'invalid_request',
      details: { problems: [{ path: 'limit' }] },
    });
  });

  test('for the rate limit gives the time of the reset', async () => {
    const { get } = await api.newTenant({ client: 'alice', rateLimit: 1 });
    let answer = await get('/urt/v1/codes?tier=1');
    expect(answer.headers.get('x-ratelimit-remaining')).toBe('0');
    while (answer.status === 200) answer = await get('/urt/v1/codes?tier=1');
    expect([answer.status, answer.body.error.code]).toEqual([429, 'RATE_LIMITED']);
    expect(Math.abs(Number(answer.headers.get('x-ratelimit-reset')) - Date.now() / 1000)).toBeLessThan(62);
  });
});

test('the client pages, filters and writes the notation both ways', async () => {
  const { urt, get, ids } = await tenantWithIssue('pager');
  const praise = await urt.spans.create({ ...SPAN, review_id: ids.review_id, valence: 'V+' });
  expect(await urt.spans.list({ limit: 1 }).all()).toMatchObject([{ span_id: ids.span_id }, praise]);
  expect((await get('/urt/v1/spans?valence=V+')).body.data).toEqual([praise]);
  expect((await urt.issues.list({ state: ['RESOLVED', 'DETECTED'] }).page()).pagination.total).toBe(1);
  expect(await urt.codes.formatUsn(praise)).toBe(praise.usn);
  const full = 'URT:F:J1.01+A1.04:-3:23TR.ES.S:CD.O,CD.S,MG.O';
  expect(await urt.codes.formatUsn(await urt.codes.parseUsn(full))).toBe(full);
  await urt.reviews.delete(ids.review_id);
  await expect(urt.spans.get(praise.span_id)).rejects.toMatchObject({ code: 'not_found' });
});

test("a subscriber gets the contract's four webhooks, signed", async () => {
  const receiver = await serveReceiver();
  const events = ['issue.created', 'issue.state_changed', 'span.classified', 'sla.warning'] as const;
  await (await api.newTenant({ client: 'hooks' })).client.webhooks.subscribe({ ...receiver.webhook, events });
  const { urt, ids } = await tenantWithIssue('hooks');
  await urt.issues.transition(ids.issue_id, { to_state: 'ACKNOWLEDGED' });
  // Only the server's own worker can now notice that the clocks have run.
  await sqliteDatabase(api.dataDir).query(`update issues set due_at = 1,
    record = json_set(record, '$.clocks[0].startedAt', ${Date.now() - 40 * 3_600_000}) where client_id = 'hooks'`);
  const heard = Object.fromEntries((await receiver.received(4)).map((event) => [event.event_type, event]));
  expect(heard).toMatchObject({
    'issue.created': {
      event_id: UUID,
      data: { issue: { state: 'DETECTED' }, contributing_spans: [{ span_id: ids.span_id }] },
    },
    'issue.state_changed': {
      data: { from_state: 'DETECTED', to_state: 'ACKNOWLEDGED', trigger_type: 'manual' },
    },
    'span.classified': {
      data: { span: SPAN, review: REVIEW, routing: { primary_owner: { team: 'operations' } } },
    },
    'sla.warning': {
      data: { issue_id: ids.issue_id, sla_type: 'update', threshold_percent: 75, hours_allowed: 48 },
    },
  });
  const { faultsOf } = await openApi();
  for (const [index, name] of ['issueCreated', 'issueStateChanged', 'spanClassified', 'slaBreach'].entries())
    expect(faultsOf(heard[events[index]], `webhooks/${name}/post/requestBody`), name).toBeNull();
});
