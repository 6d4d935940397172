// What scripts/screenshots.ts shows. A new view adds a line here.
import type { Page } from 'playwright-core';
import type { Visit } from '../test/support/dashboard.js';
import type { Showcase } from '../test/support/showcase/index.js';

/** By default it is at `/`, with alice's key. `isOverlay` keeps the window's size, for a dialog. */
type Scene = Visit & { act?: (page: Page) => Promise<unknown>; isOverlay?: boolean };

export function scenesOf(showcase: Showcase): Record<string, Scene> {
  return {
    'sign-in': { key: undefined },
    'not-found': { path: '/nowhere' },
    ...playgroundScenes(showcase),
    ...viewScenes(showcase),
    ...reviewScenes(showcase),
  };
}

function viewScenes({ admin: { key }, crawl, flow, schedule }: Showcase): Record<string, Scene> {
  const job = `/jobs/${crawl.id}`;
  const scraper = '/scrapers/shop-prices';
  const dialog = (name: string | RegExp): Scene => ({
    isOverlay: true,
    act: (page) => page.getByRole('button', { name }).first().click(),
  });
  return {
    overview: { key, path: '/overview?period=30d' },
    jobs: { key, path: '/jobs' },
    'jobs-none': { path: '/jobs?search=nothing' },
    job: { path: job },
    'job-result': { path: job, ...dialog('Stovetop kettle') },
    'job-failures': { path: `${job}?tab=failures` },
    'job-log': { path: `${job}?tab=log` },
    'job-webhook': { path: `${job}?tab=webhooks`, ...dialog(/^job\.completed/) },
    'job-details': { path: `${job}?tab=details` },
    'job-extract': { path: job, ...dialog('Extract again') },
    'job-flow': { path: `/jobs/${flow.id}` },
    scrapers: { path: '/scrapers' },
    scraper: { path: scraper },
    'scraper-traffic': { path: scraper, ...dialog('Set traffic') },
    schedules: { path: '/schedules' },
    schedule: { path: `/schedules/${schedule.id}` },
    'schedule-new': { path: '/schedules', ...dialog('New schedule') },
    webhooks: { key, path: '/webhooks' },
    clients: { key, path: '/clients' },
    client: { key, path: '/clients/alice' },
    proxies: { key, path: '/proxies' },
  };
}

function reviewScenes({ admin: { key } }: Showcase): Record<string, Scene> {
  const path = '/reviews?business=harbour-kitchen';
  const issues = `${path}&tab=issues`;
  const follow = (page: Page, list: 'table' | 'list') =>
    page.getByRole('main').getByRole(list).getByRole('link').first().click();
  return {
    'reviews-none': { key, path: '/reviews' },
    'reviews-import': {
      path,
      isOverlay: true,
      act: (page) => page.getByRole('button', { name: 'Import' }).click(),
    },
    'reviews-all': { key, path: '/reviews?client=alice' },
    reviews: { path },
    'reviews-list': { path: `${path}&tab=reviews` },
    review: { path: `${path}&tab=reviews`, act: (page) => follow(page, 'list') },
    'reviews-issues': { path: `${issues}&state=all` },
    'reviews-issue': { path: issues, act: (page) => follow(page, 'table') },
    'reviews-resolve': {
      path: issues,
      isOverlay: true,
      act: async (page) => {
        await follow(page, 'table');
        await page.getByRole('button', { name: 'Resolve' }).click();
      },
    },
  };
}

