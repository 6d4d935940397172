import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text as textOf } from 'node:stream/consumers';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { Gannet } from '../src/index.js';
import { markedRoutes, siteReviews } from './fixtures/reviews/marked.js';
import { BIN } from './support/cli.js';
import { serve, tempDir, tempFile } from './support/scoped.js';
import { serveApi, startTestServer, type TestServer } from './support/server.js';

const PATIENTLY = { timeout: 20_000 };

const page = (title: string, body = '') => `<title>${title}</title><main><h1>${title}</h1>${body}</main>`;
const never = () => undefined;

const FORM = page(
  'Search',
  `<form action="/found"><label>Word <input name="q"></label><button>Go</button></form><a id="csv" href="/a.csv" download>CSV</a>`,
);

async function connect(transport) {
  const client = new Client({ name: 'test', version: '1' });
  await client.connect(transport);
  return client;
}

const overHttp = (url: string, key: string, through = fetch) =>
  connect(
    new StreamableHTTPClientTransport(new URL('/mcp', url), {
      requestInit: { headers: { authorization: `Bearer ${key}` } },
      fetch: through,
    }),
  );

const stdioEnv = (dataDir: string) => ({
  ...(process.env as Record<string, string>),
  GANNET_DATA_DIR: dataDir,
  GANNET_ALLOW_HOSTS: '127.0.0.1',
});

/** `text` is what the site gave, `note` Gannet's last block, and `next` the call that it advises. */
async function call(client: Client, name: string, input: object, options?: object) {
  const { content, isError } = await client.callTool({ name, arguments: { ...input } }, undefined, options);
  const blocks = content as { type: string; text: string; data: string; mimeType: string }[];
  const note = blocks.at(-1)?.text ?? '';
  return {
    isError,
    note,
    text: blocks.length > 1 ? (blocks[0]?.text ?? '') : '',
    images: blocks.filter(({ type }) => type === 'image'),
    jobId: /^Job (\S+)/.exec(note)?.[1],
    next: JSON.parse(/get_job with (.+)/.exec(note)?.[1] ?? 'null'),
  };
}

async function readOn(client: Client, first: Awaited<ReturnType<typeof call>>, maxChars?: number) {
  const texts = [first.text];
  for (let { next } = first; next; ) {
    const answer = await call(client, 'get_job', { ...next, maxChars });
    texts.push(answer.text);
    next = answer.next;
  }
  return texts;
}

let api: TestServer;
beforeAll(async () => {
  api = await startTestServer();
});
afterAll(() => api.close());

