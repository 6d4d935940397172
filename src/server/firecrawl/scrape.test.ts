import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { firecrawlOf } from '../../../test/support/firecrawl.js';
import { type ModelCall, type StandIn, startModel } from '../../../test/support/model.js';
import { serveProxy } from '../../../test/support/proxy.js';
import { serve } from '../../../test/support/scoped.js';
import { serveApi, startTestServer, type TestServer } from '../../../test/support/server.js';
import { redirect } from '../../../test/support/site.js';

let model: StandIn;
let api: TestServer;
let app: ReturnType<typeof firecrawlOf>;

function answer({ schema, input }: ModelCall) {
  const product = {
    name: /Kettle|Toaster/.exec(input)?.[0] ?? null,
    price: Number(/Price: (\d+)/.exec(input)?.[1]) || null,
  };
  const { summary, json, tracked, names } = schema?.properties ?? {};
  if (names) return { names: product.name ? [product.name] : [] };
  if (!summary && !json && !tracked) return product;
  return {
    ...(summary ? { summary: 'It sells things that boil.' } : {}),
    ...(json ? { json: product } : {}),
    ...(tracked ? { tracked: product } : {}),
  };
}

beforeAll(async () => {
  model = await startModel([answer]);
  api = await startTestServer({ model: model.options });
  app = firecrawlOf(api, api.alice);
});
afterAll(async () => {
  await api.close();
  await model.close();
});

const product = (name: string, price: number) => `<html lang="en"><title>${name}</title>
  <meta name="description" content="For tea"><meta property="og:site_name" content="Shop">
  <h1>${name}</h1><p data-sku="k1">Price: ${price}</p><p>See <a href="/more">more</a> <img src="/k.png" alt="It"></p>`;
const schema = {
  type: 'object',
  properties: { name: { type: 'string' }, price: { type: 'number' } },
  required: ['name', 'price'],
};

