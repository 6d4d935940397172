import { exec } from 'node:child_process';
import { promisify } from 'node:util';
import type { Page } from 'playwright-core';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { startDemo } from '../../src/demo/index.js';
import { expectAccessible, sharedDashboard } from '../support/dashboard.js';
import { startModel } from '../support/model.js';
import { serve } from '../support/scoped.js';
import { serveApi, startTestServer } from '../support/server.js';

const openDashboard = sharedDashboard();
const demo = await startDemo(0);
const model = await startModel([{ price: 64 }]);
const api = await startTestServer({ demoUrl: demo.url, model: model.options });
afterAll(() => Promise.all([api.close(), demo.close(), model.close()]));

const open = (path = '/', expected?: RegExp) =>
  openDashboard(api.url, {
    key: api.alice.key,
    path,
    expected,
    permissions: ['clipboard-read', 'clipboard-write'],
  });

const press = (page: Page, name: string | RegExp) =>
  page.getByRole('button', { name, exact: true }).first().click();
const tab = (page: Page, name: string) => page.getByRole('tab', { name }).click();
const see = (page: Page, text: string | RegExp) => page.getByText(text).first().waitFor();
const cell = (page: Page, name: string) => page.getByRole('cell', { name, exact: true }).waitFor();

async function send(page: Page, url: string) {
  await page.getByLabel('URL', { exact: true }).fill(url);
  await page.keyboard.press('Enter');
}

test('a URL and Enter give Markdown, records with evidence, a screenshot, JSON and working code', async () => {
  const page = await open();
  await see(page, 'Things to try');
  await page.keyboard.insertText(`${demo.url}/shop?q=it's`);
  await page.keyboard.press('Enter');
  await page.getByRole('link', { name: 'Cliff telescope' }).waitFor();

  await tab(page, 'Records');
  await page.getByRole('button', { name: '420', exact: true }).press('Enter');
  const evidence = page.getByRole('dialog', { name: 'Evidence for price' });
  expect(await evidence.innerText()).toMatch(/Found on the page.*€420\.00.*Selector/s);
  await page.keyboard.press('Escape');
  await expect.poll(() => page.evaluate('document.activeElement.textContent')).toBe('420');
  await expectAccessible(page);

  await tab(page, 'Screenshot');
  const picture = page.getByAltText('Screenshot of the page');
  expect(
    await picture.evaluate((image: HTMLImageElement) => image.decode().then(() => image.naturalWidth)),
  ).toBe(1280);
  await tab(page, 'JSON');
  expect(JSON.parse(await page.locator('pre').innerText())).toMatchObject({ status: 'ok', engine: 'http' });

  await press(page, 'Options');
  await page.getByLabel('Take a screenshot').uncheck();
  await press(page, 'Copy as code');
  await page.getByRole('dialog').getByRole('button', { name: 'Copy' }).click();
  await see(page, 'Copied');
  const curl = await page.evaluate<string>('navigator.clipboard.readText()');
  expect(curl).not.toContain(api.alice.key);
  const { stdout } = await promisify(exec)(curl, {
    env: { PATH: process.env.PATH, GANNET_API_KEY: api.alice.key },
  });
  expect(JSON.parse(stdout).data).toHaveLength(4);
});

test('actions run once, and selectors and a prompt give data', async () => {
  const site = await serve({
    '/': `<h1>Stock</h1><button onclick="fetch('/count').then((r) => r.text()).then((t) => (left.innerText = t))">Accept all</button><p id="left">?</p>`,
    '/count': '17',
  });
  const page = await open();
  await page.getByLabel('Extract').selectOption('fields');
  await page.getByLabel('Fields', { exact: true }).fill('{ "left": "#left" }');
  await press(page, 'Options');
  await press(page, 'Add a step: Click');
  await send(page, site.url());
  await cell(page, '17');
  await page.getByRole('tab', { name: 'Screenshot' }).waitFor();
  expect(site.hits('/count')).toBe(1);

  await page.getByRole('textbox', { name: 'Actions' }).fill('');
  await page.getByLabel('Take a screenshot').uncheck();
  await page.getByLabel('Extract').selectOption('model');
  await page.getByLabel('Prompt', { exact: true }).fill('What it costs');
  await page
    .getByLabel('JSON Schema')
    .fill('{ "type": "object", "properties": { "price": { "type": "number" } } }');
  await send(page, `${demo.url}/shop/storm-kettle`);
  await press(page, '64');
  await see(page, 'A language model');
});

test('a failure shows its cause and remedy, and a missing browser costs only the screenshot', async () => {
  const bare = await serveApi();
  const page = await openDashboard(bare.url, { key: bare.alice.key, expected: /400/ });
  vi.stubEnv('GANNET_BROWSER', '/no/such/browser');
  onTestFinished(() => void vi.unstubAllEnvs());
  await send(page, 'ftp://example.com');
  await see(page, 'is not an http or https URL');
  await send(page, 'http://127.0.0.2:9/');
  expect(await page.getByRole('alert').filter({ hasText: 'This address is private' }).innerText()).toContain(
    'GANNET_ALLOW_HOSTS',
  );

  await send(page, `${demo.url}/shop/wool-hat`);
  await tab(page, 'Screenshot');
  await see(page, 'The server has no browser');
  await tab(page, 'Markdown');
  await see(page, 'Knitted double over the ears.');
});

