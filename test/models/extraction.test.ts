import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, describe, expect, expectTypeOf, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { convert, Gannet, type ModelOptions, type ScrapeOptions } from '../../src/index.js';
import { cli } from '../support/cli.js';
import { range } from '../support/crawl.js';
import {
  type Answer,
  COST_USD,
  cutOff,
  failure,
  type ModelCall,
  refusal,
  type StandInOptions,
  silence,
} from '../support/model.js';
import { serve, serveModel, tempDir, tempFile } from '../support/scoped.js';

const LONG_URL = `https://cdn.test/manuals/${'a1b2'.repeat(30)}.pdf?a=1&b=(2)`;
const lamp = (
  name = 'Desk Lamp',
  price = '1.299,50',
) => `<html lang="de"><title>Shop</title><main><h1>${name}</h1>
  <p class="price">${price} €</p><p>Since 3 March 2021</p><a href="${LONG_URL}">Manual</a>
  <p hidden>Secret orders</p></main><footer>Call 555 0199</footer>`;
const schema = {
  type: 'object',
  required: ['name', 'price', 'sku'],
  properties: {
    name: { type: 'string' },
    price: { type: 'number' },
    sku: { type: 'string' },
    since: { type: 'string' },
  },
};
const LAMP = { name: 'Desk Lamp', price: 1299.5, sku: null, since: '2021-03-03' };

async function setUp(
  script: Answer[],
  html = lamp(),
  standIn?: StandInOptions,
  options?: Partial<ModelOptions>,
) {
  const [site, model] = await Promise.all([serve({ '*': html }), serveModel(script, standIn)]);
  const gannet = new Gannet({ model: { ...model.options, ...options }, dataDir: tempDir() });
  onTestFinished(() => gannet.close());
  const scrape = (extract: ScrapeOptions['extract'], more?: ScrapeOptions) =>
    gannet.scrape(site.url(), { extract, ...more });
  return { site, gannet, scrape, calls: model.calls };
}

afterEach(() => vi.unstubAllEnvs());

describe('extraction by a model', () => {
  it('fills in the schema, and finds each value on the page in its own form', async () => {
    const { scrape, calls } = await setUp([
      { name: 'Desk Lamp', price: 1299.5, since: '2021-03-03', extra: 1 },
    ]);
    const page = await scrape({ schema, prompt: 'Prices in euros' });
    expect(page).toMatchObject({ status: 'ok', warnings: [], usage: { costUsd: COST_USD } });
    expect(page.data).toEqual(LAMP);
    expect(page.evidence).toMatchObject({
      '/price': { found: true, source: 'model', quote: '1.299,50' },
      '/since': { found: true, quote: '3 March 2021' },
      '/sku': { found: false },
    });
    expect(calls[0]?.instructions).toContain('Prices in euros');
    expect(calls[0]?.instructions).not.toContain('Desk Lamp');
    expect(calls[0]?.input).toContain('555 0199');
    expect(calls[0]?.input).not.toContain('Secret orders');
  });

  it('flags an invented value, or turns it to null', async () => {
    const { scrape } = await setUp([{ ...LAMP, sku: 'ZZ-9', since: '1999-01-01' }]);
    const flagged = await scrape({ schema });
    expect(flagged).toMatchObject({ data: { sku: 'ZZ-9' }, evidence: { '/sku': { found: false } } });
    expect(flagged.warnings).toEqual([{ code: 'value_not_found', message: expect.stringContaining('/sku') }]);
    expect((await scrape({ schema, onlyFound: true })).data).toEqual({
      name: 'Desk Lamp',
      price: 1299.5,
      sku: null,
    });
  });

  it('takes a zod schema, and types the result', async () => {
    const { gannet, site } = await setUp([LAMP]);
    const { data } = await gannet.scrape(site.url(), {
      extract: { schema: z.object({ name: z.string(), tags: z.array(z.string()).optional() }) },
    });
    expectTypeOf(data).toEqualTypeOf<{ name: string | null; tags?: string[] } | undefined>();
    expect(data).toEqual({ name: 'Desk Lamp' });
  });

  it('shows the model a short URL for a long one, and gives the long one back', async () => {
    const { scrape, calls } = await setUp([
      ({ input }: ModelCall) => ({ manual: /Manual\]\((.*?)\)/.exec(input)?.[1] }),
    ]);
    const page = await scrape({ prompt: 'The manual' });
    expect(calls[0]?.input).not.toContain('a1b2');
    expect(page).toMatchObject({ data: { manual: LONG_URL }, evidence: { '/manual': { found: true } } });
  });

  it('tells nothing there from a failure, which keeps the Markdown and the cost', async () => {
    const { scrape } = await setUp([{}, refusal()]);
    expect(await scrape({ schema })).toMatchObject({
      status: 'ok',
      data: { name: null, price: null, sku: null },
    });
    const failed = await scrape({ schema });
    expect(failed).toMatchObject({
      status: 'failed',
      error: { code: 'extraction_failed' },
      usage: { costUsd: COST_USD },
    });
    expect(failed.markdown).toContain('Desk Lamp');
  });

  it.each([
    [silence(), { code: 'extraction_failed', retryable: true }],
    [failure(401, 'Bad key'), { code: 'model_unavailable', retryable: false }],
  ])('reports an endpoint that fails', async (answer, error) => {
    const { scrape } = await setUp([answer]);
    expect(await scrape({ schema }, { timeoutMs: 1500 })).toMatchObject({
      error,
      markdown: expect.any(String),
    });
  });

  it('gives the fetch and the model one deadline, in the library and as a job', async () => {
    const { site, gannet, scrape } = await setUp([() => sleep(2000, LAMP)]);
    site.routes['*'] = () => sleep(1500, lamp());
    const options = { extract: { schema }, timeoutMs: 3000 };
    const pages = await Promise.all([
      scrape(options.extract, options),
      gannet.jobs
        .start('scrape', { url: site.url(), ...options })
        [Symbol.asyncIterator]()
        .next()
        .then(({ value }) => value),
    ]);
    for (const page of pages) expect(page.error?.message).toContain('Timed out after 3000 ms');
  });

  it('refuses a bad schema, a forbidden model or the lack of one before any fetch', async () => {
    const { scrape, site } = await setUp([LAMP]);
    await expect(scrape({ schema: { properties: { a: { type: 'strng' } } } })).rejects.toThrow(
      /extract.schema.properties.a.type: .*Did you mean "string"/,
    );
    await expect(scrape({ schema, model: 'dearest' })).rejects.toThrow(/not allowed/);
    vi.stubEnv('GANNET_LLM_URL', '').stubEnv('OPENROUTER_API_KEY', '');
    const page = await new Gannet().scrape(site.url(), { extract: { schema } });
    expect(page.error).toMatchObject({
      code: 'model_unavailable',
      message: expect.stringContaining('GANNET_LLM_URL'),
    });
    expect(site.requests).toEqual([]);
  });

  it('reads a saved page', async () => {
    const { options } = await serveModel([LAMP]);
    expect(await convert(lamp(), { extract: { schema }, model: options })).toMatchObject({
      data: LAMP,
      usage: {},
    });
  });
});