describe('a scrape', () => {
  test('gives Markdown and metadata, after redirects', async () => {
    const site = await serve({ '/': redirect('/kettle'), '/kettle': product('Kettle', 20) });
    const document = await app.scrape(`127.0.0.1:${site.port}`);
    expect(Object.keys(document)).toEqual(['markdown', 'metadata']);
    expect(document.markdown).toContain('Price: 20');
    expect(document.metadata).toMatchObject({
      title: 'Kettle',
      description: 'For tea',
      language: 'en',
      ogSiteName: 'Shop',
      statusCode: 200,
      sourceURL: `127.0.0.1:${site.port}`,
      url: site.url('/kettle'),
    });
  });

  test('gives the formats asked for, and no others', async () => {
    const site = await serve({ '/': product('Kettle', 20) });
    const selectors = [
      { selector: 'a', attribute: 'href' },
      { selector: 'p', attribute: 'sku' },
    ];
    const { metadata, ...document } = await app.scrape(site.url(), {
      formats: ['html', 'links', { type: 'images' }, { type: 'attributes', selectors }],
      headers: { 'X-Token': 'abc' },
      excludeTags: ['h1'],
    });
    expect(document).toEqual({
      html: expect.not.stringContaining('<h1'),
      links: [site.url('/more')],
      images: [site.url('/k.png')],
      attributes: [
        { ...selectors[0], values: ['/more'] },
        { ...selectors[1], values: ['k1'] },
      ],
    });
    expect(site.requests[0]?.headers['x-token']).toBe('abc');
    expect((await app.scrape(site.url(), { formats: ['rawHtml'] })).rawHtml).toBe(product('Kettle', 20));
  });

  test('asks a model once for json and a summary, also with references in the schema', async () => {
    const site = await serve({ '/': product('Kettle', 20) });
    const kettle = { name: 'Kettle', price: 20 };
    expect((await app.scrape(site.url(), { formats: [{ type: 'json', schema }] })).json).toEqual(kettle);
    const referring = {
      ...schema,
      properties: { ...schema.properties, price: { $ref: '#/definitions/price' } },
      definitions: { price: { type: 'number' } },
    };
    const before = model.calls.length;
    const { metadata, ...both } = await app.scrape(site.url(), {
      formats: ['summary', { type: 'json', schema: referring }],
    });
    expect(both).toEqual({ json: kettle, summary: 'It sells things that boil.' });
    expect(model.calls.length).toBe(before + 1);
    const prompted = await app.scrape(site.url(), {
      formats: ['summary', { type: 'json', prompt: 'The product' }],
    });
    expect(prompted.json).toEqual(kettle);
  });

  test('tracks changes for each client and tag', async () => {
    const site = await serve({ '/': product('Kettle', 20) });
    const track = async (client = app, tag?: string) =>
      (
        await client.scrape(site.url(), {
          formats: [{ type: 'changeTracking', modes: ['git-diff', 'json'], schema, tag }],
        })
      ).changeTracking;
    expect(await track()).toEqual({ changeStatus: 'new', previousScrapeAt: null, visibility: 'visible' });
    expect(await track()).toMatchObject({ changeStatus: 'same', previousScrapeAt: expect.any(String) });
    site.routes['/'] = product('Kettle', 25);
    const changed = await track();
    expect(changed).toMatchObject({
      changeStatus: 'changed',
      diff: { text: expect.stringContaining('-Price: 20\n+Price: 25') },
    });
    expect(changed?.json).toEqual({ price: { previous: 20, current: 25 } });
    expect(await track(app, 'weekly')).toMatchObject({ changeStatus: 'new' });
    expect(await track(firecrawlOf(api, api.bob))).toMatchObject({ changeStatus: 'new' });
    delete site.routes['/'];
    expect(await track()).toMatchObject({ changeStatus: 'removed' });
  });

  test('takes a page from the cache only within maxAge', async () => {
    const site = await serve({ '/': product('Kettle', 20) });
    await app.scrape(site.url());
    expect((await app.scrape(site.url(), { maxAge: 600_000 })).metadata?.cacheState).toBe('hit');
    expect((await app.scrape(site.url())).metadata?.cacheState).toBe('miss');
    expect(site.hits('/')).toBe(2);
  });

  test("keeps a profile's cookies between scrapes", async () => {
    const site = await serve({ '/': { headers: { 'set-cookie': 'cart=7' }, body: product('Kettle', 20) } });
    for (const name of ['ada', 'ada', 'other']) await app.scrape(site.url(), { profile: { name } });
    expect(site.requests.map(({ headers }) => headers.cookie)).toEqual([undefined, 'cart=7', undefined]);
  });

  test('carries out every action', async () => {
    const site = await serve({
      '/': `<input id="q" onkeydown="if (event.key === 'Enter') out.textContent = 'Sought ' + this.value"><p id="out"></p>
        <button onclick="this.textContent = 'Opened'">Shut</button><button onclick="this.textContent = 'Opened'">Shut</button>
        <div style="height: 5000px"></div>`,
    });
    const { markdown, screenshot, actions, warning } = await app.scrape(site.url(), {
      formats: ['markdown', { type: 'screenshot', viewport: { width: 400, height: 300 } }],
      onlyMainContent: false,
      waitFor: 10,
      actions: [
        { type: 'wait', selector: '#q' },
        { type: 'scrape' },
        { type: 'click', selector: '#q' },
        { type: 'write', text: 'tea {{x}}' },
        { type: 'press', key: 'Enter' },
        { type: 'click', selector: 'button', ...{ all: true } },
        { type: 'scroll', direction: 'down' },
        {
          type: 'executeJavascript',
          script: '[scrollY, [...document.querySelectorAll("button")].map((one) => one.textContent)]',
        },
        { type: 'executeJavascript', script: '"{{y}}"' },
        { type: 'screenshot', quality: 50 },
        { type: 'pdf', format: 'A5' },
      ],
    });
    expect(markdown).toContain('Sought tea {{x}}');
    expect(warning).toBeUndefined();
    expect(
      Buffer.from(String(screenshot).replace('data:image/png;base64,', ''), 'base64').readUInt32BE(16),
    ).toBe(400);
    expect(actions).toEqual({
      scrapes: [{ url: site.url(), html: expect.stringContaining('<p id="out"></p>') }],
      javascriptReturns: [
        { type: 'object', value: [300, ['Opened', 'Opened']] },
        { type: 'string', value: '{{y}}' },
      ],
      screenshots: [expect.stringMatching(/^data:image\/jpeg;base64,/)],
      pdfs: [expect.stringMatching(/^data:application\/pdf;base64,/)],
    });
    const failing = app.scrape(site.url(), { actions: [{ type: 'executeJavascript', script: 'missing()' }] });
    await expect(failing).rejects.toMatchObject({ status: 422, code: 'SCRAPE_ACTION_ERROR' });
  });

  test('appears as the device and language asked for, and warns that there is no proxy', async () => {
    const site = await serve({ '/': product('Kettle', 20) });
    const { warning } = await app.scrape(site.url(), {
      mobile: true,
      location: { country: 'at' },
      blockAds: true,
    });
    expect(site.requests[0]?.headers).toMatchObject({
      'accept-language': 'de-AT',
      'user-agent': expect.stringContaining('Mobile'),
    });
    expect(warning).toMatch(/no pool of proxies.*blockAds has no effect/);
  });

  test("goes through the pool's proxy in the country asked for", async () => {
    const site = await serve({ '/': product('Kettle', 20) });
    const proxies = await Promise.all(
      ['US', 'DE'].map(async (country) => ({ country, server: await serveProxy() })),
    );
    const list = proxies.map(({ country, server }) => ({
      ip: '127.0.0.1',
      port: server.port,
      protocol: 'http',
      country,
    }));
    const pooled = await serveApi({ proxies: { sources: [{ type: 'list', proxies: list }] } });
    const { markdown, warning } = await firecrawlOf(pooled, pooled.alice).scrape(site.url(), {
      proxy: 'stealth',
      location: { country: 'DE' },
    });
    expect([markdown, warning]).toEqual([expect.stringContaining('Price: 20'), undefined]);
    expect(proxies.map(({ server }) => server.seen.length)).toEqual([0, 1]);
    expect(site.requests[0]?.headers['user-agent']).not.toMatch(/gannet/i);
  });

  test("gives a site's error page as a document, and other failures as errors", async () => {
    const site = await serve({ '/slow': () => undefined });
    const elsewhere = await serve({ '/': 'Private' }, '127.0.0.2');
    expect(await app.scrape(site.url('/gone'))).toMatchObject({
      markdown: '',
      warning: expect.stringContaining('404'),
      metadata: { statusCode: 404, error: expect.any(String) },
    });
    await expect(app.scrape(site.url('/slow'), { timeout: 200 })).rejects.toMatchObject({
      status: 408,
      code: 'SCRAPE_TIMEOUT',
    });
    await expect(app.scrape(elsewhere.url())).rejects.toMatchObject({ status: 422, code: 'ADDRESS_REFUSED' });
    expect(elsewhere.requests).toEqual([]);
    await expect(firecrawlOf(api, { key: 'fc-wrong' }).scrape(site.url())).rejects.toMatchObject({
      status: 401,
    });
  });

  test.each([
    [{ redactPII: true }, 'redactPII: Gannet does not support this'],
    [{ lockdown: true }, 'lockdown'],
    [{ formats: ['branding'] }, 'unknown value "branding"'],
    [{ formats: ['json'] }, 'give a schema or a prompt'],
    [{ onlyMainContnt: true }, 'onlyMainContent'],
    [{ actions: [{ type: 'wait' }] }, 'actions[0]'],
  ])('refuses %j, and fetches nothing', async (options, message) => {
    const site = await serve({});
    const { status, body } = await api.alice.post('/v2/scrape', { url: site.url(), ...options });
    expect([status, site.requests]).toEqual([400, []]);
    expect(body).toMatchObject({
      success: false,
      code: 'BAD_REQUEST',
      error: expect.stringContaining(message),
    });
  });

  test('says which routes there are', async () => {
    await expect(app.search('kettle')).rejects.toMatchObject({
      status: 404,
      message: expect.stringContaining('Gannet has scrape'),
    });
  });
});

