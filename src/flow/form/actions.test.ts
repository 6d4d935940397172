import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { formPage, onePage, sharedForms } from '../../../test/support/form.js';

const { submit } = sharedForms();

const OVERLAY = '<div style="position:fixed;inset:0" onclick="this.textContent = 1"></div>';
const note = (id) => `<input type="checkbox" name="${id}" id="${id}">`;
const tick = (id) => [{ type: 'click', selector: `#${id}` }];

test('waits for an element to come and go, scrolls, and pauses as asked', async () => {
  const page =
    formPage(`<input name="log" type="hidden"><p id="spinner">Loading</p><p id="far" style="margin-top:3000px">Far</p><script>
    const { log } = document.forms[0];
    new IntersectionObserver(([{ isIntersecting }]) => isIntersecting && setTimeout(() => {
      far.className = 'ready';
      setTimeout(() => { spinner.hidden = true; log.since = performance.now(); }, 100);
    }, 100)).observe(far);
    document.forms[0].onsubmit = () => { log.value = performance.now() - log.since; };
  </script>`);
  const actions = [
    { type: 'scroll', selector: '#far' },
    { type: 'wait', selector: '.ready' },
    { type: 'wait_hidden', selector: '#spinner', post_action_delay_ms: 100 },
    { type: 'delay', delay_ms: 100, pre_action_delay_ms: 100 },
  ];
  const { received } = await submit(page, onePage(actions));
  expect(Number(received[0].log)).toBeGreaterThanOrEqual(295);
});

test('runs the actions of each condition that holds, and only those', async () => {
  const conditions = {
    seen: { type: 'selector_visible', selector: '#send' },
    notSeen: { type: 'selector_visible', selector: '#secret' },
    hidden: { type: 'selector_hidden', selector: '#secret' },
    notHidden: { type: 'selector_hidden', selector: '#send' },
    equal: { type: 'data_equals', key: 'driver', value: true },
    notEqual: { type: 'data_equals', key: 'driver', value: false },
    exists: { type: 'data_exists', key: 'name' },
    notExists: { type: 'data_exists', key: 'absent' },
  };
  const actions = Object.entries(conditions).map(([id, condition]) => ({
    type: 'conditional',
    condition,
    actions: tick(id),
  }));
  const next_action = {
    type: 'conditional',
    condition: conditions.seen,
    actions: [...actions, ...tick('send')],
  };
  const page = formPage(`<p id="secret" hidden>x</p>${Object.keys(conditions).map(note).join('')}`);
  const { received } = await submit(page, onePage([], { next_action }), { driver: true, name: 'Ada' });
  expect(Object.keys(received[0])).toEqual(['seen', 'hidden', 'equal', 'exists']);
});

test('clicks a covered button by script, with a warning for each fallback', async () => {
  const { result, received } = await submit(formPage(OVERLAY), onePage([], { timeout_ms: 4000 }));
  expect(received).toHaveLength(1);
  expect(result.warnings.map(({ code, message }) => `${code} ${message}`)).toEqual([
    expect.stringMatching(
      /^click_fallback steps\[0\].next_action: .*forced click.*intercepts pointer events/,
    ),
    expect.stringMatching(/^click_fallback .*dispatched click/),
  ]);
});

test("falls back to the element's own click() where the page refuses dispatched events", async () => {
  const page = formPage(
    `${OVERLAY}<script>EventTarget.prototype.dispatchEvent = () => { throw new Error('No'); }</script>`,
  );
  const { result, received } = await submit(
    page,
    onePage([], { next_action: { type: 'click', selector: '#send', force_click: true } }),
  );
  expect(received).toHaveLength(1);
  expect(result.warnings.at(-1).message).toContain("the element's click()");
});

test('force_click does not wait for a moving element to rest', async () => {
  const page = formPage(`<style>@keyframes sway { to { margin-left: 40px } }</style>
    <label style="display:block;animation: sway 2s infinite alternate"><input type="radio" name="a"> A</label>`);
  const { result, received } = await submit(
    page,
    onePage([{ type: 'radio', selector: 'label', force_click: true }]),
  );
  expect(result.warnings).toEqual([]);
  expect(received).toEqual([{ a: 'on' }]);
});

test.each([
  ['<button type="button" id="x" disabled><b>Go</b></button>', '#x'],
  ['<button type="button" disabled><b id="x">Go</b></button>', '#x'],
  ['<div role="button" id="x" aria-disabled="true" onclick="document.forms[0].submit()">Go</div>', '#x'],
])('never forces %s', async (html, selector) => {
  const fields = [{ type: 'click_only', selector, force_click: true }];
  const { result, received } = await submit(formPage(html), onePage(fields, { timeout_ms: 1500 }));
  expect(result.error.message).toContain('a disabled control is never forced');
  expect(received).toEqual([]);
});

test('does not click again while the server is slow to answer', async () => {
  const { result, received } = await submit(
    formPage(''),
    onePage([], { timeout_ms: 6000 }),
    {},
    { answerAfter: () => setTimeout(2500) },
  );
  expect(result).toMatchObject({ status: 'completed', warnings: [] });
  expect(received).toHaveLength(1);
});

test('retries a field until it is there', async () => {
  const page = formPage(
    `<input id="a" oninput="setTimeout(() => (late.hidden = false), 500)"><input name="late" id="late" hidden>`,
  );
  const retry_config = { max_attempts: 10, base_delay_ms: 50, backoff_multiplier: 2 };
  const fields = [
    { type: 'text', selector: '#a', data_key: 'x' },
    { type: 'text', selector: '#late', data_key: 'x', field_visible_timeout_ms: 20, retry_config },
  ];
  const { result, received } = await submit(page, onePage(fields), { x: 'here' });
  expect(received).toEqual([{ late: 'here' }]);
  expect(result.warnings[0]).toMatchObject({ code: 'step_retried' });
});

const banner = (buttons) =>
  `<div id="banner" style="position:fixed;inset:0" onclick="document.forms[0].consent.value = event.composedPath()[0].innerText; this.remove()">${buttons}</div><input type="hidden" name="consent">`;
const SHADOW = `<script>banner.attachShadow({ mode: 'open' }).innerHTML = '<button>Nur nötige</button><button>Alle akzeptieren</button>'</script>`;

test.each([
  [
    'by its selector',
    banner('<button type="button">No</button><button type="button" class="yes">Fine</button>'),
    { accept_selector: '.yes' },
    'Fine',
  ],
  [
    'in shadow DOM',
    banner('') + SHADOW,
    { shadow_host_selector: '#banner', accept_button_texts: ['Accept All', 'Alle akzeptieren'] },
    'Alle akzeptieren',
  ],
  ['by the usual words', banner('<a>Cookie settings</a> <a>Do not accept</a> <a>OK</a>'), {}, 'OK'],
  [
    "by the file's words",
    banner('<a>Accept</a> <a>Vale</a>'),
    { accept_selector: '.gone', accept_button_timeout_ms: 50, js_fallback_texts: ['vale'] },
    'Vale',
  ],
  [
    'only if there is a banner',
    '<input type="hidden" name="consent">',
    { banner_visible_timeout_ms: 50 },
    '',
  ],
])('accepts cookies %s', async (_name, html, consent, clicked) => {
  const instructions = { ...onePage([]), cookie_consent: { banner_selector: '#banner', ...consent } };
  const { result, received } = await submit(formPage(html), instructions);
  expect(received).toEqual([{ consent: clicked }]);
  expect(result.warnings.filter(({ code }) => code !== 'consent_fallback')).toEqual([]);
});
