import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { linking, pathOf, range } from '../../../test/support/crawl.js';
import { serve } from '../../../test/support/scoped.js';
import { serveApi, startTestServer, type TestServer } from '../../../test/support/server.js';
import { redirect, type Site, startSite } from '../../../test/support/site.js';
import { jobSchema, pageSchema } from '../shapes.js';

let api: TestServer;
let site: Site;

beforeAll(async () => {
  api = await startTestServer();
  site = await startSite({
    '/': linking('Home', '/p/1', '/p/2'),
    '/robots.txt': { status: 404 },
    '/sitemap.xml': { status: 404 },
    '/gone': { status: 404 },
    '*': ({ path }) => linking(`Page ${path}`),
  });
});
afterAll(() => Promise.all([api.close(), site.close()]));

const pages = (count: number) => range(count).map((n) => site.url(`/p/${n}`));

describe('a scrape', () => {
  test('answers with the Page, and is kept as a job', async () => {
    const { status, headers, body } = await api.alice.post('/v1/scrape', { url: site.url(), name: 'home' });
    expect(status).toBe(200);
    expect(pageSchema.parse(body).markdown).toContain('All about Home.');
    const job = await api.alice.get(`/v1/jobs/${headers.get('x-job-id')}`);
    expect(jobSchema.parse(job.body)).toMatchObject({
      type: 'scrape',
      status: 'completed',
      name: 'home',
      url: site.url(),
    });
    expect((await api.alice.get(`/v1/jobs/${job.body.id}/results`)).body).toEqual({
      data: [body],
      next: null,
    });
  });

  test('answers 200 for a page that failed, and its job has failed', async () => {
    const { status, headers, body } = await api.alice.post('/v1/scrape', { url: site.url('/gone') });
    expect([status, body.status, body.error.code]).toEqual([200, 'failed', 'not_found']);
    expect((await api.alice.get(String(headers.get('location')))).body.status).toBe('failed');
  });

  test('does not wait out a pause that is longer than its time limit', async () => {
    const busy = await serve({ '*': { status: 429, headers: { 'retry-after': '120' } } });
    const codes = [];
    for (const _ of range(2))
      codes.push((await api.alice.client.scrape(busy.url(), { timeoutMs: 5000 })).error?.code);
    expect(codes).toEqual(['rate_limited', 'rate_limited']);
    expect(busy.requests).toHaveLength(1);
  });

  test('reaches no private host, named or redirected to, and says how to allow it', async () => {
    const hidden = await serve({ '*': 'Secret' }, '127.0.0.2');
    const open = await serve({ '/': redirect(hidden.url()) });
    for (const url of [hidden.url(), open.url()]) {
      const { error } = await api.admin.client.scrape(url);
      expect(error).toMatchObject({
        code: 'address_refused',
        message: expect.stringContaining('GANNET_ALLOW_HOSTS'),
      });
    }
    expect(hidden.requests).toEqual([]);
  });
});

