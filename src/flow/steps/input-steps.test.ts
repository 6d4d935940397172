import { describe, expect, test } from 'vitest';
import { sharedFlows } from '../../../test/support/flow.js';
import { tempFile } from '../../../test/support/scoped.js';
import { redirect } from '../../../test/support/site.js';

const { runOn } = sharedFlows();

const send = { type: 'click', selector: '#send' };
const form = (fields, attributes = '') => ({
  '/': `<form method="post" action="/done" ${attributes}>${fields}<button id="send">Send</button></form>`,
  '/done': '<h1>Thanks</h1>',
});
const bodyOf = ({ site }) => site.requests.find(({ method }) => method === 'POST')?.body.toString();
const posted = (result) => Object.fromEntries(new URLSearchParams(bodyOf(result)));
const read = (script) => ({ type: 'evaluate', name: 'seen', script });

test('types, chooses and ticks, and the server receives it', async () => {
  const result = await runOn(
    form(`<input name="a" value="old"><input name="b" value="one"><textarea name="c"></textarea>
      <input name="n" type="number" step="any"><input name="slow"><input name="focused">
      <select name="s"><option value="de">Germany<option value="fr">France</select>
      <select name="t"><option value="1">One<option value="2">Two</select>
      <input type="checkbox" name="yes"><input type="checkbox" name="no" checked>`),
    [
      { type: 'input', selector: '[name=a]', value: '{{ who.name }}' },
      { type: 'type', selector: '[name=b]', text: ' two', clearInput: false },
      { type: 'input', selector: '[name=c]', value: 'x\ny' },
      { type: 'input', selector: '[name=n]', value: -1.5 },
      { type: 'input', selector: '[name=slow]', value: 'hé', humanInput: true },
      { type: 'press', selector: '[name=slow]', key: 'Tab' },
      { type: 'input', useFocusedElement: true, value: 'here' },
      { type: 'select', selector: '[name=s]', value: 'fr' },
      { type: 'select', selector: '[name=t]', value: 'Two' },
      { type: 'check', selector: '[name=yes]' },
      { type: 'uncheck', selector: '[name=no]' },
      send,
      { type: 'waitForNavigation' },
    ],
    { who: { name: 'O\'Brien "{{x}}"' } },
  );
  expect(result).toMatchObject({ status: 'completed', stepsExecuted: 13, data: {}, warnings: [] });
  expect(result.finalUrl).toBe(result.site.url('/done'));
  expect(posted(result)).toEqual({
    a: 'O\'Brien "{{x}}"',
    b: 'one two',
    c: 'x\r\ny',
    n: '-1.5',
    slow: 'hé',
    focused: 'here',
    s: 'fr',
    t: '2',
    yes: 'on',
  });
});

test('typing reaches key listeners, and key names move a slider', async () => {
  const { data } = await runOn(
    '<input id="q" onkeyup="window.up = this.value"><input id="r" type="range" value="0">',
    [
      { type: 'input', selector: '#q', value: 'abc' },
      { type: 'input', selector: '#r', value: '{ArrowRight}{ArrowRight}' },
      read('[up, r.value]'),
    ],
  );
  expect(data.seen).toEqual(['abc', '2']);
});

test('a value that the page changes fails, unless verification is off', async () => {
  const page = '<input id="q" oninput="this.value = this.value.toUpperCase()">';
  const step = { type: 'input', selector: '#q', value: 'abc', timeout: 2000 };
  expect((await runOn(page, [step])).error.message).toContain('holds "ABC" instead of "abc"');
  expect((await runOn(page, [{ ...step, verify: false }])).status).toBe('completed');
});

describe('login', () => {
  const login = {
    type: 'login',
    usernameSelector: '#u',
    passwordSelector: '#p',
    submitSelector: '#send',
    usernameValue: '{{user}}',
    passwordValue: '{{password}}',
  };
  const site = {
    ...form('<input id="u" name="u"><input id="p" name="p" type="password">'),
    '/done': ({ body }) => (body.toString() === 'u=ada&p=s3cret%21' ? '<h1>Welcome</h1>' : redirect('/')),
  };

  test('signs in, and does not echo the variables', async () => {
    const { site: _, ...result } = await runOn(site, [login, { type: 'extract', selector: 'h1' }], {
      user: 'ada',
      password: 's3cret!',
    });
    expect(result).toMatchObject({ data: { extractedData: 'Welcome' }, warnings: [] });
    expect(JSON.stringify(result)).not.toContain('s3cret');
  });

  test('warns when the form is still there', async () => {
    const { warnings } = await runOn(site, [login], { user: 'ada', password: 'wrong' });
    expect(warnings).toMatchObject([{ code: 'login_unconfirmed' }]);
  });
});

test('uploads a local file to a hidden input, and named bytes through a chooser', async () => {
  const page = form(
    '<input type="file" id="f" name="f" hidden><button type="button" id="pick" onclick="f.click()">Pick</button>',
    'enctype="multipart/form-data"',
  );
  const local = await runOn(page, [
    { type: 'uploadFile', selector: '#f', filePath: tempFile('cv.txt', 'my life') },
    send,
  ]);
  expect(bodyOf(local)).toMatch(/filename="cv.txt".*my life/s);

  const files = { uploads: { 'note.txt': Buffer.from('hello') } };
  const named = await runOn(
    page,
    [{ type: 'uploadFile', selector: '#pick', filePath: 'note.txt' }, send],
    {},
    { files },
  );
  expect(bodyOf(named)).toMatch(/filename="note.txt".*text\/plain.*hello/s);
});

