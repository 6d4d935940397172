import { afterAll, afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { Gannet } from '../../src/index.js';
import { CAPTCHA, PROSE, serveGated } from '../support/members.js';
import { serve, tempDir } from '../support/scoped.js';
import { json } from '../support/site.js';

const handler = vi.fn();
const gannet = new Gannet({ challenges: { handler } });
afterEach(() => handler.mockReset());
afterAll(() => gannet.close());

const WAITING = '<title>Just a moment...</title><p class="spinner">Checking your browser…</p>';
const CLEARING = `${WAITING}<script>setTimeout(() => { document.cookie = 'pass=yes'; location.reload() }, 600)</script>`;
const ENDLESS = `${WAITING}<script>setInterval(() => document.body.append('.'), 50)</script>`;
const PROOF = { fields: { proof: 'good' }, submit: true };

function ownGannet(options) {
  const own = new Gannet({ dataDir: tempDir(), ...options });
  onTestFinished(() => own.close());
  return own;
}

test('an interstitial that clears is waited out, in a scrape and in a flow', async () => {
  const site = await serveGated(CLEARING);
  expect(await gannet.scrape(site.url())).toMatchObject({
    statusCode: 200,
    markdown: expect.stringContaining('Through'),
  });
  const flow = { startUrl: site.url(), steps: [{ type: 'wait', selector: 'text=Through' }] };
  expect(await gannet.run(flow)).toMatchObject({ status: 'completed', warnings: [] });
});

test('one that never clears is blocked, and no time-out', async () => {
  const site = await serveGated(ENDLESS);
  const { error } = await gannet.scrape(site.url(), { timeoutMs: 2500 });
  expect(error).toMatchObject({ code: 'blocked', kind: 'interstitial', retryable: false });
});

test('a CAPTCHA stops waiting, flows and discovery, and goes to no handler unasked', async () => {
  const site = await serveGated(CAPTCHA);
  const blocked = { code: 'blocked', kind: 'captcha' };
  expect(await gannet.scrape(site.url(), { waitFor: '.price' })).toMatchObject({
    statusCode: 403,
    error: blocked,
  });
  expect((await gannet.run({ startUrl: site.url(), steps: [] })).error).toMatchObject(blocked);
  await expect(gannet.discover(site.url())).rejects.toMatchObject(blocked);
  expect(handler).not.toHaveBeenCalled();
});

test.each([
  ['http', { cookies: 'pass=yes' }],
  ['auto', { cookies: 'pass=yes' }],
  ['browser', PROOF],
])('with the %s engine, a handler that answers %j gets the page', async (engine, answer) => {
  const site = await serveGated(CAPTCHA);
  handler.mockResolvedValue(answer);
  const cookies = [{ name: 'elsewhere', value: '1', domain: 'example.com' }];
  const page = await gannet.scrape(site.url(), { engine, cookies, solveCaptcha: true });
  expect(page.markdown).toContain('Through');
  expect(handler.mock.calls).toMatchObject([[{ kind: 'captcha', url: site.url(), cookies: [] }]]);
});

test.each([
  [() => Promise.reject(new Error('No credit.')), 'The handler failed: No credit.'],
  [() => new Promise(() => undefined), 'took too long'],
  [() => ({ token: 'x' }), 'Invalid answer'],
  [() => ({ cookies: 'pass=no' }), 'CAPTCHA'],
])('a handler that does not help leaves the page blocked: %#', async (answer, message) => {
  const site = await serveGated(CAPTCHA);
  handler.mockImplementation(answer);
  const { error } = await gannet.scrape(site.url(), { engine: 'http', solveCaptcha: true, timeoutMs: 2000 });
  expect(error).toMatchObject({ code: 'blocked', message: expect.stringContaining(message) });
  expect(handler).toHaveBeenCalledOnce();
});

test('an endpoint is asked once for a whole batch', async () => {
  const site = await serveGated(CAPTCHA);
  const endpoint = await serve({ '/': json({ cookies: 'pass=yes' }) });
  const own = ownGannet({ challenges: { handler: endpoint.url(), key: 'secret' } });
  const statuses = [];
  const options = { engine: 'http', solveCaptcha: true, delayMs: 0 };
  for await (const page of own.batch(['/a', '/b', '/c'].map(site.url), options)) statuses.push(page.status);
  expect(statuses).toEqual(['ok', 'ok', 'ok']);
  expect(endpoint.requests).toMatchObject([{ method: 'POST', headers: { authorization: 'Bearer secret' } }]);
});

test.each([
  ['a step', { steps: [{ type: 'solveCaptcha' }, { type: 'solveCaptcha' }] }],
  ['the option', { options: { solveCaptcha: true }, steps: [] }],
])('a flow hands over by %s', async (_, flow) => {
  const site = await serveGated(CAPTCHA);
  handler.mockResolvedValue(PROOF);
  const steps = [...flow.steps, { type: 'wait', selector: 'text=Through' }];
  expect((await gannet.run({ ...flow, startUrl: site.url(), steps })).status).toBe('completed');
  expect(handler).toHaveBeenCalledOnce();
});

test('a challenge that a click leads to is named, or with alwaysCheckCaptcha handed over', async () => {
  const site = await serveGated(CAPTCHA);
  site.routes['/start'] = `${PROSE}<a href="/">On</a>`;
  handler.mockResolvedValue(PROOF);
  const steps = [
    { type: 'click', selector: 'a' },
    { type: 'wait', selector: 'text=Through', timeout: 1500 },
  ];
  const flow = { startUrl: site.url('/start'), steps };
  expect((await gannet.run(flow)).error).toMatchObject({ code: 'blocked', kind: 'captcha' });
  const options = { solveCaptcha: true, alwaysCheckCaptcha: true };
  expect((await gannet.run({ ...flow, options })).status).toBe('completed');
});

test("a form's CAPTCHA is handed over between its fields and its submission", async () => {
  const site = await serve({
    '/': `<form method="post" action="/sent"><input name="email" type="email">
      <div class="h-captcha">Tick<textarea name="h-captcha-response" hidden></textarea></div><button>Send</button></form>`,
    '/sent': '<h1>Thanks</h1>',
  });
  handler.mockResolvedValue({ fields: { 'h-captcha-response': 'proof' } });
  const fields = [{ type: 'text', selector: '[name=email]', data_key: 'email' }];
  const page = {
    name: 'contact',
    wait_for: 'form',
    fields,
    next_action: { type: 'click', selector: 'button' },
  };
  const form = { url: site.url(), captcha: {}, steps: [page], final_page: { wait_for: 'h1' } };
  expect((await gannet.run(form, { email: 'ada@example.com' })).status).toBe('completed');
  expect(site.requests.find(({ path }) => path === '/sent').body.toString()).toBe(
    'email=ada%40example.com&h-captcha-response=proof',
  );
});

test('says so where there is neither a handler nor a window', async () => {
  const site = await serveGated(CAPTCHA);
  const server = ownGannet({ guarded: true, allowHosts: ['127.0.0.1'] });
  const { error } = await server.scrape(site.url(), { solveCaptcha: true });
  expect(error.message).toMatch(/GANNET_CHALLENGE_URL.*opens no window/);
  await expect(server.login(site.url(), { session: 'a' })).rejects.toMatchObject({
    code: 'browser_unavailable',
  });
  await expect(server.scrape(site.url(), { solveCaptcha: site.url() })).rejects.toThrow('solveCaptcha');
});
