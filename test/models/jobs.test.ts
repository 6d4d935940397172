import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { z } from 'zod';
import { type BatchOptions, Gannet } from '../../src/index.js';
import { productSchema, startRedesignedSite } from '../fixtures/shops/redesigned-site.js';
import { finish, range } from '../support/crawl.js';
import {
  type Answer,
  COST_USD,
  failure,
  type ModelCall,
  refusal,
  responds,
  startModel,
} from '../support/model.js';
import { serve } from '../support/scoped.js';
import { json } from '../support/site.js';

const schema = z.object({ name: z.string(), price: z.number(), isbn: z.string() });
const valuesOf = (n: number) => ({
  name: `Lamp ${'ABCDEFGHIJ'[n % 10]}${n}`,
  price: 100 + n * 7.5,
  isbn: null,
});
const numberIn = (text: string) => Number(/\/p\/(\d+)/.exec(text)?.[1]);
const truth = ({ input }: ModelCall) => valuesOf(numberIn(input));

function productPage(n: number, prices = [valuesOf(n).price, 900 + n]) {
  return `<title>Shop</title><main><h1 class="name">${valuesOf(n).name}</h1><p class="now">$${prices[0]}</p>
    <p class="other">$${prices[1]}</p><div class="about"><p>A lamp for the desk.</p></div></main>`;
}

// One engine for all, since starting its thread takes longer than any of the jobs.
const script: Answer[] = [];
const model = await startModel(script);
const dataDir = mkdtempSync(join(tmpdir(), 'gannet-test-'));
const gannet = new Gannet({ dataDir, model: model.options });

afterAll(async () => {
  await Promise.all([gannet.close(), model.close()]);
  rmSync(dataDir, { recursive: true });
});

async function setUp(answers: Answer[], pageOf = (n: number) => productPage(n)) {
  const site = await serve({
    '*': ({ path }) => (path.startsWith('/p/') ? pageOf(numberIn(path)) : { status: 404 }),
  });
  script.splice(0, Infinity, ...answers);
  model.calls.length = 0;
  const batch = (count: number, options: BatchOptions = {}) =>
    finish(
      gannet,
      gannet.batch(
        range(count).map((n) => site.url(`/p/${n}`)),
        { extract: { schema }, delayMs: 0, ...options },
      ),
    );
  return { site, batch, calls: model.calls };
}

describe('learning once', () => {
  it('has concurrent pages wait for five answers, then replays and shows the savings', async () => {
    const { batch, calls } = await setUp([truth]);
    const { job, pages } = await batch(30, { concurrency: 16 });
    for (const page of pages) expect(page.data).toEqual(valuesOf(numberIn(page.url)));
    expect(calls).toHaveLength(5);
    expect(pages.at(-1)).toMatchObject({
      evidence: { '/price': { source: 'selector' } },
      usage: { costUsd: 0 },
    });
    expect(job.summary.model).toMatchObject({
      calls: 5,
      callsSaved: 25,
      costSavedUsd: expect.closeTo(25 * COST_USD),
    });
    expect(job.usage).toMatchObject({ outputTokens: 100, costUsd: expect.closeTo(5 * COST_USD) });
  });

  it('tells templates apart, and learns again after a redesign', async () => {
    const site = await startRedesignedSite(80);
    onTestFinished(() => site.close());
    const { calls } = await setUp([site.answer]);
    const { pages } = await finish(
      gannet,
      gannet.batch(site.urls, { extract: { schema: productSchema }, delayMs: 0 }),
    );
    expect(pages.flatMap(site.wrongFields).length).toBeLessThan(site.valueCount / 100);
    expect(calls.length).toBeLessThan(30);
  });

  it('catches by a spot check a change that leaves the markup as it was', async () => {
    const swapped = (n: number) => (n > 20 ? productPage(n, [900 + n, valuesOf(n).price]) : productPage(n));
    const { batch, calls } = await setUp([truth], swapped);
    const { pages } = await batch(60, { concurrency: 1 });
    expect(pages.slice(45).map(({ data }) => data)).toEqual(range(60).slice(45).map(valuesOf));
    expect(calls.length).toBeLessThan(12);
  });

  it('leaves a judgement with the model, and asks for nothing else', async () => {
    const { batch, calls } = await setUp([(call: ModelCall) => ({ ...truth(call), mood: 'cheerful' })]);
    const { pages } = await batch(8, { extract: { schema: schema.extend({ mood: z.string() }) } });
    for (const page of pages)
      expect(page.data).toEqual({ ...valuesOf(numberIn(page.url)), mood: 'cheerful' });
    expect(Object.keys(calls.at(-1)?.schema?.properties ?? {})).toEqual(['mood']);
  });

  it('is not misled by an invented value or held up by a failure', async () => {
    const { batch, calls } = await setUp([
      refusal(),
      (call: ModelCall) => ({ ...truth(call), name: 'Invented' }),
      truth,
    ]);
    const { job, pages } = await batch(20);
    expect(job).toMatchObject({
      status: 'completed',
      failed: 1,
      summary: { warnings: { value_not_found: 1 } },
    });
    expect(pages.find(({ error }) => error)?.markdown).toContain('Lamp');
    expect(calls).toHaveLength(6);
  });

  it('keeps its recipes through a pause', async () => {
    const { site, calls } = await setUp([truth]);
    const urls = range(30).map((n) => site.url(`/p/${n}`));
    const options = { extract: { schema }, delayMs: 0, concurrency: 1 };
    for await (const page of gannet.batch(urls, options)) if (page.url === urls[7]) break;
    const { job } = await finish(gannet, gannet.batch(urls, { ...options, resume: true }));
    expect([job.completed, calls.length]).toEqual([30, 5]);
  });
});

