import { afterAll, describe, expect, test } from 'vitest';
import { sharedBrowser } from '../../test/support/browser.js';
import { json, type Reply, startSite } from '../../test/support/site.js';

const { render, visit } = sharedBrowser({ size: 1, tabsPerBrowser: 5 });

const after = (delayMs: number, reply: Reply) => () =>
  new Promise<Reply>((resolve) => setTimeout(resolve, delayMs, reply));
const script = (body: string): Reply => ({ headers: { 'content-type': 'text/javascript' }, body });

const site = await startSite({
  '/data': after(50, json({})),
  '/slow': after(2500, json({})),
  '/slow.js': after(1200, script('show()')),
  '/poll': () => undefined,
  '/open': (_, response) =>
    void response.writeHead(200, { 'content-type': 'text/event-stream' }).write('data: 1\n\n'),
  '/late-event': (_, response) => {
    response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
    setTimeout(() => response.write('data: 1\n\n'), 1500);
    return undefined;
  },
});
afterAll(() => site.close());

const PROSE = `<p>${'The harbour was quiet, and the boats lay still on the water. '.repeat(30)}</p>`;
const FURNITURE = `<header><nav>${'<a href="/">Section</a> '.repeat(40)}</nav></header><footer>${PROSE}</footer>`;

let pages = 0;
function pageOf(body: string, code: string) {
  const path = `/page-${pages++}`;
  site.routes[path] = `<!doctype html><body>${body}<script>
    const out = document.getElementById('out');
    const show = () => { out.className = ''; out.innerHTML = '<h1>' + 'Arrived' + '</h1>' };
    const sleep = (ms) => new Promise((done) => setTimeout(done, ms));
    ${code}</script>`;
  return site.url(path);
}

describe.concurrent('waits for', () => {
  test.for([
    ['an empty page on a timer', '<div id=out></div>', 'setTimeout(show, 2000)'],
    ['a placeholder on a timer', `${FURNITURE}<main id=out>Loading…</main>`, 'setTimeout(show, 2000)'],
    [
      'a placeholder in any language',
      `${FURNITURE}<main id=out>Subiri kidogo</main>`,
      'setTimeout(show, 2000)',
    ],
    ['a placeholder amid prose', `${PROSE}<div id=out>読み込み中</div>`, 'setTimeout(show, 2000)'],
    ['a spinner', `${PROSE}<div id=out class=spinner style="height:9px"></div>`, 'sleep(2000).then(show)'],
    [
      'a countdown',
      '<p id=out>Hetkinen</p>',
      'let n = 5; const t = setInterval(() => --n || show(clearInterval(t)), 300)',
    ],
    [
      'animated dots',
      '<p id=out>Loading</p>',
      `setInterval(() => out.firstElementChild || out.append('.'), 200); setTimeout(show, 2000)`,
    ],
    ['a slow fetch', '<h1>Shop</h1><div id=out></div>', `fetch('/slow').then((r) => r.json()).then(show)`],
    [
      'a slow XMLHttpRequest',
      '<p id=out>Subiri</p>',
      `const x = new XMLHttpRequest(); x.open('GET', '/slow'); x.onload = show; x.send()`,
    ],
    [
      'a chain of calls and pauses',
      `${PROSE}<div id=out></div>`,
      `(async () => { await fetch('/data?a'); await sleep(200); await fetch('/data?b'); await sleep(200); show() })()`,
    ],
    [
      'a slow import',
      '<h1>App</h1><div id=out></div>',
      `onload = () => setTimeout(() => import('/slow.js'))`,
    ],
    ['the first event of a stream', '<div id=out></div>', `new EventSource('/late-event').onmessage = show`],
    [
      'a job that is polled',
      '<p id=out>Please wait</p>',
      `let n = 0; (function ask() { fetch('/data').then(() => ++n < 5 ? setTimeout(ask, 200) : show()) })()`,
    ],
    [
      'rows that come one by one',
      '<ul></ul><div id=out></div>',
      `let n = 0; (function add() { document.querySelector('ul').innerHTML += '<li>Row</li>'; ++n < 5 ? setTimeout(add, 120) : show() })()`,
    ],
  ])('%s', async ([, body, code], { expect }) => {
    expect(await render(pageOf(body, code))).toMatchObject({
      html: expect.stringContaining('<h1>Arrived</h1>'),
      warnings: [],
    });
  });
});

