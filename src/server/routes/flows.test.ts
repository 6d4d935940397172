import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { serve, tempFile } from '../../../test/support/scoped.js';
import { startTestServer, type TestServer } from '../../../test/support/server.js';

let api: TestServer;

beforeAll(async () => {
  api = await startTestServer();
});
afterAll(() => api.close());

const FORM = `<title>Apply</title><form method="post" action="/sent" enctype="multipart/form-data">
  <label>Name <input name="name"></label><input type="file" name="cv"><button id="send">Send</button></form>`;

const upload = { type: 'uploadFile', selector: '[type=file]', filePath: 'cv.txt' };
const send = { type: 'click', selector: '#send', waitFor: '#done' };

const serveForm = () => serve({ '/': FORM, '/sent': '<h1 id="done">Thank you</h1>' });

describe('a flow', () => {
  test('is the body, takes its uploads with it, and leaves artifacts that only its client can download', async () => {
    const site = await serveForm();
    const { status, body } = await api.alice.post('/v1/flow', {
      name: 'apply',
      startUrl: site.url(),
      steps: [{ type: 'input', selector: '[name=name]', value: '{{name}}' }, upload, send],
      variables: { name: 'Ada Byron' },
      uploads: { 'cv.txt': btoa('Wrote the first program.') },
      debug: 'end',
    });
    expect(status).toBe(202);
    const { jobs } = api.alice.client;
    const job = await jobs.wait(body.id);
    expect(job).toMatchObject({ name: 'apply', status: 'completed', completed: 1 });
    expect(job.usage.browserMs).toBeGreaterThan(0);
    expect(String(site.requests.find(({ path }) => path === '/sent')?.body)).toMatch(
      /Ada Byron.*first program/s,
    );
    const log = await jobs.logs(job.id).all();
    expect(log.map(({ message }) => message)).toContain('steps[2] (click) completed.');
    expect(JSON.stringify([job, log, api.logs])).not.toMatch(/Byron|V3JvdGU/);

    const [{ artifacts }] = await jobs.results(job.id).all();
    expect(await jobs.artifacts(job.id).all()).toHaveLength(artifacts.length);
    for (const { kind, path, size } of artifacts) {
      const { headers } = await api.alice.get(path);
      expect(headers.get('content-type')).toBe(
        kind === 'screenshot' ? 'image/png' : 'application/octet-stream',
      );
      expect(headers.get('content-length')).toBe(String(size));
      expect(headers.get('content-disposition')).toMatch(/^attachment/);
      expect(headers.get('content-security-policy')).toContain('sandbox');
      expect((await api.bob.get(path)).status).toBe(404);
    }
    expect(artifacts.map(({ kind }) => kind)).toContain('screenshot');
  });

  test('may name no file of the server', async () => {
    const site = await serveForm();
    const path = tempFile('own.txt', 'Private.');
    for (const more of [
      { steps: [{ ...upload, filePath: path }] },
      { steps: [{ type: 'screenshot', path }] },
      { steps: [send], options: { screenshots: true, screenshotsPath: path } },
      { steps: [send], local: { paths: {} } },
      { steps: [send], outputDir: path },
    ]) {
      expect((await api.admin.post('/v1/flow', { startUrl: site.url(), ...more })).status).toBe(400);
    }
    expect(site.requests).toEqual([]);
  });

  test('gives the client a result when it fails, and its page can load nothing private', async () => {
    const hidden = await serve({ '*': 'Secret' }, '127.0.0.2');
    const site = await serve({
      '/': `<img src="${hidden.url('/a.png')}"><iframe src="${hidden.url()}"></iframe>`,
    });
    const result = await api.alice.client.run({ startUrl: site.url(), steps: [{ ...send, timeout: 500 }] });
    expect(result).toMatchObject({
      status: 'failed',
      error: { code: 'step_failed' },
      diagnostics: { selector: '#send' },
    });
    expect(hidden.requests).toEqual([]);
  });
});

test("a scrape's actions take uploads too", async () => {
  const site = await serveForm();
  const uploads = { 'cv.txt': new TextEncoder().encode('Née Byron') };
  expect(
    (await api.alice.client.scrape(site.url(), { actions: [upload, send], uploads })).markdown,
  ).toContain('Thank you');
  expect(String(site.requests.find(({ path }) => path === '/sent')?.body)).toContain('Née Byron');
});

test('discovery lists elements and drafts instructions that run, or says why the page failed', async () => {
  const site = await serve({ '/': FORM.replace('<input type="file" name="cv">', ''), '/sent': 'Thank you' });
  const { elements, draft } = await api.alice.client.discover(site.url(), { draft: true });
  expect(elements).toContainEqual(expect.objectContaining({ label: 'Name' }));
  const { body } = await api.alice.post('/v1/flow', { ...draft?.instructions, variables: draft?.data });
  expect((await api.alice.client.wait(body.id)).status).toBe('completed');
  await expect(api.alice.client.discover(site.url('/gone'))).rejects.toMatchObject({
    status: 422,
    code: 'not_found',
  });
});

describe('extraction', () => {
  const product = (name: string, price: string) =>
    `<h1>${name}</h1><p>Price: <b class="price">${price}</b></p>`;
  const serveShop = () => serve({ '/a': product('Kettle', '19.50'), '/b': product('Toaster', '24.00') });

  test('learns a recipe, and applies it to stored pages without fetching them again', async () => {
    const shop = await serveShop();
    const { client } = api.alice;
    const { recipe, report } = await client.learn([
      { url: shop.url('/a'), data: { name: 'Kettle', price: 19.5 } },
      { url: 'saved.html', html: product('Whisk', '3.25'), data: { name: 'Whisk', price: 3.25 } },
    ]);
    expect(report.ok).toBe(true);
    const { id } = await client.batch([shop.url('/b'), shop.url('/gone')], { delayMs: 0 }).finished();
    const pages = [];
    for await (const page of client.extract(id, { extract: { recipe } })) pages.push(page);
    expect(pages).toMatchObject([
      { url: shop.url('/b'), statusCode: 200, data: { name: 'Toaster', price: 24 } },
    ]);
    expect(shop.hits('/b')).toBe(1);
    expect((await api.bob.post(`/v1/jobs/${id}/extract`, {})).status).toBe(404);
    await expect(
      api.gannet.jobsOf({ client: 'bob' }).submit('extract', { pages: { jobId: id } }),
    ).rejects.toThrow('pages');
  });

  test('learns from no file of the server, and reports a page that failed', async () => {
    const shop = await serveShop();
    const data = { name: 'Kettle' };
    const learn = (url: string) => api.alice.client.learn([{ url, data }]);
    await expect(learn(tempFile('a.html', product('Kettle', '1')))).rejects.toThrow('examples[0].url');
    await expect(learn(shop.url('/gone'))).rejects.toMatchObject({ code: 'not_found' });
  });
});