describe.each(['stdio', 'HTTP'])('over %s', (transport) => {
  const dataDir = mkdtempSync(join(tmpdir(), 'gannet-mcp-'));
  let client: Client;
  beforeAll(async () => {
    const args = [BIN, '--verbose', 'mcp'];
    client = await (transport === 'HTTP'
      ? overHttp(api.url, api.alice.key)
      : connect(
          new StdioClientTransport({
            command: process.execPath,
            args,
            env: stdioEnv(dataDir),
            stderr: 'ignore',
          }),
        ));
  });
  afterAll(async () => {
    await client.close();
    rmSync(dataDir, { recursive: true, force: true });
  });

  test('lists the tools in few words', async () => {
    const { tools } = await client.listTools();
    expect(tools.map(({ name }) => name).join(' ')).toBe(
      'scrape map crawl extract discover run_flow reviews get_job cancel_job',
    );
    expect(JSON.stringify(tools).length).toBeLessThan(10_000);
    expect(JSON.stringify(tools)).not.toContain('$ref');
  });

  test('collects reviews, a line for each', async () => {
    const site = await serve(markedRoutes(siteReviews(3)));
    const { text } = await call(client, 'reviews', { url: site.url('/acme'), omitAuthors: true });
    expect(text).toContain('status: completed');
    expect(text.split('\n').at(-1)).toBe('{"rating":3,"date":"2026-01-01","text":"This was visit 1."}');
  });

  test('gives a long page in portions, from one fetch', async () => {
    const paragraphs = Array.from({ length: 60 }, (_, n) => `<p>Paragraph ${n} is about seabirds 🐦.</p>`);
    const site = await serve({ '/': page('Long', paragraphs.join('')) });
    const first = await call(client, 'scrape', { url: site.url(), maxChars: 600, waitFor: null });
    const texts = await readOn(client, first, 600);
    expect(texts.length).toBeGreaterThan(3);
    expect(Math.max(...texts.map(({ length }) => length))).toBeLessThanOrEqual(600);
    const whole = await call(client, 'get_job', { jobId: first.jobId });
    expect(whole.text).toMatch(/title: Long\n[\s\S]*Paragraph 59/);
    expect([texts.join(''), whole.next, site.hits('/')]).toEqual([whole.text, null, 1]);
  });

  test('maps, crawls with progress, and extracts', async () => {
    const site = await serve({
      '/': page('Home', '<a href="/a">A</a> <a href="/gone">B</a>'),
      '/a': page('Kettle', '<b>$1,200.50</b>'),
    });
    const url = site.url();
    const steps: number[] = [];
    const onprogress = ({ progress }) => steps.push(progress);
    const [mapped, crawled, extracted] = await Promise.all([
      call(client, 'map', { url }),
      call(client, 'crawl', { url, extract: { fields: { name: 'h1' } } }, { onprogress }),
      call(client, 'extract', { url: site.url('/a'), fields: { price: { selector: 'b', type: 'number' } } }),
    ]);
    expect(mapped.text.split('\n')).toContain(`${site.url('/a')} Kettle`);
    expect(crawled).toMatchObject({ isError: false, note: expect.stringContaining('2 of 3 done, 1 failed') });
    expect(crawled.text).toContain('data: {"name":"Kettle"}');
    expect(crawled.text).toContain('error (not_found)');
    expect(steps.length).toBeGreaterThan(1);
    expect(steps).toEqual([...new Set(steps)].sort((a, b) => a - b));
    expect(extracted.text).toContain('data: {"price":1200.5}');
  });

  test('discovers a form, runs a flow on it, and gives screenshots as images', async () => {
    const site = await serve({
      '/': FORM,
      '/found': ({ path }) => page(path),
      '/a.csv': { headers: { 'content-type': 'text/csv' }, body: 'bird,count\ngannet,3' },
    });
    const url = site.url();
    const found = await call(client, 'discover', { url, draft: true });
    const { selector } = JSON.parse(/^.*"label":"Word".*$/m.exec(found.text)?.[0] ?? '');
    const steps = [
      { type: 'download', selector: '#csv' },
      { type: 'input', selector, value: '{{word}}' },
      { type: 'click', selector: 'button', waitFor: 'navigation' },
      { type: 'extract', name: 'heading', selector: 'h1' },
      { type: 'screenshot' },
    ];
    const run = await call(client, 'run_flow', {
      flow: { startUrl: url, steps },
      variables: { word: 'tern' },
    });
    expect(run.text).toContain('"heading":"/found?q=tern"');
    expect(run.text).toContain('gannet,3');
    const shot = await call(client, 'scrape', { url, formats: ['screenshot'] });
    for (const { images } of [run, shot])
      expect(images).toMatchObject([{ mimeType: 'image/png', data: expect.stringMatching(/^iVBOR/) }]);

    const { instructions, data } = JSON.parse(/^draft: (.+)/m.exec(found.text)?.[1] ?? '');
    expect((await call(client, 'run_flow', { flow: instructions, variables: data })).isError).toBe(false);
    const lost = { startUrl: url, steps: [{ type: 'click', selector: '#lost', timeout: 200 }] };
    expect(await call(client, 'run_flow', { flow: lost })).toMatchObject({
      isError: true,
      text: expect.stringMatching(/error \(step_failed\): steps\[0\][\s\S]*Buttons:/),
      images: [{ mimeType: 'image/png' }],
    });
  });

  test('says what to change when a call fails', async () => {
    const site = await serve({});
    const url = site.url();
    const flowOf = (step: object) => ({ flow: { startUrl: url, steps: [step] } });
    const failures: [string, object, RegExp][] = [
      ['scrape', { url }, /error \(not_found\)/],
      ['scrape', { url, format: ['text'] }, /unknown key "format".*"formats"/],
      ['scrape', {}, /url: missing/],
      ['extract', { url }, /exactly one of/],
      ['extract', { url, prompt: 'The price' }, /model_unavailable/],
      ['run_flow', flowOf({ type: 'clik' }), /steps\[0\].*"click"/],
      ['run_flow', flowOf({ type: 'help' }), /forEachElement/],
      ['get_job', { jobId: 'job_none' }, /not_found/],
      ['get_job', { jobId: 'job_none', cursor: 'next' }, /cursor: give the cursor/],
    ];
    for (const [name, input, expected] of failures) {
      const { isError, text, note } = await call(client, name, input);
      expect([isError, text + note]).toEqual([true, expect.stringMatching(expected)]);
    }
    await expect(call(client, 'scrap', {})).rejects.toThrow('"scrape"');
  });

  test('reaches no private host and no local file', async () => {
    const inner = await serve({ '/': page('Private') }, '127.0.0.2');
    const site = await serve({ '/': FORM });
    const file = tempFile('secret.html', page('Secret'));
    const flowOf = (step: object) => ({ flow: { startUrl: site.url(), steps: [step] } });
    const refusals: [string, object, RegExp][] = [
      ['scrape', { url: inner.url() }, /address_refused.*GANNET_ALLOW_HOSTS/],
      ['scrape', { url: `file://${file}` }, /invalid_request/],
      ['run_flow', flowOf({ type: 'uploadFile', selector: 'input', filePath: file }), /invalid_request/],
      ['run_flow', flowOf({ type: 'screenshot', path: `${file}.png` }), /invalid_request/],
    ];
    for (const [name, input, expected] of refusals) {
      const { isError, text, note } = await call(client, name, input);
      expect([isError, text + note]).toEqual([true, expect.stringMatching(expected)]);
    }
    expect([inner.requests, site.requests]).toEqual([[], []]);
  });

  test('hands back a job that outlasts the wait, to read on or to cancel', async () => {
    const site = await serve({ '/': page('Home', '<a href="/a">A</a>'), '/a': page('Second') });
    const started = await call(client, 'crawl', { url: site.url(), waitMs: 0 });
    expect(started.isError).toBe(false);
    expect((await readOn(client, started)).join('\n').match(/^title: .+/gm)).toEqual([
      'title: Home',
      'title: Second',
    ]);
    const stuck = await serve({ '/': never });
    const { jobId } = await call(client, 'crawl', { url: stuck.url(), waitMs: 0 });
    expect((await call(client, 'cancel_job', { jobId })).note).toContain('is cancelled');
  });

  test('cancels the job of a call that is cancelled', async () => {
    await expectCancellation(client);
  });
});

