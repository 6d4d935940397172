import { inspect } from 'node:util';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import {
  type Answer,
  COST_USD,
  completion,
  cutOff,
  failure,
  fenced,
  KEY,
  rateLimited,
  refusal,
  responds,
  type StandInOptions,
  says,
  silence,
} from '../../test/support/model.js';
import { serveModel } from '../../test/support/scoped.js';
import { json } from '../../test/support/site.js';
import { Operation } from '../core/index.js';
import { Meter, Models, type Question } from './index.js';
import { type ModelOptions, modelOptionsSchema } from './schema.js';

const schema = z.object({ name: z.string(), price: z.number().optional() });
const LAMP = { name: 'Lamp', price: 12 };

async function setUp(script: Answer[], standIn: StandInOptions = {}, options: Partial<ModelOptions> = {}) {
  const endpoint = await serveModel(script, standIn);
  const models = new Models(modelOptionsSchema.parse({ ...endpoint.options, ...options }));
  const total = new Meter();
  const ask = (question: Partial<Question> = {}, meter = total, timeoutMs = 20_000) =>
    Operation.run({ timeoutMs }, (operation) =>
      models
        .get()
        .ask({ instructions: 'Read it.', input: 'Lamp, $12', schema, ...question }, { operation, meter }),
    );
  return { ...endpoint, models, ask, meter: total };
}

afterEach(() => vi.unstubAllEnvs());

describe('a reply', () => {
  it('is asked for with a strict schema, and counted', async () => {
    const { ask, calls, meter } = await setUp([{ name: 'Lamp', price: null }]);
    expect(await ask()).toEqual({ name: 'Lamp' });
    expect(calls[0]).toMatchObject({ authorization: `Bearer ${KEY}`, input: 'Lamp, $12' });
    expect(calls[0]?.body.response_format?.json_schema?.strict).toBe(true);
    expect(meter.usage).toEqual({ inputTokens: expect.any(Number), outputTokens: 20, costUsd: COST_USD });
  });

  it.each([
    ['in a fence', fenced(LAMP)],
    [
      'after thoughts',
      says(`<think>Is it {"name": "a much longer wrong guess"}?</think>${JSON.stringify(LAMP)}`),
    ],
    ['with a trailing comma', says('{"name": "Lamp", "price": 12,}')],
    ['in parts', completion({ content: [{ type: 'text', text: JSON.stringify(LAMP) }] })],
    ['among the thoughts', completion({ content: '', reasoning_content: JSON.stringify(LAMP) })],
    ['in a tool call', completion({ tool_calls: [{ function: { arguments: JSON.stringify(LAMP) } }] })],
    ['under a key of its own', { data: LAMP }],
    ['with an invented field and a quoted number', { name: 'Lamp', price: '12', colour: 'red' }],
  ])('is read %s with no second call', async (_, answer) => {
    const { ask, calls } = await setUp([answer]);
    expect(await ask()).toEqual(LAMP);
    expect(calls).toHaveLength(1);
  });

  it('is repaired once, with its faults named', async () => {
    const { ask, calls, meter } = await setUp([{ name: 'Lamp', price: 'cheap' }, LAMP]);
    expect(await ask()).toEqual(LAMP);
    expect(calls[1]?.body.messages.at(-1)?.content).toContain('/price must be number');
    expect(meter.spent.calls).toBe(2);
  });

  it("is held to the caller's own check", async () => {
    const { ask } = await setUp([LAMP]);
    await expect(ask({ check: () => ['no such lamp'] })).rejects.toThrow(/after a repair: no such lamp/);
  });

  it.each([
    ['prose', says('I see a lamp.'), 'extraction_failed', 2],
    ['nothing', says(''), 'extraction_failed', 2],
    ['unfinished JSON', says('{"all": [{"name": "Lamp"}, {"na'), 'extraction_failed', 2],
    ['a refusal', refusal(), 'extraction_failed', 1],
    ['filtered', completion({ content: '' }, 'content_filter'), 'extraction_failed', 1],
    ['cut off', cutOff(LAMP), 'too_large', 1],
    [
      'an empty account',
      failure(429, 'You exceeded your quota.', 'insufficient_quota'),
      'model_unavailable',
      1,
    ],
    ['a long rate limit', rateLimited(3600), 'rate_limited', 1],
    ['a web page', responds({ body: '<html>Welcome</html>' }), 'model_unavailable', 1],
  ])('that is %s is a typed error', async (_, answer, code, callCount) => {
    const { ask, calls } = await setUp([answer]);
    await expect(ask()).rejects.toMatchObject({ code });
    expect(calls).toHaveLength(callCount);
  });
});