describe('an extract', () => {
  const names = {
    type: 'object',
    properties: { names: { type: 'array', items: { type: 'string' } } },
    required: ['names'],
  };
  const shop = {
    '/shop/': '<a href="/shop/1">One</a> <a href="/shop/2">Two</a> <a href="/about">About</a>',
    '/shop/1': product('Kettle', 20),
    '/shop/2': product('Toaster', 30),
  };
  const finished = async (request: Parameters<typeof app.startExtract>[0]) => {
    const { id = '' } = await app.startExtract(request);
    await api.gannet.jobsOf({ client: 'alice' }).wait(id);
    return app.getExtractStatus(id);
  };

  test('merges its pages, names their sources, and warns of one that failed', async () => {
    const site = await serve(shop);
    const urls = ['/shop/1', '/shop/2', '/gone'].map(site.url);
    expect(await finished({ urls, schema: names, showSources: true })).toMatchObject({
      status: 'completed',
      data: { names: ['Kettle', 'Toaster'] },
      sources: { names: urls.slice(0, 2) },
      warning: expect.stringContaining('/gone failed'),
    });
    expect(await finished({ urls: urls.slice(2), prompt: 'The product' })).toMatchObject({
      success: false,
      status: 'failed',
    });
  });

  test('reads the pages below a wildcard', async () => {
    const site = await serve(shop);
    const { data } = await app.extract({ urls: [site.url('/shop/*')], schema: names, pollInterval: 1 });
    expect([data, site.hits('/about')]).toEqual([{ names: ['Kettle', 'Toaster'] }, 0]);
  });
});