async function expectCancellation(client: Client) {
  const site = await serve({ '/': never });
  const cancelling = new AbortController();
  let jobId: string | undefined;
  const onprogress = ({ message }) => {
    jobId = /^Job (\S+)/.exec(message)?.[1];
    cancelling.abort();
  };
  const options = { signal: cancelling.signal, onprogress };
  await expect(call(client, 'crawl', { url: site.url() }, options)).rejects.toThrow(/abort/);
  expect((await call(client, 'get_job', { jobId, waitMs: 15_000 })).note).toContain('is cancelled');
}

describe('/mcp', () => {
  async function clientOf(key: string, through?: typeof fetch) {
    const client = await overHttp(api.url, key, through);
    onTestFinished(() => client.close());
    return client;
  }

  test("keeps to the key's client, scopes and quota", async () => {
    const site = await serve({ '/': page('Mine') });
    const url = site.url();
    const carol = await api.newTenant({ client: 'carol' });
    await api.admin.call('PATCH', '/v1/admin/clients/carol', { quota: { pages: 1 } });
    const client = await clientOf(carol.key);
    const { jobId } = await call(client, 'scrape', { url });
    expect((await carol.get(`/v1/jobs/${jobId}`)).body.requester).toMatchObject({ source: 'mcp' });
    expect((await call(client, 'scrape', { url })).note).toContain('quota_exceeded');
    expect((await call(await clientOf(api.bob.key), 'get_job', { jobId })).note).toContain('not_found');

    const reader = await clientOf((await api.newTenant({ client: 'carol', scopes: ['read'] })).key);
    expect((await reader.listTools()).tools.map(({ name }) => name)).toEqual(['get_job']);
    expect((await call(reader, 'get_job', { jobId })).text).toContain('Mine');
    expect((await call(reader, 'scrape', { url })).note).toContain('forbidden');
    await expect(clientOf('gnt_wrong')).rejects.toThrow('unauthorized');
  });

  test('takes each request at any server of the database', async () => {
    const second = await serveApi({ dataDir: api.dataDir, worker: false });
    let turn = 0;
    const client = await clientOf(api.alice.key, (_url, init) =>
      fetch(`${init?.method === 'POST' && turn++ % 2 ? second.url : api.url}/mcp`, init),
    );
    await expectCancellation(client);
  });

  test('answers a waiting call with a cursor when the server stops', async () => {
    const stopping = await serveApi({ worker: false });
    const client = await overHttp(stopping.url, stopping.alice.key);
    onTestFinished(() => client.close());
    const site = await serve({});
    const onprogress = () => void stopping.close();
    const { jobId, next } = await call(client, 'crawl', { url: site.url() }, { onprogress });
    expect(next).toEqual({ jobId, cursor: '0:0' });
  });

  test('refuses batches and what is not a message', async () => {
    const accept = { accept: 'application/json, text/event-stream' };
    for (const body of [[{ jsonrpc: '2.0', id: 1, method: 'ping' }], {}, '', '{'])
      expect((await api.alice.post('/mcp', body, accept)).status).toBe(400);
    expect((await api.alice.get('/mcp')).status).toBe(405);
  });
});

