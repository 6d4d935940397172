import { expect, onTestFinished, test, vi } from 'vitest';
import { linking, range } from '../../../test/support/crawl.js';
import { serve, tempDir } from '../../../test/support/scoped.js';
import { serveApi } from '../../../test/support/server.js';
import { GannetClient } from '../../client/index.js';

vi.mock('../limits.js', async (original) => ({
  ...(await original()),
  KEEP_ALIVE_MS: 50,
  MAX_STREAMS_PER_CLIENT: 2,
}));

const eventsIn = (text: string) =>
  [...text.matchAll(/^id: (\d+)\nevent: (\S+)\ndata: (.*)$/gm)].map(([, id, type, data]) => ({
    id,
    type,
    data: JSON.parse(data),
  }));

test("a job's stream replays from the start or from Last-Event-ID, and ends with done", async () => {
  const { alice } = await serveApi();
  const site = await serve({ '/a': linking('A'), '/gone': { status: 404 } });
  const { body: job } = await alice.post('/v1/batch', {
    urls: [site.url('/a'), site.url('/gone')],
    delayMs: 0,
    concurrency: 1,
  });
  const { headers, body } = await alice.get(`/v1/jobs/${job.id}/stream`);
  const events = eventsIn(body);
  expect(headers.get('content-type')).toContain('text/event-stream');
  expect(events.filter(({ type }) => type !== 'progress')).toMatchObject([
    { type: 'page', data: { markdown: expect.stringContaining('All about A.') } },
    { type: 'error', data: { url: site.url('/gone'), error: { code: 'not_found' } } },
    { type: 'done', data: { status: 'completed', completed: 1, failed: 1, total: 2 } },
  ]);
  for (const [index, { id }] of events.entries()) {
    const rest = await alice.get(`/v1/jobs/${job.id}/stream`, { 'last-event-id': id });
    expect(eventsIn(rest.body)).toEqual(events.slice(index + 1));
  }
  expect((await alice.get(`/v1/jobs/${job.id}/stream`, { 'last-event-id': 'x' })).status).toBe(400);
  expect((await alice.client.stream(job.id, { after: Number(events.at(-1)?.id) }).next()).done).toBe(true);
});

test('across a restart, the client misses and repeats nothing of either stream', async () => {
  const dataDir = tempDir();
  const first = await serveApi({ dataDir });
  const site = await serve({ '*': ({ path }) => (Number(path.slice(1)) > 3 ? undefined : linking(path)) });
  const client = new GannetClient({ url: first.url, apiKey: first.alice.key, retries: 20 });
  const urls = range(6).map((n) => site.url(`/${n}`));
  await first.bob.client.scrape(urls[0]);

  const seen: string[] = [];
  const reading = (async () => {
    for await (const page of client.batch(urls, { delayMs: 0 })) seen.push(page.url);
  })();
  const feed: { seq: number; type: string }[] = [];
  const following = (async () => {
    for await (const event of client.jobs.events({ after: 0 }))
      if (feed.push(event) && event.type === 'job:completed') return;
  })();
  await vi.waitFor(() => expect(seen).toHaveLength(3), 20_000);
  await first.close();
  site.routes['*'] = ({ path }) => linking(path);
  await serveApi({ dataDir, port: Number(new URL(first.url).port) });
  await Promise.all([reading, following]);

  expect(seen.sort()).toEqual(urls);
  expect(feed.map(({ seq }) => seq)).toEqual(range(feed.length));
  expect(feed.at(-1)).toMatchObject({ data: { type: 'batch', completed: 6 } });
});

test("a client's stream starts from now, is kept alive, and ends when its key is revoked", async () => {
  const api = await serveApi({ worker: false });
  const submit = (who: 'alice' | 'bob') => api[who].client.jobs.submit('crawl', { url: 'http://127.0.0.1/' });
  await submit('alice');
  const { body } = await fetch(`${api.url}/v1/events`, { headers: { 'x-api-key': api.alice.key } });
  const parts: string[] = [];
  const ended = body
    ?.pipeThrough(new TextDecoderStream())
    .pipeTo(new WritableStream({ write: (part) => void parts.push(part) }));
  await submit('bob');
  const { id } = await submit('alice');
  await api.alice.client.jobs.cancel(id);
  await vi.waitFor(() => expect(parts.join('')).toMatch(/job:cancelled.*: ping\n\n/s), 20_000);
  await api.gannet.access.revokeKey((await api.alice.client.me()).key.id);
  await ended;
  expect(eventsIn(parts.join(''))).toMatchObject([
    { type: 'job:progress', data: { jobId: id, status: 'queued' } },
    { type: 'job:cancelled', data: { jobId: id } },
  ]);
});

test('a reader that stops reading has little read out of the database for it', async () => {
  const api = await serveApi();
  const site = await serve({
    '*': { headers: { 'content-type': 'text/plain' }, body: 'x'.repeat(1_000_000) },
  });
  const urls = range(40).map((n) => site.url(`/${n}`));
  const { id } = await api.alice.client.batch(urls, { formats: ['rawHtml'], delayMs: 0 }).finished();
  const { History } = await import('../../store/jobs/history.js');
  const reads = vi.spyOn(History.prototype, 'results');
  const { Keys } = await import('../../store/clients/keys.js');
  const keepAlives = vi.spyOn(Keys.prototype, 'get');
  onTestFinished(() => void vi.restoreAllMocks());

  const response = await fetch(`${api.url}/v1/jobs/${id}/stream`, {
    headers: { 'x-api-key': api.alice.key },
  });
  await vi.waitFor(() => expect(keepAlives.mock.calls.length).toBeGreaterThan(10), 20_000);
  expect(reads.mock.calls.length).toBeLessThan(20);
  expect(eventsIn(await response.text()).filter(({ type }) => type === 'page')).toHaveLength(40);
});

test('a client may hold only so many streams open', async () => {
  const { url, alice, bob } = await serveApi({ worker: false });
  const open = ({ key }: typeof alice) => fetch(`${url}/v1/events`, { headers: { 'x-api-key': key } });
  const streams = [await open(alice), await open(alice), await open(alice), await open(bob)];
  expect(streams.map(({ status }) => status)).toEqual([200, 200, 429, 200]);
  await streams[0].body?.cancel();
  await vi.waitFor(async () => expect((await open(alice)).status).toBe(200), 20_000);
});