describe('a long page', () => {
  const items = range(150).map((n) => ({ name: `Part number ${n}`, price: 5 }));
  const html = `<h1>Catalogue</h1><table><tr><th>Name<th>Price${items.map(({ name }) => `<tr><td>${name}<td>$5`).join('')}</table>`;
  const list = z.object({
    title: z.string(),
    items: z.array(z.object({ name: z.string(), price: z.number() })).min(100),
  });
  const read = ({ input }: ModelCall) => ({
    title: input.includes('# Catalogue') ? 'Catalogue' : null,
    // Without the table's head, a model could not tell the columns.
    items: input.includes('| Name') ? items.filter(({ name }) => input.includes(`${name} |`)) : [],
  });

  it.each([
    ['its context is small', read, {}, { contextTokens: 1200 }],
    ['the endpoint says that it is too long', read, { contextCharacters: 1500 }, {}],
    [
      'the reply is cut off',
      (call: ModelCall) => (call.input.length > 2000 ? cutOff(read(call)) : read(call)),
      {},
      {},
    ],
  ])('is split and merged when %s', async (_, answer, standIn, options) => {
    const { scrape, calls } = await setUp([answer], html, standIn, options);
    const page = await scrape({ schema: list });
    expect(page).toMatchObject({ data: { title: 'Catalogue', items }, warnings: [] });
    expect(calls.length).toBeGreaterThan(2);
    expect(page.evidence?.['/items/9/price']?.selector).toContain('tr:nth-child(11)');
  });

  it('is never cut without a warning', async () => {
    const { scrape } = await setUp(
      [{ a: null }],
      '<p>Some more words.</p>'.repeat(3000),
      {},
      { contextTokens: 1000 },
    );
    expect((await scrape({ prompt: 'Anything' })).warnings.map(({ code }) => code)).toContain(
      'page_truncated',
    );
  });
});

it('extracts and learns from the command line', async () => {
  const { env } = await serveModel([
    ({ input }: ModelCall) => ({
      name: /# (.*)/.exec(input)?.[1],
      price: Number(/(\d+) €/.exec(input)?.[1]),
    }),
  ]);
  const pages = ['Kettle', 'Tripod', 'Radio'].map((name, n) =>
    tempFile(`${n}.html`, lamp(name, `${n + 17}`)),
  );
  const [file, recipe] = [tempFile('schema.json', schema), join(tempDir(), 'recipe.json')];
  const [scraped, learned] = await Promise.all([
    cli(['scrape', pages[0], '--schema', file], { env }),
    cli(['learn', pages[0], pages[1], '--schema', file, '--out', recipe], { env }),
  ]);
  expect(JSON.parse(scraped.stdout)).toEqual({ name: 'Kettle', price: 17, sku: null });
  expect(learned).toMatchObject({ code: 0, stderr: expect.stringContaining('$0.0020') });
  const { data } = await convert(readFileSync(pages[2]), {
    extract: { recipe: JSON.parse(readFileSync(recipe, 'utf8')) },
  });
  expect(data).toEqual({ name: 'Radio', price: 19, sku: null });
});

it("evaluates the user's own model", async () => {
  const { env } = await serveModel([{ name: 'Travel Kettle', price: 39, sku: 'KT-204' }, {}]);
  const { code, stdout } = await cli(['check-model'], { env });
  expect(code).toBe(1);
  expect(stdout).toContain('/price is 39, not 24.5');
  expect(stdout).toContain('stand-in: 1 of 7 pages right; 7 calls');
});
