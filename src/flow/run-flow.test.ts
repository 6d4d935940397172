import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sharedFlows } from '../../test/support/flow.js';
import { serve, tempDir, tempFile } from '../../test/support/scoped.js';
import { json } from '../../test/support/site.js';

const { run, runOn } = sharedFlows();

const click = (selector, more) => ({ type: 'click', selector, ...more });

describe('control', () => {
  test('a condition and a jump make a loop', async () => {
    const { data, stepsExecuted } = await runOn('<button onclick="this.className += `x`">Go</button>', [
      click('button'),
      {
        type: 'condition',
        condition: '.xxx',
        thenSteps: [{ type: 'extract', selector: 'button', attribute: 'class' }],
        elseSteps: [{ type: 'gotoStep', step: 1 }],
      },
    ]);
    expect({ data, stepsExecuted }).toEqual({ data: { extractedData: 'xxx' }, stepsExecuted: 9 });
  });

  test('an endless loop ends at the step limit, even if its steps are optional', async () => {
    const { error } = await runOn(
      '<p>Hi',
      [{ type: 'gotoStep', step: 1, optional: true }],
      {},
      { maxSteps: 50 },
    );
    expect(error.message).toContain('limit of 50 steps');
  });

  test('a step is tried again, and then skipped if it is optional', async () => {
    let visits = 0;
    const retry = { maxAttempts: 3, baseDelayMs: 1 };
    const { status, site, warnings } = await runOn(
      { '/': '<p>Hi', '/flaky': () => (++visits < 3 ? { status: 503, body: 'Later' } : '<p>Up') },
      [
        { type: 'goto', url: '/flaky', retry },
        { type: 'goto', url: '/gone', retry, optional: true },
      ],
    );
    expect([status, site.hits('/flaky'), site.hits('/gone')]).toEqual(['completed', 3, 3]);
    expect(warnings.at(-1).code).toBe('step_skipped');
  });

  test("the run's time-out keeps the data so far, and names what was awaited", async () => {
    const steps = [
      { type: 'extract', selector: 'p' },
      { type: 'wait', value: '#never', optional: true, timeout: 60_000 },
    ];
    await runOn('<p>Warm', []);
    const { error, data, diagnostics } = await runOn('<p>Hi', steps, {}, { timeoutMs: 4000 });
    expect(error).toMatchObject({
      code: 'timeout',
      message: expect.stringMatching(/steps\[1\].*4000 ms.*#never/),
    });
    expect([data, diagnostics.screenshot.name]).toEqual([{ extractedData: 'Hi' }, 'failure.png']);
  });

  test('an optional step leaves time for the steps after it', async () => {
    const { data } = await runOn(
      '<p>Hi',
      [click('#banner', { optional: true }), { type: 'extract', selector: 'p' }],
      {},
      { timeoutMs: 9000 },
    );
    expect(data).toEqual({ extractedData: 'Hi' });
  });

  test('reports each step before and after it, and stops when cancelled', async () => {
    const events = [];
    const stopping = new AbortController();
    const onStep = ({ path, status, acts }) => {
      events.push(`${path} ${status}${acts ? '!' : ''}`);
      if (path === 'steps[1]') stopping.abort();
    };
    const { error } = await runOn(
      '<p>Hi',
      [click('p'), { type: 'wait', value: 60_000 }],
      {},
      { onStep, signal: stopping.signal },
    );
    expect(error.code).toBe('cancelled');
    expect(events.slice(0, 5)).toEqual([
      'startUrl started',
      'startUrl completed',
      'steps[0] started!',
      'steps[0] completed!',
      'steps[1] started',
    ]);
  });

  test('what the last step sends arrives before the tab closes', async () => {
    const page =
      '<button onclick="fetch(`/token`).then(() => fetch(`/save`, { method: `POST` }))">Save</button>';
    const { site } = await runOn({ '/': page, '*': json({}) }, [click('button')]);
    expect(site.hits('/save')).toBe(1);
  });

  test("applies the file's options", async () => {
    const site = await serve({ '/': '<p>Plain</p><script>document.body.textContent = "Scripted"</script>' });
    const options = { javascript: false, userAgent: 'Tester/1', waitForSelector: 'p' };
    const { data } = await run(
      { startUrl: '{{origin}}/', options, steps: [{ type: 'scroll' }, { type: 'extract', selector: 'p' }] },
      { origin: site.origin },
    );
    expect([data.extractedData, site.requests[0].headers['user-agent']]).toEqual(['Plain', 'Tester/1']);
  });

  test('values in selectors stay data', async () => {
    const value = `O'Neil "1" >> a, \\ ]`;
    const attribute = value.replaceAll('"', '&quot;');
    const selectors = [
      '[title="{{v}}"]',
      "[title='{{v}}']",
      '[title={{v}}]',
      'p:has-text("{{v}}")',
      'text={{v}}',
      'text="{{v}}"',
      "//p[@title='{{v}}']",
      '#{{n}}',
      'p:nth-child({{n}})',
      '{{whole}}',
    ];
    const { data } = await runOn(
      `<p>Other</p><p id="2" lang="hit" title="${attribute}">${value}</p>`,
      selectors.map((selector, index) => ({
        type: 'extract',
        name: `s${index}`,
        selector,
        attribute: 'lang',
      })),
      { v: value, n: 2, whole: 'p[lang]' },
    );
    expect(Object.values(data)).toEqual(selectors.map(() => 'hit'));
  });
});

describe('a failure', () => {
  const PASSWORD = 'hunter 2&"x"!';
  const pages = {
    '/': `<title>Sign in</title><form action="/next"><label>Email <input name="email"></label><input name="code" type="password"><button id="go">Go</button></form>`,
    '/next': `<h1>Quote</h1><label>Postcode <input name="zip"></label><button id="submit-quote">Get quote</button><p id="echo"></p>
      <iframe srcdoc="<b id=framed>x</b>"></iframe><p id="shy" hidden>x</p>
      <script>const code = new URLSearchParams(location.search).get('code'); echo.textContent = code;
      console.error('Bad code ' + code); fetch('/api/rates?c=' + encodeURIComponent(code)); fetch('/api/ok')</script>`,
    '/api/rates': json({}, 500),
    '/api/ok': json({}),
  };
  const signIn = [
    { type: 'input', selector: '[name=code]', value: '{{code}}' },
    click('#go'),
    { type: 'extract', name: 'echo', selector: '#echo' },
  ];

  test('says all that is needed to mend it, and no password', async () => {
    const outputDir = tempDir();
    const log = [];
    const note = (...entry) => log.push(entry);
    const logger = { debug: note, info: note, warn: note, error: note };
    const failing = {
      type: 'condition',
      condition: 'h1',
      thenSteps: [click('button#submit-qoute', { name: 'Ask', timeout: 300 })],
    };
    const { site, ...result } = await runOn(
      pages,
      [...signIn, failing],
      { code: PASSWORD },
      { debug: 'all', outputDir, logger, onStep: note },
    );

    expect(result.diagnostics).toMatchObject({
      step: { path: 'steps[3].thenSteps[0]', type: 'click', name: 'Ask' },
      awaited: 'waiting for "button#submit-qoute" to be visible',
      url: site.url('/next?email=&code=[hidden]'),
      closestSelectors: ['button#submit-quote'],
      buttons: [{ label: 'Get quote', selector: '#submit-quote' }],
      inputs: [{ label: 'Postcode' }],
      consoleErrors: ['error: Bad code [hidden]'],
      failedRequests: [{ url: site.url('/api/rates?c=[hidden]'), status: 500 }],
      screenshot: { path: join(outputDir, 'failure.png') },
    });
    expect(result.diagnostics.apiCalls).toHaveLength(2);
    expect(result.data).toEqual({ echo: '[hidden]' });
    for (const part of [
      'steps[3].thenSteps[0] (click "Ask")',
      'button#submit-quote',
      'Postcode',
      'Bad code',
      '/api/rates',
      'failure.png',
    ])
      expect(result.error.message).toContain(part);

    const files = readdirSync(outputDir);
    expect(files).toEqual([
      '001-start.png',
      '002-steps-0-input.png',
      '003-steps-1-click.png',
      '004-steps-2-extract.png',
      'browser.log',
      'diagnostics.json',
      'failure.png',
    ]);
    const written = files
      .filter((name) => !name.endsWith('.png'))
      .map((name) => readFileSync(join(outputDir, name), 'utf8'));
    expect(JSON.stringify([result, log, written])).not.toContain('hunter');
  });

  test('hides a password that the page logged while it was typed', async () => {
    const steps = [
      { type: 'input', selector: 'input', value: 'swordfish' },
      click('#gone', { timeout: 100 }),
    ];
    const { diagnostics } = await runOn('<input type="password" oninput="console.error(this.value)">', steps);
    expect(diagnostics.consoleErrors).toEqual(['error: [hidden]', 'error: [hidden]']);
  });

  test('a screenshot does not depend on the password that the page shows', async () => {
    const page =
      '<input id="p" style="caret-color: transparent"><p id="echo"></p><script>p.oninput = () => { echo.textContent = p.value }</script>';
    const steps = [{ type: 'input', selector: '#p', value: '{{password}}' }, { type: 'screenshot' }];
    const shoot = async (password) => (await runOn(page, steps, { password })).artifacts[0].base64;
    expect(await shoot('first-secret')).toBe(await shoot('other-words'));
  });

  test.each([
    ['#framed', 'inside the frame'],
    ['#shy', 'none is visible'],
  ])('says where %s is', async (selector, hint) => {
    const { error } = await runOn({ '/': pages['/next'] }, [click(selector, { timeout: 200 })]);
    expect(error.message).toContain(hint);
  });

  test('says what covers a button', async () => {
    const { error } = await runOn(
      '<button>Go</button><div id="veil" style="position: fixed; inset: 0"></div>',
      [click('button', { timeout: 2000 })],
    );
    expect(error.message).toMatch(/id="veil".*intercepts/);
  });

  test('of the first page has its cause', async () => {
    const site = await serve({ '/': (_, response) => void response.destroy() });
    expect(await run({ startUrl: site.url(), steps: [] })).toMatchObject({
      status: 'failed',
      finalUrl: site.url(),
      error: { code: 'connection_failed' },
    });
  });
});

describe('files', () => {
  test.each([
    ['none', undefined],
    ['start', ['001-start.png', 'browser.log']],
    ['end', ['001-end.png', 'browser.log']],
  ])('debug mode %s keeps its artifacts in memory', async (debug, names) => {
    const { artifacts } = await runOn('<p>Hi', [click('p')], {}, { debug });
    expect(artifacts?.filter(({ base64 }) => base64).map(({ name }) => name)).toEqual(names);
  });

  test('debug mode copies named folders without secrets, and a trace comes with a warning', async () => {
    const logs = join(tempDir(), 'logs');
    mkdirSync(logs);
    writeFileSync(join(logs, 'host.log'), 'login with swordfish');
    const trace = join(tempDir(), 'trace.zip');
    const { artifacts, warnings } = await runOn(
      '<p>Hi',
      [],
      { password: 'swordfish' },
      { debug: 'end', debugFolders: [logs], trace },
    );
    expect(artifacts.at(-1)).toMatchObject({ name: 'logs_host.log', base64: btoa('login with [hidden]') });
    expect(warnings).toMatchObject([{ code: 'trace_holds_secrets' }]);
    expect(statSync(trace).size).toBeGreaterThan(0);
  });

  test('a run without local files refuses every path before it starts, and gives artifacts to its sink', async () => {
    const site = await serve({ '/': '<input type="file">' });
    const path = tempFile('own.txt', 'x');
    const attempt = (steps, options, fileOptions) =>
      run({ startUrl: site.url(), steps, options: fileOptions }, {}, { files: {}, ...options });
    await expect(attempt([{ type: 'uploadFile', selector: 'input', filePath: path }])).rejects.toThrow(
      'No upload is named',
    );
    await expect(attempt([{ type: 'screenshot', path }])).rejects.toThrow('steps[0].path: This run may not');
    await expect(attempt([], {}, { screenshots: true, screenshotsPath: path })).rejects.toThrow('may not');
    for (const options of [{ trace: path }, { outputDir: path }, { debugFolders: [path] }])
      await expect(attempt([], options)).rejects.toThrow('may not');
    expect(site.requests).toEqual([]);

    const { artifacts } = await attempt([{ type: 'screenshot' }], {
      files: { sink: async ({ name }) => `blob/${name}` },
    });
    expect(artifacts).toEqual([
      { kind: 'screenshot', name: 'screenshot.png', size: expect.any(Number), path: 'blob/screenshot.png' },
    ]);
  });
});
