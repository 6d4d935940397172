import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { convert, Gannet } from '../../src/index.js';
import { cli } from '../support/cli.js';
import { serve, tempDir } from '../support/scoped.js';

const write = (name, price, suffix = '') =>
  `<div class="top${suffix}">Shop</div><div class="main${suffix}"><h1>${name}</h1><b class="price${suffix}">$${price}</b><a href="/buy/${name}">Buy</a></div>`;

function open(options = {}) {
  const gannet = new Gannet({ dataDir: tempDir(), ...options });
  onTestFinished(() => gannet.close());
  return gannet;
}

test('the CLI learns from saved pages, replays, and saves a mended recipe', async () => {
  const dir = tempDir();
  const file = (name, text?) => {
    if (text) writeFileSync(join(dir, name), text);
    return join(dir, name);
  };
  file('a.html', write('Lamp', '5.00'));
  const examples = [{ url: 'a.html', data: { name: 'Lamp', price: 5, link: 'https://shop.test/buy/Lamp' } }];
  const learned = await cli([
    'learn',
    '--examples',
    file('e.json', JSON.stringify(examples)),
    '--out',
    file('r.json'),
  ]);
  expect(learned).toMatchObject({
    code: 0,
    stdout: '',
    stderr: expect.stringContaining("3 of the examples' 3"),
  });

  const redesigned = file('b.html', write('Desk', '1,080.50', '-v2'));
  const replayed = await cli([
    'scrape',
    redesigned,
    '--recipe',
    file('r.json'),
    '--save-mended',
    file('r2.json'),
  ]);
  expect(JSON.parse(replayed.stdout)).toEqual({ name: 'Desk', price: 1080.5, link: '/buy/Desk' });
  expect(replayed.stderr).toContain('recipe_drift');
  expect(JSON.parse(readFileSync(file('r2.json'), 'utf8')).version).toBe(2);
}, 60_000);

test('the library learns from a site, and says which page failed', async () => {
  const site = await serve({ '/a': write('Lamp', '5.00') });
  const gannet = open();
  const { recipe } = await gannet.learn([{ url: site.url('/a'), data: { name: 'Lamp' } }], {
    engine: 'http',
  });
  expect((await convert(write('Desk', 1), { extract: { recipe } })).data).toEqual({ name: 'Desk' });
  await expect(gannet.learn([{ url: site.url('/gone'), data: { name: 'x' } }])).rejects.toMatchObject({
    code: 'not_found',
    message: expect.stringContaining('/gone'),
  });
});

test('a guarded engine reads no file', async () => {
  const path = join(tempDir(), 'a.html');
  writeFileSync(path, write('Lamp', 5));
  const learning = open({ guarded: true }).learn([{ url: `file://${path}`, data: { name: 'Lamp' } }]);
  await expect(learning).rejects.toMatchObject({ code: 'invalid_request' });
});

test.each([
  [[], 'at least one'],
  [[{ url: 'missing.html', data: { a: 1 } }], 'no such file'],
  [[{ url: 'a.html', values: {} }], 'unknown key "values"'],
])('refuses the examples %j', async (examples, message) => {
  await expect(open().learn(examples)).rejects.toThrow(message);
});