describe("a job's use of the model", () => {
  it('stops at its budget, and carries on with a larger one', async () => {
    const { batch, calls } = await setUp([truth]);
    const { job } = await batch(12, { learn: false, concurrency: 2, budget: { calls: 3 } });
    expect(job).toMatchObject({ status: 'failed', completed: 3, error: { code: 'budget_exceeded' } });
    const resumed = await batch(12, { learn: false, budget: { calls: 12 }, resume: true });
    expect(resumed.job).toMatchObject({ id: job.id, status: 'completed', completed: 12 });
    expect(calls).toHaveLength(12);
  });

  it('stops when the key is refused', async () => {
    const { batch, calls } = await setUp([failure(401, 'Bad key')]);
    const { job } = await batch(50, { concurrency: 2 });
    expect(job).toMatchObject({ status: 'failed', error: { code: 'model_unavailable' } });
    expect(calls.length).toBeLessThan(5);
  });

  it('has an unknown cost if nothing gives a price', async () => {
    const { batch } = await setUp([responds(json({ choices: [{ message: { content: '{}' } }] }))]);
    expect((await batch(1)).job.usage).toMatchObject({ outputTokens: 1, costUsd: null });
  });

  it('keeps the pages that a crawl asks for, and follows the links of the others', async () => {
    const answer = (call: ModelCall) =>
      call.instructions.includes('Only lamps') ? { keep: call.input.includes('# Lamp') } : truth(call);
    const hub = '<h1>All products</h1><a href="/p/1">One</a> <a href="/p/2">Two</a>';
    const { site } = await setUp([answer], (n) => (n === 0 ? hub : productPage(n)));
    const options = {
      keepPrompt: 'Only lamps',
      extract: { prompt: 'Name and price' },
      delayMs: 0,
      concurrency: 1,
    };
    const { pages, skips } = await finish(gannet, gannet.crawl(site.url('/p/0'), options));
    expect(pages.map(({ data }) => data)).toEqual([valuesOf(1), valuesOf(2)]);
    expect(skips).toEqual({ '/p/0': 'not_wanted' });
  });

  it('learns a recipe from URLs and a prompt, as the HTTP API does', async () => {
    const { site, calls } = await setUp([truth]);
    const run = gannet.jobs.start('learn', {
      urls: [site.url('/p/1'), site.url('/p/2')],
      prompt: 'Name and price',
    });
    const job = await run.finished();
    const pages = [];
    for await (const result of run) pages.push(result);
    expect(pages).toMatchObject([{ status: 'ok', report: { ok: true, matched: 4 } }]);
    expect(job.usage.costUsd).toBeCloseTo(2 * COST_USD);
    expect(calls[1]?.input).toContain('{"name":"string","price":"number"');
  });

  it('extracts a finished job again, with no fetch', async () => {
    const { site, batch, calls } = await setUp([truth]);
    const first = await batch(9, { extract: undefined });
    const { pages } = await finish(gannet, await gannet.jobs.extract(first.job.id, { extract: { schema } }));
    for (const page of pages) expect(page.data).toEqual(valuesOf(numberIn(page.url)));
    expect([pages.length, site.requests.length, calls.length]).toEqual([9, 9, 5]);
  });
});
