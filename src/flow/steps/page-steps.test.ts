import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sharedFlows } from '../../../test/support/flow.js';
import { serve, tempDir } from '../../../test/support/scoped.js';

const { run, runOn } = sharedFlows();

const text = (name, selector) => ({ type: 'extract', name, selector });
const script = (name, source) => ({ type: 'executeScript', name, script: source });

describe('goto', () => {
  test('opens relative addresses, and keeps a variable within its parameter', async () => {
    const { site, finalUrl } = await runOn(
      { '*': '<p>Hi' },
      [{ type: 'goto', value: '/find?q={{q}}', waitFor: 'networkidle' }],
      { q: 'a&b=#c' },
    );
    expect(finalUrl).toBe(site.url('/find?q=a%26b%3D%23c'));
  });

  test('answers a challenge with the credentials in the URL', async () => {
    const site = await serve({
      '/': '<p>Start',
      '/private': ({ headers }) =>
        headers.authorization === `Basic ${btoa('ada:p@ss')}`
          ? '<h1>In</h1>'
          : { status: 401, headers: { 'www-authenticate': 'Basic realm="x"' }, body: 'No' },
    });
    const url = site.url('/private').replace('//', '//ada:p%40ss@');
    const result = await run({ startUrl: site.url(), steps: [{ type: 'goto', url }, text('title', 'h1')] });
    expect(result).toMatchObject({ data: { title: 'In' }, finalUrl: site.url('/private') });
  });

  test('fails on an error page, and on anything but a web address', async () => {
    expect((await runOn('<p>Hi', [{ type: 'goto', url: '/gone' }])).error.code).toBe('not_found');
    const { error } = await runOn('<p>Hi', [{ type: 'goto', url: `file://${tempDir()}` }]);
    expect(error.message).toContain('not an http or https URL');
  });
});

test('waits for elements to come and go, and for a time', async () => {
  const page = `<p id="busy">Busy</p><button onclick="setTimeout(() => { busy.remove(); document.body.append(Object.assign(document.createElement('h1'), { textContent: 'Done' })) }, 200)">Go</button>`;
  const { data } = await runOn(
    page,
    [
      { type: 'click', selector: 'button' },
      { type: 'wait', selector: '#busy', state: 'hidden' },
      { type: 'waitForSelector', selector: 'h1' },
      script('before', 'Date.now()'),
      { type: 'wait', value: '{{pause}}' },
      { type: 'wait', duration: 60 },
      script('waited', 'Date.now() - {{before}}'),
    ],
    { pause: 60 },
  );
  expect(data.waited).toBeGreaterThanOrEqual(115);
});

test('waiting for a navigation that never comes fails', async () => {
  const { error } = await runOn('<button>Go</button>', [
    { type: 'click', selector: 'button' },
    { type: 'waitForNavigation', timeout: 200 },
  ]);
  expect(error.message).toContain('waiting for a navigation');
});

describe('assert', () => {
  const page = '<p id="p" class="ok big" data-n="12">Order   12 placed</p><p id="h" hidden>x</p>';
  const claim = (selector, assertionType, more = {}) => ({
    type: 'assert',
    selector,
    assertionType,
    ...more,
  });

  test('passes what is true', async () => {
    const result = await runOn(page, [
      claim('#h', 'exists'),
      claim('#p', 'isVisible'),
      claim('#h', 'isHidden'),
      claim('#none', 'isHidden'),
      claim('#p', 'containsText', { expectedValue: 'Order 12' }),
      claim('#p', 'containsText', { expectedValue: '/^order \\d+/i' }),
      claim('#p', 'hasAttribute', { attributeName: 'data-n' }),
      claim('#p', 'attributeEquals', { attributeName: 'data-n', expectedValue: 12 }),
    ]);
    expect(result).toMatchObject({ status: 'completed', stepsExecuted: 8 });
  });

  test('fails what is not, and says what it found', async () => {
    const { warnings, stepsExecuted } = await runOn(
      page,
      [
        claim('#none', 'exists'),
        claim('#h', 'isVisible'),
        claim('#p', 'isHidden'),
        claim('#p', 'hasAttribute', { attributeName: 'href' }),
        claim('#p', 'attributeEquals', { attributeName: 'class', expectedValue: 'ok' }),
      ].map((step) => ({ ...step, optional: true, timeout: 200 })),
    );
    expect(stepsExecuted).toBe(0);
    expect(warnings.at(-1).message).toContain('It has "ok big"');
  });
});

