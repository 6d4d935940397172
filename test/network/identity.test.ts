import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { Gannet } from '../../src/index.js';
import { serve } from '../support/scoped.js';

const gannet = new Gannet();
afterAll(() => gannet.close());

const MIRROR = `<meta name="viewport" content="width=device-width"><body><script>
  const show = (place) => document.body.innerHTML = '<pre>' + JSON.stringify({
    userAgent: navigator.userAgent, language: navigator.language, width: innerWidth, place,
    timezone: Intl.DateTimeFormat().resolvedOptions().timeZone, isTouch: matchMedia('(pointer: coarse)').matches,
  }) + '</pre>';
  navigator.geolocation.getCurrentPosition(({ coords }) => show([coords.latitude, coords.longitude]), () => show(null));
</script>`;

/** What the page finds out, and the headers that each engine sent. */
async function looksOf(engine: Gannet, options = {}) {
  const site = await serve({ '/': MIRROR });
  await engine.scrape(site.url(), { ...options, engine: 'http' });
  const { data } = await engine.scrape(site.url(), {
    ...options,
    waitFor: 'pre',
    extract: { fields: { seen: 'pre' } },
  });
  const sent = site.requests.filter(({ path }) => path === '/').map(({ headers }) => headers);
  return { inPage: JSON.parse(Object(data).seen), sent };
}

test('the default names Gannet, and tells no position', async () => {
  const { inPage, sent } = await looksOf(gannet);
  expect(inPage).toMatchObject({
    userAgent: expect.stringContaining('Gannet/'),
    place: null,
    isTouch: false,
  });
  expect(sent.map((headers) => headers['user-agent'])).toEqual([inPage.userAgent, inPage.userAgent]);
});

test('an identity is the same in the page and in the headers of both engines', async () => {
  const location = { latitude: 52.5, longitude: 13.4 };
  const identity = { device: 'mobile', locale: 'de_de', timezone: 'europe/berlin', location };
  const { inPage, sent } = await looksOf(gannet, { identity });
  expect(inPage).toEqual({
    userAgent: expect.stringMatching(/Mobile.*Gannet\//),
    language: 'de-DE',
    timezone: 'Europe/Berlin',
    width: 412,
    isTouch: true,
    place: [52.5, 13.4],
  });
  const headers = { 'user-agent': inPage.userAgent, 'accept-language': 'de-DE' };
  expect(sent).toMatchObject([headers, headers]);
});

test("the operator's identity fills what a call leaves open", async () => {
  const own = new Gannet({ identity: { userAgent: 'browser', locale: 'fr-FR' } });
  onTestFinished(() => own.close());
  const { inPage, sent } = await looksOf(own, { identity: { viewport: { width: 900, height: 600 } } });
  expect(inPage).toMatchObject({
    userAgent: expect.stringMatching(/Safari\/537.36$/),
    language: 'fr-FR',
    width: 900,
  });
  expect(sent[0]?.['user-agent']).toBe(inPage.userAgent);
});

test("a run's identity goes over its file's, field by field", async () => {
  const site = await serve({ '/': MIRROR });
  const steps = [{ type: 'extract', name: 'seen', selector: 'pre' }];
  const flow = {
    startUrl: site.url(),
    steps,
    options: { userAgent: 'Tester/1', identity: { locale: 'fr' } },
  };
  const { data } = await gannet.run(flow, {}, { identity: { locale: 'ja-JP' } });
  expect(JSON.parse(String(data.seen))).toMatchObject({ userAgent: 'Tester/1', language: 'ja-JP' });
});

test('a form that asks for Camoufox is told that there is none', async () => {
  vi.stubEnv('GANNET_CAMOUFOX', '');
  onTestFinished(() => void vi.unstubAllEnvs());
  const site = await serve({});
  const result = await gannet.run(
    {
      url: site.url(),
      browser_config: { browser_type: 'camoufox' },
      steps: [{ name: 'start', wait_for: 'body' }],
    },
    {},
  );
  expect(result).toMatchObject({
    error: { code: 'browser_unavailable', message: expect.stringContaining('GANNET_CAMOUFOX') },
  });
  expect(site.requests).toEqual([]);
});

test.each([
  { locale: 'german' },
  { timezone: 'Mars/Olympus' },
  { timezone: '+01:00' },
  { userAgent: 'a\nb' },
])('refuses %o', async (identity) => {
  await expect(gannet.scrape('http://127.0.0.1:1', { identity })).rejects.toThrow(
    `identity.${Object.keys(identity)[0]}: `,
  );
});