test('a recipe is learned from examples, tried on another page, saved and run', async () => {
  const page = await open(`/?mode=learn&url=${demo.url}/shop/storm-kettle`);
  await page.getByLabel('Value of name').fill('Storm kettle');
  await page.getByLabel('Value of price').fill('64');
  await press(page, 'Learn a recipe');
  await see(page, 'The recipe reads 2 of your 2 values');
  await page.getByLabel('Another page').fill(`${demo.url}/shop/dry-bag`);
  await press(page, 'Try it');
  await cell(page, '18.5');
  await page.getByLabel('Scraper’s name').fill('kit');
  await press(page, 'Save');
  await see(page, 'Saved as');
  await expectAccessible(page);

  await press(page, 'Run it');
  await send(page, `${demo.url}/shop/wool-hat`);
  await see(page, 'kit, version 1');
  await cell(page, 'Wool hat');
});

test('a crawl, a batch, a flow and reviews run as jobs, and a visit to one sends nothing again', async () => {
  const page = await openDashboard(api.url, { key: api.bob.key, path: '/?mode=crawl' });
  await page.getByLabel('Most pages').fill('2');
  await send(page, `${demo.url}/shop`);
  await see(page, '2 of 2 done');
  await page.getByRole('link', { name: 'Open the job' }).click();
  await page.waitForURL(/\/jobs\/./);
  await page.goBack();
  await see(page, '2 of 2 done');

  await page.getByRole('radio', { name: 'Batch' }).click();
  await page.getByLabel('URLs').fill(`${demo.url}/guide\n\n${demo.url}/gone`);
  await page.keyboard.press('Control+Enter');
  await see(page, '1 of 2 done · 1 failed');

  await press(page, 'Start over');
  await press(page, /^Run a flow/);
  await cell(page, 'Dry bag');

  await press(page, 'Start over');
  await press(page, /^Collect reviews/);
  await page.getByRole('link', { name: 'See topics and issues' }).waitFor();
  const jobs = await api.bob.client.jobs.list().all();
  expect(jobs.map(({ type }) => type)).toEqual(['reviews', 'flow', 'batch', 'crawl']);
});

test('a hostile page runs nothing and loads nothing', async () => {
  const spy = await serve({ '*': 'seen' });
  const attack = `<img src=${spy.url('/a')} onerror=document.title='hacked'><script>document.title='hacked'</script>`;
  const escaped = attack.replaceAll('<', '&lt;');
  const markdown = `# Notes\n\n${attack}\n\n[run](javascript:alert(1)) [open](data:text/html,x) [here](/v1/me) <vbscript:x>
    ![pixel](${spy.url('/b')}) [![logo](${spy.url('/c')})](${spy.url('/d')})\n\n<iframe src="${spy.url('/e')}"></iframe>`;
  const site = await serve({
    '/notes.md': { headers: { 'content-type': 'text/markdown' }, body: markdown },
    '/': `<title>${escaped}</title><meta property="og:image" content="${spy.url('/f')}"><style>@import "${spy.url('/g')}"</style>
      <table><tr><th>${escaped}<th>__proto__<tr><td>${escaped}<td>1<tr><td>${escaped} 2<td>2<tr><td>${escaped} 3<td>3</table>${attack}`,
  });
  const page = await open();
  const expectInert = async () => {
    await see(page, 'onerror=document.title');
    const result = page.getByRole('region', { name: 'Result' });
    expect(await result.locator('img, script, iframe, style, a a').count()).toBe(0);
    const links = await result
      .locator('a')
      .evaluateAll((all: HTMLAnchorElement[]) => all.map(({ href, rel }) => `${href} ${rel}`));
    for (const link of links)
      expect(link).toMatch(new RegExp(`^(${site.origin}|${spy.origin})/.* noopener noreferrer`));
  };
  await press(page, 'Options');
  await page.getByLabel('Take a screenshot').uncheck();
  await page.getByLabel('Engine').selectOption('http');
  await page.getByLabel('More options').fill('{ "formats": ["markdown", "rawHtml"] }');
  await send(page, site.url('/notes.md'));
  await page.getByRole('link', { name: 'pixel' }).waitFor();
  await expectInert();

  await send(page, site.url());
  await page.getByRole('tab', { name: 'Records 3' }).waitFor();
  for (const name of ['Markdown', 'HTML', 'JSON', 'Records']) {
    await tab(page, name);
    await expectInert();
  }
  await press(page, /onerror/);
  await page.getByRole('dialog').waitFor();
  expect([await page.title(), spy.requests]).toEqual(['Playground · Gannet', []]);
});