describe.concurrent('does not wait for', () => {
  test.for([
    ['a poll on an interval', `setInterval(() => fetch('/data?t=' + Date.now()), 30)`],
    [
      'a poll that sets its own timer',
      `function ask() { fetch('/data').then(() => setTimeout(ask, 3000)) } ask()`,
    ],
    [
      'a poll in a loop',
      `(async () => { for (;;) { await fetch('/data?t=' + Date.now()); out.textContent = Date.now() } })()`,
    ],
    ['a poll with pauses', `(async () => { for (;;) { await fetch('/data'); await sleep(100) } })()`],
    [
      'a poll that wraps itself',
      `function ask() { fetch('/data').then(() => setTimeout(() => ask(), 3000)) } ask()`,
    ],
    ['a long poll', `fetch('/poll')`],
    ['a clock', `setInterval(() => out.textContent = new Date().toISOString(), 10)`],
    ['a clock on timers', `(function tick() { out.textContent = Date.now(); setTimeout(tick, 20) })()`],
    [
      'an animation',
      `(function draw(t) { out.style.marginLeft = t % 99 + 'px'; out.textContent = t; requestAnimationFrame(draw) })(0)`,
    ],
    ['a ticker', `setInterval(() => out.append(document.createElement('hr'), 'News'), 20)`],
    ['an event stream', `new EventSource('/open')`],
    [
      'a fetch that streams',
      `fetch('/open').then(async ({ body }) => { for (const r = body.getReader(); ; ) await r.read() })`,
    ],
    ['a distant timer', 'setTimeout(show, 60000)'],
  ])('%s', async ([, code], { expect }) => {
    const url = pageOf('<h1>Prices</h1><p>All is here.</p><div id=out>0</div>', code);
    expect(await render(url)).toMatchObject({ html: expect.stringContaining('All is here'), warnings: [] });
  });
});

test('flags a page that is captured with its placeholder', async () => {
  await visit(site.url('/data'), async (tab, operation) => {
    await tab.goto(pageOf('<p>Loading…</p>', `fetch('/poll')`), operation);
    await operation.within(2000, (part) => tab.settle(part));
    expect(operation.warnings).toMatchObject([{ code: 'unsettled' }]);
  });
});

test('after a step, waits for its call but not for the timer that takes its message away', async () => {
  const url = pageOf(
    '<button>Save</button><div id=out></div>',
    `document.querySelector('button').onclick = () => fetch('/data').then(() => { show(); setTimeout(() => out.remove(), 3400) })`,
  );
  const { html } = await render(url, { act: (tab) => tab.page.click('button') });
  expect(html).toContain('<h1>Arrived</h1>');
});

test('waitFor names what it was waiting for when time runs out', async () => {
  const url = pageOf(PROSE, `setTimeout(() => document.body.id = 'late', 800)`);
  expect((await render(url, { waitFor: '#late' })).html).toContain('<body id="late">');
  await expect(render(url, { waitFor: '#never' }, 3000)).rejects.toMatchObject({ code: 'timeout' });
  await expect(render(url, { waitFor: 'p[' })).rejects.toMatchObject({ code: 'invalid_request' });
});

test('reads a page whose scripts are turned off', async () => {
  const { html } = await render(pageOf('<p id=out>Plain</p>', 'show()'), {
    javascript: false,
    scroll: true,
    screenshot: { type: 'png', fullPage: false },
  });
  expect(html).toContain('<p id="out">Plain</p>');
});