test('works in nested frames, and stays in one on request', async () => {
  const { data } = await runOn(
    {
      '/': '<h1>Top</h1><iframe id="outer" src="/outer"></iframe>',
      '/outer': '<h1>Outer</h1><iframe name="inner" src="/inner"></iframe>',
      '/inner': '<h1>Inner</h1><input>',
    },
    [
      {
        type: 'switchToFrame',
        frameId: 'outer',
        steps: [
          {
            type: 'switchToFrame',
            frameName: 'inner',
            steps: [
              { type: 'input', selector: 'input', value: 'hi' },
              script('typed', 'document.querySelector("input").value'),
              text('inner', 'h1'),
            ],
          },
        ],
      },
      text('top', 'h1'),
      { ...text('once', 'h1'), iframeSelector: '#outer' },
      { type: 'switchToFrame', selector: 'iframe', switchToDefault: false },
      text('stayed', 'h1'),
      { type: 'switchToFrame', switchToDefault: true },
      text('back', 'h1'),
    ],
  );
  expect(data).toEqual({
    typed: 'hi',
    inner: 'Inner',
    top: 'Top',
    once: 'Outer',
    stayed: 'Outer',
    back: 'Top',
  });
});

test('switches to, opens and closes tabs', async () => {
  const { data, status } = await runOn(
    {
      '/': '<h1>First</h1><a href="/second" target="_blank">Open</a>',
      '/second': '<title>Two</title><h1>Second</h1>',
      '/third': '<h1>Third</h1>',
    },
    [
      { type: 'click', selector: 'a', waitForPopup: true },
      { type: 'switchTab', action: 'switchToLast', contextKey: 'popup' },
      text('a', 'h1'),
      { type: 'switchTab', tabIndex: 0 },
      text('b', 'h1'),
      {
        type: 'assert',
        selector: 'h1',
        assertionType: 'containsText',
        expectedValue: 'Second',
        pageContextKey: 'popup',
      },
      { type: 'switchTab', action: 'new', url: '/third' },
      text('c', 'h1'),
      { type: 'switchTab', target: 'Two' },
      { type: 'switchTab', action: 'close' },
      text('d', 'h1'),
    ],
  );
  expect({ status, data }).toEqual({
    status: 'completed',
    data: { a: 'Second', b: 'First', c: 'Third', d: 'First' },
  });
});

test('goes back to the opener when a window closes itself', async () => {
  const { data, error } = await runOn(
    {
      '/': '<h1>Opener</h1><button onclick="window.open(\'/sso\')">Sign in</button>',
      '/sso': '<button onclick="window.close()">Allow</button>',
    },
    [
      { type: 'click', selector: 'button' },
      { type: 'switchTab' },
      { type: 'click', selector: 'button' },
      { type: 'switchTab', target: 0 },
      text('title', 'h1'),
    ],
  );
  expect({ data, error }).toEqual({ data: { title: 'Opener' } });
});

test('answers only the next dialog, and dismisses others', async () => {
  const click = { type: 'click', selector: 'button' };
  const { data } = await runOn(
    '<script>answers = []</script><button onclick="answers.push(prompt(\'Name?\'))">Ask</button>',
    [
      { type: 'handleDialog', action: 'accept', promptText: 'Ada', name: 'question' },
      click,
      click,
      { type: 'handleDialog', action: 'dismiss' },
      click,
      script('answers', 'answers'),
    ],
  );
  expect(data).toEqual({ question: 'Name?', answers: ['Ada', null, null] });
});