test('gannet mcp writes only protocol to stdout, and ends its jobs when stdin ends', async () => {
  const site = await serve({ '/': never });
  const dataDir = tempDir();
  const child = spawn(process.execPath, [BIN, '--verbose', 'mcp'], { env: stdioEnv(dataDir) });
  onTestFinished(() => void child.kill());
  const ended = Promise.all([textOf(child.stdout), textOf(child.stderr), once(child, 'close')]);
  const params = { name: 'crawl', arguments: { url: site.url(), waitMs: 0 } };
  const line = (id: number) => `${JSON.stringify({ jsonrpc: '2.0', id, method: 'tools/call', params })}\n`;
  child.stdin.write(`not JSON\n${line(1)}`);
  await vi.waitFor(() => expect(site.hits('/')).toBe(1), PATIENTLY);
  child.stdin.end(line(2));
  const [stdout, stderr, [code]] = await ended;
  const messages = stdout
    .trim()
    .split('\n')
    .map((text) => JSON.parse(text));
  expect([messages[0].id, code]).toEqual([1, 0]);
  expect(stderr).toContain('Could not handle a message');

  const gannet = new Gannet({ dataDir });
  onTestFinished(() => gannet.close());
  expect(await gannet.jobsOf({ client: 'mcp' }).list()).toMatchObject([
    { status: 'cancelled' },
    { status: 'cancelled' },
  ]);
});
