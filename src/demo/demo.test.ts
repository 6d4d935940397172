import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { tempDir } from '../../test/support/scoped.js';
import { Gannet } from '../index.js';
import { type Demo, startDemo } from './index.js';

let demo: Demo;
beforeAll(async () => {
  demo = await startDemo(0);
});
afterAll(() => demo.close());

function engine() {
  const gannet = new Gannet({ dataDir: tempDir() });
  onTestFinished(() => gannet.close());
  return gannet;
}

test('every link leads to a page, and only the tide table needs a browser', async () => {
  const pages = [];
  for await (const page of engine().crawl(demo.url, { delayMs: 0 })) pages.push(page);
  expect(pages).toHaveLength(16);
  expect(pages.filter(({ status, warnings }) => status !== 'ok' || warnings.length > 0)).toEqual([]);
  expect(pages.filter(({ engine }) => engine === 'browser')).toMatchObject([
    { url: `${demo.url}/tides`, markdown: expect.stringContaining('| Monday') },
  ]);
});

test('the presets read its shop', async () => {
  const gannet = engine();
  const list = await gannet.scrape(`${demo.url}/shop`, { extract: { preset: 'records' } });
  expect(list).toMatchObject({ data: { length: 4 }, nextPageUrl: `${demo.url}/shop?page=2` });
  const { data } = await gannet.scrape(`${demo.url}/shop/storm-kettle`, { extract: { preset: 'product' } });
  expect(data).toMatchObject({ name: 'Storm kettle', price: 64, availability: 'OutOfStock' });
});

test('the example instructions fill in its form', async () => {
  const instructions = {
    ...JSON.parse(readFileSync('examples/quote/instructions.json', 'utf8')),
    url: `${demo.url}/quote`,
  };
  const answers = {
    hull_number: '0603',
    registered: '2020-03-15',
    born: '1985-06-20',
    mooring: 'Marina',
    second_skipper: true,
  };
  expect(await engine().run(instructions, answers)).toMatchObject({
    status: 'completed',
    data: { monthly: { Basic: '37.00', Full: '55.00' } },
  });
});

test('its orders need the right password, and its members a pass', async () => {
  const gannet = engine();
  const kindOf = async (path) => (await gannet.scrape(demo.url + path)).error?.kind;
  expect([await kindOf('/orders'), await kindOf('/members')]).toEqual(['sign_in', 'captcha']);
  const signIn = (password) =>
    fetch(`${demo.url}/login`, {
      method: 'POST',
      body: new URLSearchParams({ user: 'ada', password }),
      redirect: 'manual',
    });
  expect((await signIn('wrong')).headers.has('set-cookie')).toBe(false);
  const cookies = `Set-Cookie: ${(await signIn('puffin-42')).headers.get('set-cookie')}`;
  expect((await gannet.scrape(`${demo.url}/orders`, { cookies })).markdown).toContain('Wool hat');
});

test.each(['/nowhere', '/constructor', '/shop?page=3', '/shop?page=x'])('%s is not found', async (path) => {
  expect((await fetch(demo.url + path)).status).toBe(404);
});

test('a port that was asked for and is taken is an error', async () => {
  await expect(startDemo(Number(new URL(demo.url).port))).rejects.toThrow('Choose another port');
});