test('adds, reads and removes cookies', async () => {
  const visit = (path) => ({ type: 'goto', url: path });
  const { site, data } = await runOn({ '*': '<p>Hi' }, [
    {
      type: 'manageCookies',
      action: 'add',
      cookies: [
        { name: 'a', value: '1' },
        { name: 'b', value: '2', domain: '127.0.0.1', path: '/' },
      ],
    },
    visit('/both'),
    { type: 'manageCookies', action: 'get', name: 'a', path: '/', contextKey: 'found' },
    { type: 'manageCookies', action: 'delete', name: 'a' },
    visit('/one'),
    { type: 'manageCookies', action: 'clear' },
    visit('/none'),
  ]);
  const sent = (path) => site.requests.find((request) => request.path === path).headers.cookie;
  expect(['/both', '/one', '/none'].map(sent)).toEqual(['a=1; b=2', 'b=2', undefined]);
  expect(data.found).toMatchObject([{ name: 'a', value: '1' }]);
});

test('sets, reads and removes stored items', async () => {
  const store = (storageType, action, more) => ({ type: 'manageStorage', storageType, action, ...more });
  const { data } = await runOn(
    '<p>Hi',
    [
      store('local', 'setItem', { key: 'prefs', value: { theme: '{{theme}}' } }),
      store('local', 'setItem', { key: 'old', value: 'x' }),
      store('session', 'setItem', { key: 'code', value: '007' }),
      store('local', 'getItem', { key: 'prefs', contextKey: 'prefs' }),
      store('session', 'getItem', { key: 'code', contextKey: 'code' }),
      store('local', 'removeItem', { key: 'old' }),
      store('session', 'clear'),
      script('left', '[{ ...localStorage }, sessionStorage.length]'),
    ],
    { theme: 'dark' },
  );
  expect(data).toEqual({ prefs: { theme: 'dark' }, code: '007', left: [{ prefs: '{"theme":"dark"}' }, 0] });
});

test('runs scripts in every usual form, once, in the page, also under a content policy', async () => {
  const value = `'"\`); window.broken = true; // \${1} \\`;
  const { data } = await runOn(
    { '/': { headers: { 'content-security-policy': "script-src 'none'" }, body: '<title>T</title>' } },
    [
      script('object', '{ a: 1 }'),
      script('statements', 'window.runs = (window.runs ?? 0) + 1; window.runs'),
      script('returned', 'const a = await Promise.resolve(2); return a * 2;'),
      script('called', '() => document.title'),
      script('node', 'typeof process'),
      script('values', '[\'{{v}}\', "{{v}}", `{{v}}`, {{v}}, {{list}}, window.broken]'),
    ],
    { v: value, list: [1] },
  );
  expect(data).toEqual({
    object: { a: 1 },
    statements: 1,
    returned: 4,
    called: 'T',
    node: 'undefined',
    values: [value, value, value, value, [1], null],
  });
});

test('a script that throws or never ends fails its step', async () => {
  const { warnings, error } = await runOn('<p>Hi', [
    { ...script('a', 'missing.call()'), optional: true },
    { ...script('b', 'new Promise(() => {})'), timeout: 100 },
  ]);
  expect(warnings[0].message).toContain('missing is not defined');
  expect(error.message).toContain('Timed out after 100 ms running the script');
});

test('keeps screenshots and downloads, under names that stay in the folder', async () => {
  const outputDir = tempDir();
  const pages = {
    '/': '<a href="/file" style="display: block; width: 50px; height: 20px">Get</a>',
    '/file': { headers: { 'content-disposition': 'attachment; filename="../../report.csv"' }, body: 'a,b' },
  };
  const steps = [
    { type: 'screenshot', name: 'link', selector: 'a' },
    { type: 'download', selector: 'a', name: 'report' },
    { type: 'click', selector: 'a' },
    { type: 'download', path: join(outputDir, 'named.csv') },
  ];
  const { data, artifacts } = await runOn(pages, steps, {}, { outputDir });
  expect(readFileSync(join(outputDir, 'link.png')).readUInt32BE(16)).toBe(50);
  expect(data.report.path).toBe(join(outputDir, data.report.name));
  expect(artifacts.slice(1).map(({ path }) => readFileSync(path, 'utf8'))).toEqual(['a,b', 'a,b']);

  const inMemory = await runOn(pages, [{ type: 'download', url: '/file' }, steps[2]]);
  expect(inMemory.artifacts.map(({ base64 }) => atob(base64))).toEqual(['a,b', 'a,b']);
});
