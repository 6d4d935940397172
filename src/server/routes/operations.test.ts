import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { linking } from '../../../test/support/crawl.js';
import { serve, tempDir } from '../../../test/support/scoped.js';
import { serveApi, startTestServer, type TestServer } from '../../../test/support/server.js';
import { Engine } from '../../jobs/engine/engine.js';
import { Store } from '../../store/index.js';

const spans = new InMemorySpanExporter();
let api: TestServer;

beforeAll(async () => {
  new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(spans)] }).register();
  api = await startTestServer();
});
afterAll(() => api.close());
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

describe("the operator's rules", () => {
  test('let an admin switch robots.txt off', async () => {
    const robots = { headers: { 'content-type': 'text/plain' }, body: 'User-agent: *\nDisallow: /' };
    const site = await serve({ '/': linking('Home', '/a'), '/a': linking('A'), '/robots.txt': robots });
    expect(
      (await api.admin.client.crawl(site.url(), { robots: false, delayMs: 0 }).finished()).completed,
    ).toBe(2);
  });

  test('refuse a remote browser unless its network is said to be isolated, and an engine with no guard', async () => {
    await expect(serveApi({ dataDir: tempDir(), guarded: false })).rejects.toThrow('address guard');
    vi.stubEnv('GANNET_BROWSER', (await serve({})).url());
    await expect(serveApi({ dataDir: tempDir() })).rejects.toThrow('GANNET_BROWSER_ISOLATED');
    vi.stubEnv('GANNET_BROWSER_ISOLATED', '1');
    expect((await (await serveApi({ worker: false })).stranger.get('/health/live')).status).toBe(200);
  });
});

describe('health', () => {
  test('gives its details only to an admin', async () => {
    expect(Object.keys((await api.stranger.get('/health')).body)).toEqual(['status', 'version']);
    expect((await api.alice.client.health()).checks).toBeUndefined();
    expect((await api.admin.client.health()).checks).toMatchObject({
      store: { ok: true },
      queue: { ok: true, jobs: { paused: 0 } },
      workers: { ok: true, alive: 1 },
      browserPool: { ok: true, total: 0 },
      disk: { freeBytes: expect.any(Number) },
    });
  });

  test('is degraded, but ready, with no worker anywhere', async () => {
    const { url, stranger } = await serveApi({ worker: false });
    expect((await stranger.get('/health')).body.status).toBe('degraded');
    expect((await fetch(`${url}/health/ready`, { method: 'HEAD' })).status).toBe(200);
  });

  test.each([
    ['the store fails', () => vi.spyOn(Store.prototype, 'load').mockRejectedValue(new Error('Gone.'))],
    [
      'the worker has stalled',
      () => vi.spyOn(Engine.prototype, 'longestSilenceMs', 'get').mockReturnValue(1e6),
    ],
  ])('is alive but not ready while %s', async (_fault, cause) => {
    cause();
    const answers = await Promise.all(
      ['/health/live', '/health/ready', '/health'].map((path) => api.admin.get(path)),
    );
    expect(answers.map(({ status }) => status)).toEqual([200, 503, 503]);
  });
});

test('a fault of ours is logged under the request id, and not shown', async () => {
  vi.spyOn(Store.prototype, 'load').mockRejectedValue(new Error('Broke in /srv/gannet.'));
  const { status, body } = await api.admin.get('/metrics');
  expect([status, body.error.code]).toEqual([500, 'internal_error']);
  expect(body.error.message).not.toContain('/srv');
  expect(api.logs).toContainEqual(
    expect.objectContaining({
      level: 'error',
      requestId: body.error.requestId,
      message: 'Broke in /srv/gannet.',
    }),
  );
});

test("a request's trace goes on into its job, and metrics count it", async () => {
  const site = await serve({ '/': linking('Home') });
  const carol = await api.newTenant({ client: 'carol' });
  const traceId = 'ab'.repeat(16);
  await carol.post('/v1/scrape', { url: site.url() }, { traceparent: `00-${traceId}-${'cd'.repeat(8)}-01` });
  const traced = () => spans.getFinishedSpans().filter((span) => span.spanContext().traceId === traceId);
  await vi.waitFor(
    () => expect(traced().map(({ name }) => name)).toEqual(['scrape page', 'POST /v1/scrape']),
    20_000,
  );
  expect(traced()[0].parentSpanContext?.spanId).toBe(traced()[1].spanContext().spanId);

  const { body } = await api.admin.get('/metrics');
  expect(body).toContain('gannet_pages_total{client="carol"} 1');
  expect(body).toMatch(
    /gannet_http_request_duration_seconds_count\{method="POST",route="\/v1\/scrape",status="200"\} \d/,
  );
  expect(body).toContain('gannet_workers 1');
});

describe('the OpenAPI document', () => {
  test('has every route of the API, with an answer, and no broken reference', async () => {
    const { body: document } = await api.stranger.get('/openapi.json');
    for (const { method, url } of api.routes.filter(({ url }) => url.startsWith('/v1/'))) {
      const operation = document.paths[url.replace(/:(\w+)/g, '{$1}')]?.[method.toLowerCase()];
      expect(Object.keys(operation?.responses ?? {}).join(), `${method} ${url}`).toMatch(/\b20\d/);
    }
    const references = new Set(JSON.stringify(document).match(/(?<="\$ref":")[^"]+/g));
    const named = Object.keys(document.components.schemas).map((name) => `#/components/schemas/${name}`);
    expect(named).toEqual(expect.arrayContaining([...references]));
  });

  test('describes what the server really takes and gives', async () => {
    const { body: document } = await api.stranger.get('/openapi.json');
    const ajv = new Ajv2020({ strict: false, validateFormats: false }).addSchema(document, 'api');
    const fits = (value: unknown, path: string, ...rest: string[]) =>
      ajv.validate(
        `api#/paths/${path.replaceAll('/', '~1')}/${rest.join('/')}/content/application~1json/schema`,
        value,
      );
    const request = { urls: [(await serve({ '/': linking('Home') })).url()], requester: { source: 'crm' } };
    expect(fits(request, '/v1/batch', 'post/requestBody')).toBe(true);
    expect(fits({ ...request, format: [] }, '/v1/batch', 'post/requestBody')).toBe(false);
    const acting = (type) =>
      fits({ ...request, actions: [{ type, key: 'Enter' }] }, '/v1/batch', 'post/requestBody');
    expect([acting('press'), acting('click')]).toEqual([true, false]);

    for (const [path, operations] of Object.entries(document.paths)) {
      const { example } = operations.post?.requestBody?.content['application/json'] ?? {};
      if (example) expect(fits(example, path, 'post/requestBody'), path).toBe(true);
    }

    const { id } = await api.admin.client.wait((await api.admin.post('/v1/batch', request)).body.id);
    const ofJob = ['', '/results', '/items', '/logs'].map((part) => `/v1/jobs/{id}${part}`);
    for (const path of [
      '/v1/jobs',
      '/v1/me',
      '/v1/usage',
      '/v1/admin/keys',
      '/v1/admin/clients',
      '/health',
      ...ofJob,
    ])
      expect(
        fits((await api.admin.get(path.replace('{id}', id))).body, path, 'get/responses/200'),
        path,
      ).toBe(true);
  });
});
