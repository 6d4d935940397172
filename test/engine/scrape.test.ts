import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { convert, Gannet } from '../../src/index.js';
import { serve } from '../support/scoped.js';
import { json, redirect } from '../support/site.js';

const gannet = new Gannet();
afterAll(() => gannet.close());

const PROSE = '<p>Gannets nest on cliffs, in colonies that may hold many thousands of pairs.</p>';
const APP = `<div id="app">Loading...</div><script>
  fetch('/api/bird').then((r) => r.json()).then(({ name }) => { app.innerHTML = '<h1>' + name + '</h1>' })</script>`;

function ownGannet(options?) {
  const own = new Gannet(options);
  onTestFinished(() => own.close());
  return own;
}

test('auto starts no browser for a server-rendered page', async () => {
  const site = await serve({
    '/': `<main><h1>Colonies</h1>${PROSE}</main><script src="/stats.js"></script>`,
  });
  const own = ownGannet();
  expect(await own.scrape(site.url())).toMatchObject({ status: 'ok', engine: 'http', warnings: [] });
  expect((await own.browserStats()).launches).toBe(0);
});

test('auto moves to the browser for a script-built page, with the cookies that HTTP was given', async () => {
  const site = await serve({
    '/': () => (site.hits('/') === 1 ? { headers: { 'set-cookie': 'visit=1' }, body: APP } : APP),
    '/api/bird': ({ headers }) => json({ name: `Gannet ${headers.cookie}` }),
  });
  expect(await gannet.scrape(site.url())).toMatchObject({ engine: 'browser', markdown: '# Gannet visit=1' });
});

test('the HTTP engine warns of a page that needs its scripts', async () => {
  const site = await serve({ '/': APP });
  expect((await gannet.scrape(site.url(), { engine: 'http' })).warnings).toContainEqual(
    expect.objectContaining({ code: 'needs_browser' }),
  );
});

test('with no browser, a shell fails and a partial page comes with a warning', async () => {
  vi.stubEnv('GANNET_BROWSER', '/no/such/browser');
  onTestFinished(() => void vi.unstubAllEnvs());
  const site = await serve({ '/shell': APP, '/partial': PROSE.repeat(4) + APP });
  const own = ownGannet();
  expect((await own.scrape(site.url('/shell'))).error).toMatchObject({ code: 'browser_unavailable' });
  const partial = await own.scrape(site.url('/partial'));
  expect(partial).toMatchObject({ status: 'ok', engine: 'http' });
  expect(partial.warnings.map(({ code }) => code)).toEqual(
    expect.arrayContaining(['browser_unavailable', 'needs_browser']),
  );
});

test('captures come by their format or by their options', async () => {
  const site = await serve({ '/': APP, '/api/bird': json({ name: 'Gannet' }) });
  const page = await gannet.scrape(site.url(), { formats: ['screenshot', 'pdf'], responses: ['/api/'] });
  expect(atob(page.screenshot).slice(1, 4)).toBe('PNG');
  expect(atob(page.pdf).slice(0, 4)).toBe('%PDF');
  expect(page.responses).toMatchObject([{ url: site.url('/api/bird'), body: { name: 'Gannet' } }]);
  expect(page).not.toHaveProperty('markdown');
});

test.each(['http', 'browser'])('the %s engine reports where it ended, and why it failed', async (engine) => {
  const site = await serve({
    '/old': redirect('/moved'),
    '/moved': '<meta http-equiv="refresh" content="0; url=/gone">',
    '/loop': redirect('/loop'),
    '/challenge': '<title>Attention Required!</title><p>Please complete the security check.</p>',
    '/image': { headers: { 'content-type': 'application/zip' }, body: Buffer.from('504b0304000000', 'hex') },
    '/data': json({ name: 'Gannet' }),
  });
  const scrape = (path) => gannet.scrape(site.url(path), { engine });
  expect(await scrape('/old')).toMatchObject({
    status: 'failed',
    engine,
    finalUrl: site.url('/gone'),
    redirects: [site.url('/old'), site.url('/moved')],
    statusCode: 404,
    error: { code: 'not_found', retryable: false },
  });
  expect((await scrape('/loop')).error.code).toBe('too_many_redirects');
  expect((await scrape('/challenge')).error.code).toBe('blocked');
  expect((await scrape('/image')).error.code).toBe('unsupported_content');
  expect((await scrape('/data')).markdown).toMatch(/^```json\n/);
});

test.each(['http', 'browser'])('a guarded %s engine reaches only the allowed hosts', async (engine) => {
  const inner = await serve({ '*': 'Private' });
  const site = await serve({
    '/': `${PROSE}<script src="${inner.url('/a.js')}"></script>`,
    '/away': redirect(inner.url()),
  });
  const own = ownGannet({ guarded: true, allowHosts: [`127.0.0.1:${site.port}`] });
  expect((await own.scrape(site.url(), { engine })).status).toBe('ok');
  for (const url of [inner.url(), site.url('/away')]) {
    expect((await own.scrape(url, { engine })).error).toMatchObject({
      code: 'address_refused',
      message: expect.stringContaining('GANNET_ALLOW_HOSTS'),
    });
  }
  expect(inner.requests).toEqual([]);
});

test.each(['http', 'browser'])(
  "the %s engine sends a URL's credentials and does not show them",
  async (engine) => {
    const site = await serve({
      '/': ({ headers }) =>
        headers.authorization === `Basic ${btoa('me:secret')}` ? PROSE : { status: 401 },
    });
    const page = await gannet.scrape(site.url().replace('//', '//me:secret@'), { engine });
    expect(page.status).toBe('ok');
    expect(JSON.stringify(page)).not.toContain('secret');
  },
);

test('20,000 nested elements keep their text', async () => {
  const site = await serve({ '/': `${'<div>'.repeat(20_000)}At the bottom` });
  expect((await gannet.scrape(site.url())).markdown).toBe('At the bottom');
});

test('a signal cancels a scrape', async () => {
  const stopping = new AbortController();
  const site = await serve({ '/': () => stopping.abort() });
  expect((await gannet.scrape(site.url(), { signal: stopping.signal })).error.code).toBe('cancelled');
});

test('only a wrong call rejects', async () => {
  await expect(gannet.scrape('file:///no/such/file')).rejects.toMatchObject({ code: 'invalid_request' });
  await expect(gannet.scrape('http://localhost:1', { format: ['html'] })).rejects.toThrow(
    'Did you mean "formats"?',
  );
  await expect(gannet.scrape('http://localhost:1', { engine: 'http', scroll: true })).rejects.toThrow(
    'scroll cannot be done',
  );
  await expect(convert(undefined)).rejects.toThrow('Give a string or a Uint8Array');
});
