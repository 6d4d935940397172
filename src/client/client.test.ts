import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { linking } from '../../test/support/crawl.js';
import { serve } from '../../test/support/scoped.js';
import { serveApi } from '../../test/support/server.js';
import { json } from '../../test/support/site.js';
import { GannetClient, GannetClientError } from './index.js';

const refusal = (status: number, code: string) =>
  json({ error: { code, message: 'No.', requestId: 'r1' } }, status);

/** A stand-in for the server, which gives these answers in turn. `undefined` hangs up. */
async function answering(...answers: (object | undefined)[]) {
  const site = await serve({ '*': (_request, response) => answers.shift() ?? void response.destroy() });
  return { site, client: new GannetClient({ url: site.url(), apiKey: 'key' }) };
}

describe('a request', () => {
  test('is tried again under one idempotency key', async () => {
    const { site, client } = await answering(
      undefined,
      refusal(429, 'queue_full'),
      json({ id: 'job_1' }, 202),
    );
    expect(await client.jobs.submit('crawl', {})).toEqual({ id: 'job_1' });
    expect(new Set(site.requests.map(({ headers }) => headers['idempotency-key'])).size).toBe(1);
  });

  test.each([
    ['that may have been carried out', undefined, 'connection_failed'],
    ['that is refused', refusal(403, 'forbidden'), 'forbidden'],
    ['that is over the quota', refusal(429, 'quota_exceeded'), 'quota_exceeded'],
    ['that something else answers', { status: 404, body: '<h1>Not found</h1>' }, 'http_error'],
  ])('%s is not, and gives a typed error', async (_kind, answer, code) => {
    const { site, client } = await answering(answer);
    const error = await client.admin.createKey({ client: 'a' }).catch((error) => error);
    expect(error).toBeInstanceOf(GannetClientError);
    expect([error.code, site.requests.length]).toEqual([code, 1]);
  });

  test('stops waiting to try again when its signal aborts', async () => {
    const { client } = await answering({ ...refusal(429, 'rate_limited'), headers: { 'retry-after': '59' } });
    await expect(client.me({ signal: AbortSignal.timeout(200) })).rejects.toMatchObject({
      code: 'cancelled',
    });
  });

  test('keeps an id from changing the path', async () => {
    const { site, client } = await answering(json({}));
    await client.jobs.get('../admin/keys?x');
    expect(site.requests[0].path).toBe('/v1/jobs/..%2Fadmin%2Fkeys%3Fx');
  });
});

test('a stream is read whole, wherever its chunks are cut', async () => {
  const bytes = new TextEncoder().encode(
    ': ping\n\nid: 1\nevent: page\ndata: "né\u2028e"\n\nid: 2\nevent: done\ndata: {}\n\n',
  );
  const fetch = async () => new Response(ReadableStream.from([...bytes].map((byte) => Uint8Array.of(byte))));
  const events = [];
  for await (const event of new GannetClient({ apiKey: 'key', fetch }).stream('job_1')) events.push(event);
  expect(events).toEqual([
    { seq: 1, type: 'page', data: 'né\u2028e' },
    { seq: 2, type: 'done', data: {} },
  ]);
});

test('a run gives failed pages too, and throws when the quota cuts it short', async () => {
  const api = await serveApi();
  await api.gannet.access.limitClient('alice', { quota: { pages: 1 } });
  const site = await serve({ '/a': linking('A'), '/b': linking('B') });
  const run = api.alice.client.batch(['/gone', '/a', '/b'].map(site.url), { delayMs: 0, concurrency: 1 });
  const statuses: string[] = [];
  const read = async () => {
    for await (const { status } of run) statuses.push(status);
  };
  await expect(read()).rejects.toMatchObject({ code: 'quota_exceeded' });
  expect(statuses).toEqual(['failed', 'ok']);
});

test('it bundles for a browser, with nothing of the engine', async () => {
  const entryPoints = [fileURLToPath(new URL('index.ts', import.meta.url))];
  const { metafile } = await build({
    entryPoints,
    bundle: true,
    platform: 'browser',
    write: false,
    metafile: true,
  });
  expect(Object.keys(metafile.inputs).filter((path) => !path.startsWith('src/client/'))).toEqual([]);
});