describe('a job', () => {
  test('carries its requester and request id, and pages through its results, items and log', async () => {
    const requester = { source: 'crm', purpose: 'report', metadata: { ticket: 7 } };
    const request = { urls: [...pages(5), site.url('/gone')], delayMs: 0, requester };
    const { status, body } = await api.alice.post('/v1/batch', request, { 'x-request-id': 'ticket-7' });
    expect(status).toBe(202);
    const { jobs } = api.alice.client;
    expect(await jobs.wait(body.id)).toMatchObject({
      requester: { client: 'alice', ...requester },
      requestId: 'ticket-7',
      completed: 5,
      failed: 1,
      summary: { errors: { not_found: 1 } },
    });
    const first = await jobs.results(body.id, { limit: 3 }).page();
    const second = await jobs.results(body.id, { limit: 3 }).page(first.next ?? '');
    expect([...first.data, ...second.data].map(({ url }) => url).sort()).toEqual(request.urls.toSorted());
    expect(second.next).toBeNull();
    expect(await jobs.items(body.id, { status: 'failed' }).all()).toMatchObject([{ url: site.url('/gone') }]);
    expect((await jobs.logs(body.id, { limit: 1 }).all()).map(({ message }) => message)).toContain(
      'Started.',
    );
    expect(api.logs).toContainEqual(
      expect.objectContaining({ requestId: 'ticket-7', jobId: body.id, status: 'completed' }),
    );
  });

  test('crawls and maps', async () => {
    const found = [];
    for await (const page of api.alice.client.crawl(site.url(), { delayMs: 0 })) found.push(pathOf(page.url));
    expect(found.sort()).toEqual(['/', '/p/1', '/p/2']);
    expect(await api.alice.client.map(site.url(), { delayMs: 0, maxPages: 1 })).toMatchObject([
      { title: 'Home' },
    ]);
    await expect(api.alice.client.map(site.url('/gone'))).rejects.toMatchObject({ code: 'not_found' });
  });

  test('exports its results as a download', async () => {
    const { id } = await api.alice.client.batch(pages(3), { delayMs: 0 }).finished();
    const lines = await api.alice.get(`/v1/jobs/${id}/export`);
    expect(lines.body.trim().split('\n')).toHaveLength(3);
    expect(lines.headers.get('content-disposition')).toBe(`attachment; filename="${id}.jsonl"`);
    expect((await api.alice.get(`/v1/jobs/${id}/export?format=json`)).body).toHaveLength(3);
    expect((await api.alice.get(`/v1/jobs/${id}/export?format=csv`)).body).toContain(site.url('/p/2'));
    expect((await api.alice.get(`/v1/jobs/${id}/export?format=zip`)).body).toMatch(/^PK/);
  });

  test('refuses a ZIP of pages that have no Markdown', async () => {
    const { id } = await api.alice.client.batch(pages(1), { formats: ['links'] }).finished();
    const { status, body } = await api.alice.get(`/v1/jobs/${id}/export?format=zip`);
    expect([status, body.error.code]).toEqual([400, 'invalid_request']);
  });

  test('redoes only its failed items on a retry, and cannot be cancelled once ended', async () => {
    const flaky = await serve({ '/a': linking('A'), '/b': { status: 404 } });
    const { jobs } = api.alice.client;
    const { id } = await api.alice.client
      .batch([flaky.url('/a'), flaky.url('/b')], { delayMs: 0 })
      .finished();
    flaky.routes['/b'] = linking('B');
    await jobs.retry(id);
    expect(await jobs.wait(id)).toMatchObject({ completed: 2, failed: 0 });
    expect(flaky.hits('/a')).toBe(1);
    await expect(jobs.cancel(id)).rejects.toMatchObject({ status: 409, code: 'conflict' });
  });

  test('is made once for one idempotency key of one client', async () => {
    const key = { 'idempotency-key': 'order-1' };
    const send = (request: object, who = api.alice) => who.post('/v1/batch', request, key);
    const answers = await Promise.all([
      send({ urls: pages(1), name: 'a' }),
      send({ name: 'a', urls: pages(1) }),
    ]);
    expect(answers[1].body.id).toBe(answers[0].body.id);
    expect((await send({ urls: pages(1), name: 'a' }, api.bob)).body.id).not.toBe(answers[0].body.id);
    expect((await send({ urls: pages(2) })).status).toBe(409);
  });

  test('is paused, resumed and cancelled while it runs', async () => {
    const slow = await serve({ '*': () => undefined });
    const { jobs } = api.alice.client;
    const { id } = await jobs.submit('batch', { urls: [slow.url('/a'), slow.url('/b')], concurrency: 1 });
    await vi.waitFor(() => expect(slow.requests).toHaveLength(1), 20_000);
    expect((await jobs.pause(id)).status).toBe('paused');
    expect((await jobs.resume(id)).status).toBe('queued');
    expect((await jobs.cancel(id)).status).toBe('cancelled');
  });
});

