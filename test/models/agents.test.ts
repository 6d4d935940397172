import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { Gannet } from '../../src/index.js';
import { cli, startCli } from '../support/cli.js';
import { COST_USD, fenced, says } from '../support/model.js';
import { sharedModelEngine } from '../support/model-engine.js';
import { serveProxy } from '../support/proxy.js';
import { serve, tempDir, tempFile } from '../support/scoped.js';
import { serveApi } from '../support/server.js';
import { redirect } from '../support/site.js';

let answer = (_call): unknown => null;
const { gannet, model } = await sharedModelEngine((call) => answer(call));

describe('generate', () => {
  const drafting = (...drafts) => {
    answer = () => fenced({ steps: drafts[model.calls.length - 1] });
  };
  const shop = {
    '/': '<form method="post" action="/orders"><input name="user"><input name="pass" type="password"><button id="go">Sign in</button></form>',
    '/orders': ({ body }) =>
      `<p>You sent ${body}</p><ul><li class="order"><b>A1</b><li class="order"><b>B2</b></ul>`,
  };
  const login = {
    type: 'login',
    usernameSelector: '[name=user]',
    usernameValue: '{{user}}',
    passwordSelector: '[name=pass]',
    passwordValue: '{{password}}',
    submitSelector: '#go',
  };
  const extract = (selector) => ({
    type: 'extract',
    name: 'orders',
    selector,
    multiple: true,
    fields: { id: 'b' },
    timeout: 1000,
  });
  const variables = { user: 'ada@lovelace.example', password: 'hunter 2!' };

  test('mends a draft from its faults and from the page where it ended, never seeing a value', async () => {
    const site = await serve(shop);
    drafting([{ type: 'clik' }], [login, extract('.row')], [login, extract('.order')]);
    const stages = [];
    const result = await gannet.generate(site.url(), {
      prompt: 'List my orders',
      hints: ['Sign in first'],
      variables,
      onProgress: ({ stage }) => stages.push(stage),
    });
    expect(result).toMatchObject({
      status: 'completed',
      flow: { startUrl: site.url(), steps: [login, extract('.order')] },
      data: { orders: [{ id: 'A1' }, { id: 'B2' }] },
      attempts: [
        { stage: 'checking' },
        { fault: expect.stringContaining('came out empty') },
        { stage: 'testing' },
      ],
      usage: { costUsd: 3 * COST_USD },
    });
    expect(stages).toEqual(['discovering', 'generating', 'fixing', 'testing', 'fixing', 'testing']);
    const [first, second, third] = model.calls;
    expect(first.instructions).toMatch(/List my orders.*Sign in first.*\{\{user\}\}, \{\{password\}\}/s);
    expect(first.input).toContain('"selector":"#go"');
    expect(second.input).toContain('Did you mean "click"?');
    expect(third.input).toContain('<li class="order">');
    const [job] = await gannet.jobs.list({ type: 'generate' });
    expect(job.usage).toMatchObject({
      inputTokens: result.usage?.inputTokens,
      costUsd: expect.closeTo(3 * COST_USD),
    });
    expect(job.summary.model?.calls).toBe(3);
    expect(JSON.stringify([model.calls, result, job])).not.toMatch(/lovelace|hunter/);
  });

  test('goes by the proxy and the session that it is given, and shows the model no cookie or header', async () => {
    const [site, proxy] = await Promise.all([
      serve({
        '/': ({ headers }) => `<p class="order"><b>A1</b> ${headers.cookie} ${headers.authorization}</p>`,
      }),
      serveProxy(),
    ]);
    await gannet.sessions.put('shop', { url: site.url(), cookies: 'sid=hunter-of-cookies' });
    drafting([extract('.order')]);
    const access = {
      proxy: proxy.url,
      session: 'shop',
      headers: { authorization: 'Bearer hunter-of-headers' },
    };
    const result = await gannet.generate(site.url(), { prompt: 'List my orders', ...access });
    expect(result).toMatchObject({ status: 'completed', data: { orders: [{ id: 'A1' }] } });
    expect(proxy.seen).toHaveLength(site.requests.length);
    expect(model.calls[0].input).toContain('sid=[hidden] Bearer [hidden]');
    expect(JSON.stringify([model.calls, await gannet.jobs.list()])).not.toContain('hunter');
  });

  test('a draft can run no script, name no file, show no secret and reach no other site', async () => {
    const other = await serve({ '*': 'Elsewhere' });
    const site = await serve({ '/': `<a id="out" href="${other.url()}">Partner</a><input type="file">` });
    const check = { type: 'assert', selector: 'body', assertionType: 'exists' };
    drafting(
      [{ type: 'condition', condition: 'a', thenSteps: [{ type: 'evaluate', script: '1' }] }, check],
      [{ type: 'uploadFile', selector: 'input', filePath: tempFile('own.txt', 'x') }, check],
      [{ type: 'goto', url: other.url() }, check],
      [{ type: 'goto', url: '/{{user}}' }, check],
      [{ type: 'goto', url: '/find?q={{password}}' }, check],
      [{ type: 'click', selector: '#out' }, check],
    );
    const { error, attempts } = await gannet.generate(site.url(), {
      prompt: 'Look',
      variables,
      maxIterations: 6,
    });
    expect(attempts.map(({ fault }) => fault)).toEqual(
      [
        'no "evaluate"',
        'no "uploadFile"',
        'another site',
        'only in the path',
        'is a secret',
        'another site',
      ].map((words) => expect.stringContaining(words)),
    );
    expect(error?.message).toContain('No draft worked, of 6');
    expect(other.requests).toEqual([]);
  });

  test('a reply that is no JSON costs a draft, and after a crash nothing is submitted again', async () => {
    const site = await serve({ ...shop, '/orders': () => void child.kill('SIGKILL') });
    answer = () => (model.calls.length < 3 ? says('Gladly!') : { steps: [login, extract('.order')] });
    const data = ['--data', tempDir()];
    const flags = ['--prompt', 'Orders', '--vars', tempFile('vars.json', variables), ...data];
    const { child, ended } = startCli(['generate', site.url(), ...flags], { env: model.env });
    expect((await ended).stderr).toContain('Running draft 2');
    const next = new Gannet({ model: model.options, dataDir: data[1] });
    onTestFinished(() => next.close());
    const [job] = await next.jobs.list();
    expect(job).toMatchObject({
      status: 'failed',
      error: { code: 'interrupted' },
      usage: { costUsd: expect.closeTo(3 * COST_USD) },
    });
    expect(site.hits('/orders')).toBe(1);
  });

  test('a cancelled job submits no more, and keeps its count of the cost', async () => {
    const stopping = new AbortController();
    const site = await serve({ ...shop, '/orders': () => stopping.abort() });
    drafting([login, extract('.order')]);
    const generating = gannet.generate(site.url(), { prompt: 'Orders', variables, signal: stopping.signal });
    await expect(generating).rejects.toMatchObject({ code: 'cancelled' });
    const [job] = await gannet.jobs.list({ type: 'generate' });
    expect(job).toMatchObject({ status: 'cancelled', usage: { costUsd: COST_USD } });
    expect(site.hits('/orders')).toBe(1);
  });

  test('the command saves the flow, and with --no-test submits nothing', async () => {
    const site = await serve(shop);
    drafting([login, extract('.order')]);
    const out = join(tempDir(), 'orders.json');
    const flags = [
      '--prompt',
      'Orders',
      '--vars',
      tempFile('vars.json', variables),
      '--no-test',
      '--out',
      out,
    ];
    const { code, stderr } = await cli(['generate', site.url(), ...flags, '--data', tempDir()], {
      env: model.env,
    });
    expect([code, site.hits('/orders')]).toEqual([0, 0]);
    expect(stderr).toMatch(/discovering.*generating.*Used \d+ tokens, \$0.0010/s);
    expect(JSON.parse(readFileSync(out, 'utf8')).steps[0]).toEqual(login);
  });
});

