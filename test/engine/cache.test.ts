import { expect, onTestFinished, test } from 'vitest';
import { Gannet } from '../../src/index.js';
import { serve, tempDir } from '../support/scoped.js';

const CHALLENGE = {
  status: 403,
  headers: { 'cf-mitigated': 'challenge' },
  body: '<title>Just a moment...</title><div id="challenge-form">Checking your browser</div>',
};

test('the cache keeps no challenge, extracts afresh from a page that it has, and tells headers apart', async () => {
  const site = await serve({ '/': () => (site.hits('/') === 1 ? CHALLENGE : '<h1>Kettle</h1><b>7</b>') });
  const gannet = new Gannet({ dataDir: tempDir() });
  onTestFinished(() => gannet.close());
  const scrape = (options = {}) =>
    gannet.scrape(site.url(), { engine: 'http', maxAgeMs: 600_000, ...options });

  expect((await scrape()).error?.code).toBe('blocked');
  expect((await scrape()).markdown).toContain('Kettle');
  expect(await scrape({ extract: { fields: { stock: 'b' } } })).toMatchObject({
    data: { stock: '7' },
    cache: { ageMs: expect.any(Number) },
  });
  expect(site.hits('/')).toBe(2);
  await scrape({ headers: { 'accept-language': 'de' } });
  expect(site.hits('/')).toBe(3);
});