describe('with no worker', () => {
  test('jobs know their place in the queue, and lists filter and page', async () => {
    const { alice, bob, admin } = await serveApi({ worker: false });
    const first = await alice.client.jobs.submit('crawl', { url: site.url('/Shop_1') });
    const second = await bob.client.jobs.submit('map', { url: site.url('/shop21') });
    const urgent = await alice.client.jobs.submit('batch', { urls: pages(1), priority: 2 });
    expect([first.position, second.position, urgent.position]).toEqual([1, 2, 1]);
    await alice.client.jobs.cancel(urgent.id);
    expect((await bob.client.jobs.get(second.id)).position).toBe(2);

    const ids = async (filter: object, who = admin) =>
      (await who.client.jobs.list({ limit: 1, ...filter }).all()).map(({ id }) => id);
    const day = first.createdAt.slice(0, 10);
    expect(await ids({})).toEqual([urgent.id, second.id, first.id]);
    expect(await ids({ client: 'bob' })).toEqual([second.id]);
    expect(await ids({ client: 'bob' }, alice)).toEqual([]);
    expect(await ids({ status: 'queued' }, alice)).toEqual([first.id]);
    expect(await ids({ type: 'map' })).toEqual([second.id]);
    expect(await ids({ url: 'shop_1' })).toEqual([first.id]);
    expect(await ids({ from: day, to: day })).toContain(first.id);
    expect(await ids({ from: urgent.createdAt })).toContain(urgent.id);
    expect(await ids({ to: '2001-01-01' })).toEqual([]);
  });

  test('a batch takes 10,000 URLs and no more', async () => {
    const { alice } = await serveApi({ worker: false });
    expect((await alice.post('/v1/batch', { urls: pages(10_000) })).body.total).toBe(10_000);
    expect((await alice.post('/v1/batch', { urls: pages(10_001) })).body.error.details.problems[0].path).toBe(
      'urls',
    );
  });
});

test.each(['utf8', 'utf16le', 'latin1'] as const)(
  'a body in %s is read as its author meant it',
  async (encoding) => {
    const text = JSON.stringify({ urls: pages(1), name: 'Café' });
    const response = await fetch(`${api.url}/v1/batch`, {
      method: 'POST',
      headers: { 'x-api-key': api.bob.key, 'content-type': 'application/x-www-form-urlencoded' },
      body: Buffer.from(encoding === 'latin1' ? text : `\uFEFF${text}`, encoding),
    });
    expect((await response.json()).name).toBe('Café');
  },
);

describe('a bad request', () => {
  test.each([
    ['POST', '/v1/scrape', undefined, 400, 'url: missing'],
    ['POST', '/v1/scrape', { url: 'file:///notes.txt' }, 400, 'http'],
    ['POST', '/v1/scrape', { url: 'http://127.0.0.1/', format: [] }, 400, 'Did you mean "formats"?'],
    ['POST', '/v1/scrape', '{"url": "hunter2', 400, 'not valid JSON'],
    ['POST', '/v1/scrape', [], 400, 'JSON object'],
    ['POST', '/v1/crawl', { url: 'http://127.0.0.1/', priority: 3 }, 400, 'priority'],
    [
      'POST',
      '/v1/crawl',
      { url: 'http://127.0.0.1/', requester: { sorce: 'x' } },
      400,
      'requester: unknown key',
    ],
    ['POST', '/v1/crawl', { url: 'http://127.0.0.1/', robots: false }, 403, 'admin'],
    ['POST', '/v1/batch', { urls: [] }, 400, 'urls'],
    ['GET', '/v1/jobs?status=done', undefined, 400, 'status'],
    ['GET', '/v1/jobs?limit=0', undefined, 400, 'limit'],
    ['GET', '/v1/jobs?from=yesterday', undefined, 400, 'from'],
    ['GET', '/v1/jobs?from=2026-02-31', undefined, 400, 'from'],
    ['GET', '/v1/usage?from=2027-02-01&to=2027-01-01', undefined, 400, 'from'],
    ['GET', '/v1/jobs?cursor=abc', undefined, 400, 'cursor'],
    ['GET', '/v1/jobs/%00', undefined, 404, 'no job'],
    ['GET', '/v1/jobs/%zz', undefined, 400, 'valid url'],
    ['GET', '/v1/scrape', undefined, 404, 'Did you mean POST /v1/scrape?'],
  ])('%s %s %j gets %i', async (method, path, request, status, words) => {
    const answer = await api.alice.call(method, path, request);
    expect(answer.status).toBe(status);
    expect(answer.body.error).toMatchObject({
      message: expect.stringContaining(words),
      requestId: expect.any(String),
    });
    expect(answer.body.error.message).not.toContain('hunter2');
  });

  test('with many faults is told the first hundred', async () => {
    const { body } = await api.alice.post('/v1/batch', { urls: range(500) });
    expect(body.error.details.problems).toHaveLength(100);
  });

  test('that is oversized is refused', async () => {
    const { status, body } = await api.alice.post('/v1/batch', { name: 'x'.repeat(10_000_001) });
    expect([status, body.error.code]).toEqual([413, 'too_large']);
  });
});