describe('research', () => {
  const schema = {
    type: 'object',
    required: ['name', 'founded', 'phone'],
    properties: {
      name: { type: 'string' },
      founded: { type: 'integer', description: 'The year' },
      phone: { type: 'string' },
      offices: { type: 'array', items: { type: 'string' } },
    },
  };
  const link = (path, more = '') => `<a href="${path}" ${more}>${path}</a>`;
  const company = (elsewhere) => ({
    '/robots.txt': 'User-agent: *\nDisallow: /private',
    '/': `<p>Name: Acme. Office: Oslo.</p><nav>${['/about', '/away', '/private', '/gone', '/blog', elsewhere].map((path) => link(path)).join('')}${link('/ads', 'rel="nofollow"')}</nav>`,
    '/about': `<p>Name: Other. Founded: 1999. Office: OSLO. Office: Lima.</p>${link('/#top')}${link('/contact')}`,
    '/contact': '<p>Phone: 555 0100.</p>',
    '/away': redirect(elsewhere),
  });
  /** Reads "Field: value." from a page, and follows every link but the blog's. */
  const reading = ({ input, schema: asked }) => {
    if (asked?.properties?.links) {
      const lines = input.split('\n').filter((line) => !line.includes('/blog'));
      return { links: lines.map((line) => Number(/\d+/.exec(line))) };
    }
    const all = (field) =>
      [...input.matchAll(new RegExp(`${field}: ([^.]+)`, 'g'))].map(([, value]) => value);
    const [name = null, founded = null, phone = null] = ['Name', 'Founded', 'Phone'].map(
      (field) => all(field)[0],
    );
    return { name, founded, phone, offices: all('Office') };
  };
  beforeEach(() => {
    answer = reading;
  });

  test('fills the schema from the links that it may follow, and gives each source', async () => {
    const other = await serve({ '*': 'Phone: 666.' });
    const site = await serve(company(other.url()));
    const result = await gannet.research(site.url(), { schema, delayMs: 0 });
    expect(result).toMatchObject({ status: 'completed', stoppedBy: 'filled', missing: [] });
    expect(result.data).toEqual({
      name: 'Acme',
      founded: 1999,
      phone: '555 0100',
      offices: ['Oslo', 'Lima'],
    });
    expect(result.evidence).toMatchObject({
      '/name': { url: site.url(), found: true },
      '/founded': { url: site.url('/about'), found: true },
      '/phone': { url: site.url('/contact') },
      '/offices/1': { url: site.url('/about') },
    });
    expect(result.pages.map((page) => (page.status === 'ok' ? page.added : page.error.code))).toEqual([
      2,
      2,
      'out_of_scope',
      'not_found',
      1,
    ]);
    expect(result.usage?.costUsd).toBeCloseTo(model.calls.length * COST_USD);
    const choices = model.calls.filter((call) => call.schema?.properties?.links);
    expect(choices[0].instructions).toContain('founded (The year)');
    expect(choices[1].instructions).not.toContain('founded');
    expect(choices.map(({ input }) => input).join()).not.toMatch(new RegExp(`private|ads|${other.port}`));
    expect([other.requests, site.hits('/private'), site.hits('/')]).toEqual([[], 0, 1]);
  });

  test('stops at its budget or its pages, with what it has', async () => {
    const site = await serve(company('/blog'));
    const partial = {
      status: 'completed',
      data: { name: 'Acme', founded: null },
      missing: ['/founded', '/phone'],
    };
    expect(await gannet.research(site.url(), { schema, maxPages: 1 })).toMatchObject({
      ...partial,
      stoppedBy: 'max_pages',
    });
    expect(
      await gannet.research(site.url(), { schema, budget: { costUsd: COST_USD }, delayMs: 0 }),
    ).toMatchObject({
      ...partial,
      stoppedBy: 'budget',
      warnings: [{ code: 'budget_exceeded' }],
    });
    expect(model.calls).toHaveLength(2);
  });

  test('fails if no page can be read, and refuses a bad schema before any request', async () => {
    const site = await serve({});
    await expect(gannet.research(site.url(), { schema: { type: 'thing' } })).rejects.toMatchObject({
      code: 'invalid_request',
    });
    expect(site.requests).toEqual([]);
    expect(await gannet.research(site.url(), { schema })).toMatchObject({
      status: 'failed',
      error: { code: 'not_found' },
      data: { name: null },
    });
  });

  test('the command prints the result, and says what to set where there is no model', async () => {
    const site = await serve(company('/blog'));
    const args = [
      'research',
      site.url('/about'),
      site.url('/contact'),
      '--schema',
      tempFile('schema.json', schema),
      '--max-pages',
      '2',
      '--data',
      tempDir(),
    ];
    const [done, refused] = [await cli(args, { env: model.env }), await cli(args)];
    expect(JSON.parse(done.stdout).data).toMatchObject({ founded: 1999, phone: '555 0100' });
    expect(refused).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/model_unavailable.*GANNET_LLM_URL/s),
    });
  });

  test('a server does both for its clients, and counts the cost', async () => {
    const site = await serve(company('/blog'));
    const { alice } = await serveApi({ model: model.options });
    expect((await alice.client.research(site.url('/contact'), { schema })).data).toMatchObject({
      phone: '555 0100',
    });
    answer = () => ({ steps: [{ type: 'extract', name: 'text', selector: 'p' }] });
    expect((await alice.client.generate(site.url('/contact'), { prompt: 'The text' })).data).toEqual({
      text: 'Phone: 555 0100.',
    });
    const { data: jobs } = (await alice.get('/v1/jobs')).body;
    expect(jobs.map(({ usage, summary }) => [usage.costUsd, summary.activity.stage])).toEqual([
      [COST_USD, 'completed'],
      [COST_USD, 'completed'],
    ]);
  });
});
