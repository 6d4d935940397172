import { afterAll, describe, expect, test } from 'vitest';
import { expectAccessible, sharedDashboard } from '../support/dashboard.js';
import { ADMIN_KEY, startTestServer } from '../support/server.js';

const open = sharedDashboard();
const api = await startTestServer();
afterAll(api.close);

const AS_BROWSER = { accept: 'text/html,*/*' };

describe('serving', () => {
  test('the page has a strict policy, with a new nonce each time', async () => {
    const [first, second] = await Promise.all([api.stranger.get('/'), api.stranger.get('/')]);
    const policy = String(first.headers.get('content-security-policy'));
    expect(policy).toContain("default-src 'none'; script-src 'self';");
    expect(policy).not.toMatch(/unsafe|http|\*/);
    expect(policy).not.toBe(second.headers.get('content-security-policy'));
    expect(first.body).not.toMatch(/https?:|CSP_NONCE/);
  });

  test('a deep link gets the page, and the API keeps its own 404s', async () => {
    expect((await api.stranger.get('/jobs/job_1?tab=logs', AS_BROWSER)).body).toContain('<div id="root">');
    const refusals = await Promise.all([
      ...[
        '/v1/nothing',
        '/v1/scrape',
        '/v3/scrape',
        '/health/x',
        '/assets/gone.js',
        '/assets/..%2Findex.html',
      ].map((path) => api.stranger.get(path, AS_BROWSER)),
      api.stranger.get('/jobs'),
      api.stranger.post('/jobs', {}, AS_BROWSER),
    ]);
    for (const { status, body } of refusals) expect([status, body.error.code]).toEqual([404, 'not_found']);
  });

  test('files come compressed as the caller allows, and are kept for good', async () => {
    const script = String(/\/assets\/[^"]+\.js/.exec((await api.stranger.get('/')).body));
    const plain = await api.stranger.get(script, { 'accept-encoding': 'identity' });
    expect(plain.headers.get('content-encoding')).toBeNull();
    expect(plain.headers.get('cache-control')).toContain('immutable');
    for (const [accepted, used] of Object.entries({ 'gzip, br': 'br', 'gzip, br;q=0': 'gzip' })) {
      const { headers, body } = await api.stranger.get(script, { 'accept-encoding': accepted });
      expect([headers.get('content-encoding'), body === plain.body]).toEqual([used, true]);
    }
  });
});

describe('signing in', () => {
  test('the form refuses a wrong key, takes a right one, and keeps it until sign-out', async () => {
    const page = await open(api.url, { path: '/nowhere', expected: /401/ });
    const field = page.getByLabel('API key');
    await field.fill('gnt_wrong');
    await field.press('Enter');
    await page.getByText('does not know this key').waitFor();
    await expectAccessible(page);

    await field.fill(` ${api.alice.key} `);
    await field.press('Enter');
    await page.getByText('There is nothing at this address').waitFor();
    await page.getByRole('radio', { name: 'Dark theme' }).click();
    await page.reload();
    await page.getByRole('link', { name: 'Go to the Playground' }).click();
    await page.getByRole('heading', { name: 'Playground' }).waitFor();
    expect(await page.evaluate('getComputedStyle(document.body).colorScheme')).toBe('dark');

    await page.getByRole('button', { name: 'Sign out' }).click();
    await field.waitFor();
    expect(await page.evaluate('JSON.stringify(localStorage)')).not.toContain(api.alice.key);
  });

  test('a link signs in and leaves no key in the address, and a bad one loses nothing', async () => {
    const page = await open(api.url, {
      key: ADMIN_KEY,
      expected: /401/,
      viewport: { width: 360, height: 700 },
    });
    await page.getByRole('heading', { name: 'Playground' }).waitFor();
    expect(page.url()).toBe(`${api.url}/`);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);

    await page.goto(`${api.url}/#key=gnt_wrong`);
    await page.getByText('does not know this key').waitFor();
    await page.reload();
    await page.getByRole('button', { name: 'Menu', exact: true }).click();
    await page.getByRole('button', { name: 'Sign out' }).waitFor();
  });

  test('a key is told what it may not do, and that it has been revoked', async () => {
    const { id, key } = await api.gannet.access.createKey({ client: 'alice', scopes: ['read'] });
    const page = await open(api.url, { key, path: '/clients', expected: /401/ });
    await page.getByText('This view needs the admin scope').waitFor();
    await page.getByRole('link', { name: 'Playground' }).click();
    await page.getByText('Things to try').waitFor();
    expect(await page.getByRole('button', { name: 'Scrape', exact: true }).isDisabled()).toBe(true);

    await api.admin.client.admin.revokeKey(id);
    await page.getByRole('radio', { name: 'Scraper' }).click();
    await page.getByText('does not know this key').waitFor();
    expect(await page.evaluate('localStorage.length')).toBe(0);
  });
});