describe('the endpoint', () => {
  it('falls back to prompted JSON, and remembers to', async () => {
    const { ask, requests, calls } = await setUp([LAMP], { formats: [] });
    expect([await ask(), await ask()]).toEqual([LAMP, LAMP]);
    expect(requests).toHaveLength(4);
    expect(calls[0]?.schema?.properties).toHaveProperty('price');
  });

  it('drops the parameters that a reasoning model refuses', async () => {
    const { ask, calls } = await setUp(
      [
        failure(400, "'temperature' does not support 0"),
        failure(400, "Use 'max_completion_tokens' instead."),
        LAMP,
      ],
      {},
      { maxOutputTokens: 500 },
    );
    await ask();
    expect(Object.keys(calls[2]?.body ?? {})).toEqual([
      'model',
      'messages',
      'max_completion_tokens',
      'response_format',
    ]);
  });

  it('is asked again after a rate limit, or an error inside a 200', async () => {
    const late = responds(json({ error: { code: 502, message: 'Provider returned error' } }));
    const { ask, meter } = await setUp([rateLimited(), late, LAMP]);
    expect(await ask()).toEqual(LAMP);
    expect(meter.spent.calls).toBe(1);
  });

  it('is left at the deadline', async () => {
    const { ask, meter } = await setUp([silence()]);
    await expect(ask({}, meter, 100)).rejects.toThrow(/Timed out.*waiting for the model/);
  });

  it('never shows the key', async () => {
    const { ask, models } = await setUp([failure(401, `Incorrect API key provided: ${KEY}`)]);
    const error = await ask().catch((thrown) => thrown);
    expect(error).toMatchObject({
      code: 'model_unavailable',
      message: expect.stringContaining('GANNET_LLM_KEY'),
    });
    expect(inspect([error, models, models.get()], { depth: 9 })).not.toContain(KEY);
  });
});

describe('cost', () => {
  it("comes from the operator's prices, or else is unknown", async () => {
    const priced = await setUp(
      [LAMP],
      { costUsd: null },
      { prices: { 'stand-in': { input: 0, output: 50 } } },
    );
    const unpriced = await setUp([LAMP], { costUsd: null });
    await Promise.all([priced.ask(), unpriced.ask()]);
    expect([priced.meter.usage.costUsd, unpriced.meter.usage.costUsd]).toEqual([0.001, null]);
  });

  it.each([{ calls: 2 }, { costUsd: 2 * COST_USD }, { tokens: 200 }])(
    'stops at a budget of %o',
    async (budget) => {
      const { ask, calls } = await setUp([LAMP]);
      const meter = new Meter(budget);
      await ask({}, meter.part());
      await ask({}, meter.part());
      await expect(ask({}, meter.part())).rejects.toMatchObject({ code: 'budget_exceeded' });
      expect(calls).toHaveLength(2);
    },
  );
});

describe('settings', () => {
  it('name the remedy when there is no model', () => {
    vi.stubEnv('GANNET_LLM_URL', '').stubEnv('OPENROUTER_API_KEY', '');
    expect(() => new Models()).toThrow(/none is set. Set GANNET_LLM_URL/);
  });

  it('allow only the listed models', () => {
    vi.stubEnv('GANNET_LLM_URL', '').stubEnv('OPENROUTER_API_KEY', KEY).stubEnv('OPENROUTER_MODEL', 'small');
    vi.stubEnv('GANNET_LLM_ALLOWED_MODELS', 'medium, large');
    expect([new Models().get().name, new Models().get('large').name]).toEqual(['small', 'large']);
    expect(() => new Models().get('huge')).toThrow(/not allowed/);
  });
});