function playgroundScenes({ shop }: Showcase): Record<string, Scene> {
  const [kettle = '', skillet = '', board = ''] = shop.productUrls;
  Object.assign(shop.routes, { '/guide': GUIDE, '/catalogue': catalogueOf(shop) });
  const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).first().click();
  const choose = (page: Page, name: string) => page.getByRole('radio', { name }).click();
  const scrape = async (page: Page, url: string, tab?: string) => {
    await page.getByLabel('URL', { exact: true }).fill(url);
    await page.keyboard.press('Enter');
    await page.getByRole('tab', { name: 'JSON' }).waitFor();
    if (tab) await page.getByRole('tab', { name: tab }).click();
  };
  return {
    playground: {},
    'playground-markdown': { act: (page) => scrape(page, shop.url('/guide')) },
    'playground-screenshot': { act: (page) => scrape(page, kettle, 'Screenshot') },
    'playground-no-records': { act: (page) => scrape(page, kettle, 'Records') },
    'playground-records': { act: (page) => scrape(page, shop.url('/catalogue'), 'Records') },
    'playground-failed': { act: (page) => scrape(page, shop.url('/gone')) },
    'playground-evidence': {
      isOverlay: true,
      act: async (page) => {
        await page.getByLabel('Extract').selectOption('product');
        await scrape(page, kettle);
        await press(page, '14.5');
      },
    },
    'playground-options': {
      act: async (page) => {
        await page.getByLabel('Extract').selectOption('model');
        await press(page, 'Options');
        await press(page, 'Add a step: Click');
      },
    },
    'playground-code': {
      path: `/?url=${kettle}`,
      isOverlay: true,
      act: async (page) => {
        await press(page, 'Copy as code');
        await page.getByRole('tab', { name: 'TypeScript' }).click();
      },
    },
    'playground-crawl': {
      path: '/?mode=crawl',
      act: async (page) => {
        await scrape(page, shop.url());
        await page.getByText('completed', { exact: true }).waitFor();
      },
    },
    'playground-batch': { path: '/?mode=batch' },
    'playground-reviews': { path: '/?mode=reviews' },
    'playground-scraper': { path: '/?scraper=product', act: (page) => scrape(page, skillet) },
    'playground-flow': {
      act: async (page) => {
        const steps = [{ type: 'click', selector: '#show-orders', timeout: 500 }];
        await choose(page, 'Flow');
        await page
          .getByRole('textbox', { name: 'Flow' })
          .fill(JSON.stringify({ startUrl: shop.url('/trade'), steps }, null, 2));
        await press(page, 'Run the flow');
        await page.getByRole('tab', { name: 'Diagnostics' }).waitFor();
      },
    },
    'playground-learn': {
      path: `/?mode=learn&url=${kettle}`,
      act: async (page) => {
        await page.getByLabel('Value of name').fill('Stovetop kettle');
        await page.getByLabel('Value of price').fill('14.5');
        await press(page, 'Learn a recipe');
        await page.getByLabel('Another page').fill(board);
        await press(page, 'Try it');
        await page.getByRole('table').waitFor();
        await page.getByLabel('Scraper’s name').fill('hearth-products');
        await press(page, 'Save');
        await page.getByText('Saved as').waitFor();
      },
    },
  };
}

function catalogueOf({ goods }: Showcase['shop']) {
  const cards = goods
    .slice(0, 8)
    .map(
      ({ name, slug, price, sku }) =>
        `<li class="product"><h2><a href="/products/${slug}">${name}</a></h2><span class="price">€${price.toFixed(2)}</span> <span class="sku">${sku}</span></li>`,
    );
  return `<title>Kitchenware</title><main><h1>Kitchenware</h1><ul>${cards.join('')}</ul></main>`;
}

const GUIDE = `<title>How to season a cast iron skillet</title><nav><a href="/">Shop</a></nav><article>
  <h1>How to season a cast iron skillet</h1>
  <p>Seasoning is <strong>oil baked onto iron</strong> until it turns into a hard, slick layer. A new
  <a href="/products/cast-iron-skillet">skillet</a> needs three coats, and then gets better with every meal.</p>
  <p><img src="/skillet.jpg" alt="A skillet after three coats"></p>
  <h2>One coat, step by step</h2>
  <ol><li>Wash the pan, and dry it over a low flame.<li>Rub in a little oil, then wipe off all that you can.<li>Bake it upside down for an hour.</ol>
  <table><tr><th>Oil<th>Oven<th>Finish<tr><td>Rapeseed<td>230 °C<td>Even and tough<tr><td>Linseed<td>200 °C<td>Hard, but it can flake</table>
  <blockquote>A sticky pan had too much oil. Scrub it and start again.</blockquote></article>`;