test('presses keys, chords and sequences', async () => {
  const page =
    '<input id="q"><script>keys = []; onkeydown = (e) => keys.push(e.key + (e.shiftKey ? "^" : "") + (e.altKey ? "@" : ""))</script>';
  const { data } = await runOn(page, [
    { type: 'press', key: 'Escape' },
    { type: 'press', selector: '#q', key: 'S', modifiers: ['Shift', 'Alt'] },
    { type: 'press', key: 'Shift', action: 'down' },
    { type: 'press', key: 'ArrowLeft' },
    { type: 'press', key: 'Shift', action: 'up' },
    { type: 'press', key: 'b', delay: 5 },
    read('keys'),
  ]);
  expect(data.seen).toEqual(['Escape', 'Shift^', 'Alt^@', 'S^@', 'Shift^', 'ArrowLeft^', 'b']);
});

test('clicks in every way, also in shadow DOM and under a cover', async () => {
  const page = `<button id="b" style="width: 100px; height: 50px; border: 0">B</button><input type="checkbox" id="c"><x-host></x-host>
    <div style="position: relative"><button id="under">Under</button><div style="position: absolute; inset: 0"></div></div>
    <script>
      seen = [];
      document.querySelector('x-host').attachShadow({ mode: 'open' }).innerHTML = '<a id="inner">Inner</a>';
      for (const type of ['click', 'dblclick', 'contextmenu'])
        addEventListener(type, (e) => seen.push([type, e.composedPath()[0].id, e.shiftKey && 'shift', e.offsetX < 7 && e.offsetX > 3 && 'corner'].filter(Boolean).join(' ')));
    </script>`;
  const { data } = await runOn(page, [
    { type: 'click', selector: '#b', modifiers: ['Shift'], position: { x: 5, y: 5 } },
    { type: 'click', selector: '#b', button: 'right' },
    { type: 'click', selector: '#b', clickMethod: 'double' },
    { type: 'click', selector: '#c', clickMethod: 'keyboard' },
    { type: 'click', selector: 'x-host #inner' },
    { type: 'click', selector: '#under', force: true },
    read('seen'),
  ]);
  expect(data.seen).toEqual([
    'click b shift corner',
    'contextmenu b',
    'click b',
    'click b',
    'dblclick b',
    'click c',
    'click inner',
    'click under',
  ]);
});

test('a disabled control is never forced', async () => {
  const { error } = await runOn('<button id="b" disabled>B</button>', [
    { type: 'click', selector: '#b', force: true, timeout: 500 },
  ]);
  expect(error).toMatchObject({ code: 'step_failed', message: expect.stringContaining('to be enabled') });
});

test('moves, clicks, drags, turns the wheel and hovers', async () => {
  const page = `<style>div { width: 100px; height: 100px } #tip { display: none } #h:hover + #tip { display: block }</style>
    <div id="a" draggable="true">A</div><div id="b" ondragover="event.preventDefault()" ondrop="seen.dropped = true">B</div>
    <div id="c" onclick="seen.click = [event.offsetX, event.offsetY]" onwheel="seen.wheel += event.deltaY"></div>
    <div id="h">H</div><div id="tip">Tip</div>
    <script>seen = { wheel: 0, path: [] }; onmousemove = (e) => seen.path.push([e.clientX, e.clientY])</script>`;
  const { data, status } = await runOn(page, [
    {
      type: 'mouseMove',
      startPoint: { x: 300, y: 10 },
      pathPoints: [{ x: 400, y: 400 }],
      mouseTarget: { x: 500, y: 20 },
      duration: 100,
    },
    { type: 'evaluate', name: 'path', script: 'seen.path.splice(0)' },
    {
      type: 'mousemove',
      action: 'drag',
      mouseTarget: { selector: '#a' },
      dragTo: { selector: '#b' },
      duration: 50,
    },
    {
      type: 'mousemove',
      action: 'click',
      mouseTarget: { selector: '#c', offsetX: -10 },
      duration: 0,
      delayAfterAction: { min: 1, max: 2 },
    },
    { type: 'mousemove', action: 'wheel', mouseTarget: { selector: '#c' }, delta: { y: 200 } },
    { type: 'hover', selector: '#h', humanLike: true, duration: 50, waitFor: '#tip' },
    read('seen'),
  ]);
  expect(status).toBe('completed');
  expect(data.seen).toMatchObject({ dropped: true, click: [40, 50], wheel: 200 });
  expect(data.path).toEqual(
    expect.arrayContaining([
      [300, 10],
      [400, 400],
      [500, 20],
    ]),
  );
  expect(data.path.length).toBeGreaterThan(4);
});

test('scrolls by a distance, to a share, to an element and inside one', async () => {
  const page = `<!doctype html><body style="margin: 0; height: 4800px"><div id="pane" style="height: 100px; overflow: auto"><p style="height: 900px"></div>
    <p id="far" style="position: absolute; top: 2000px; margin: 0">Far</p>`;
  const at = (name) => ({ type: 'evaluate', name, script: '[scrollY, pane.scrollTop]' });
  const { data } = await runOn(page, [
    { type: 'scroll', direction: 'down', distance: 500, behavior: 'smooth' },
    at('by'),
    { type: 'scroll', to: '80%' },
    at('share'),
    { type: 'scroll', selector: '#far', scrollMargin: 50 },
    at('element'),
    { type: 'scroll', selector: '#pane', distance: 70 },
    at('inside'),
  ]);
  expect(data).toEqual({ by: [500, 0], share: [3200, 0], element: [1950, 0], inside: [1950, 70] });
});
