// biome-ignore-all lint/suspicious/noTemplateCurlyInString: form instructions spell their placeholder so.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { formPage, onePage, sharedForms } from '../../../test/support/form.js';
import { tempFile } from '../../../test/support/scoped.js';
import { json } from '../../../test/support/site.js';

const { submit } = sharedForms();

const field = (type, name, more = {}) => ({ type, selector: `[name='${name}']`, data_key: name, ...more });

test('sends every native kind of field to the server', async () => {
  const page =
    formPage(`<input name="text"><input name="amount" type="number" step="any"><textarea name="note"></textarea>
    <select name="byText"><option>-<option value="de">Germany</select>
    <select name="byValue"><option>b<option value="b2">x<option value="b">y</select>
    <select name="byIndex"><option>a<option>b<option>c</select>
    <select name="many" multiple><option>a<option>b<option>c</select>
    <input type="radio" name="plan" value="basic"><input type="radio" name="plan" value="full">
    <input type="radio" name="flag" value="a" id="a"><input type="radio" name="flag" value="b" id="b"><input type="radio" name="flag" value="c" id="c">
    <input type="checkbox" name="on"><input type="checkbox" name="off" checked><input type="checkbox" name="stays" checked>
    <input name="skipped" value="as it was"><input name="emptied" value="old">
    <input type="date" name="native"><input name="typed"><input name="month"><input type="range" name="cover" max="500" step="50">
    <input type="file" name="file" hidden><input type="hidden" name="more">
    <button type="button" id="more-button" onclick="form.more.value = 'clicked'">More</button>`);
  const fields = [
    field('text', 'text'),
    field('text', 'amount'),
    field('textarea', 'note'),
    field('dropdown', 'byText', { type_config: { select_by: 'text' } }),
    field('select', 'byValue', { type_config: { select_by: 'value' } }),
    field('dropdown', 'byIndex', { type_config: { select_by: 'index' } }),
    field('dropdown', 'many'),
    field('radio', 'plan', { selector: "input[type='radio'][value='${value}']" }),
    ...['a', 'b', 'c'].map((id) => field('radio', id, { selector: `#${id}` })),
    ...['on', 'off', 'stays'].map((name) => field('checkbox', name)),
    field('text', 'skipped'),
    field('text', 'emptied'),
    field('date', 'native', { type_config: { format: 'DD.MM.YYYY' } }),
    field('date', 'typed', { type_config: { format: 'DD.MM.YYYY' } }),
    field('date', 'month', { type_config: { format: 'MM.YYYY' } }),
    field('slider', 'cover'),
    field('file', 'file'),
    { type: 'click_only', selector: '#more-button' },
  ];
  const data = {
    ...{
      text: '0603 {{literal}} ü',
      amount: 99.99,
      note: 'one\ntwo',
      byText: 'Germany',
      byValue: 'b',
      byIndex: 2,
    },
    ...{ many: ['a', 'c'], plan: 'full', a: null, b: true, c: false, on: true, off: false, stays: true },
    ...{
      skipped: null,
      emptied: '',
      native: '1985-06-15',
      typed: '1985-06-15',
      month: '2020-03-15',
      cover: 350,
    },
    file: tempFile('cv.txt', 'my life'),
  };
  const { result, received } = await submit(page, onePage(fields), data);

  expect(result).toMatchObject({ status: 'completed', warnings: [] });
  expect(received).toEqual([
    {
      ...{
        text: '0603 {{literal}} ü',
        amount: '99.99',
        note: 'one\r\ntwo',
        byText: 'de',
        byValue: 'b',
        byIndex: 'c',
      },
      ...{ many: 'a,c', plan: 'full', flag: 'b', on: 'on', stays: 'on', skipped: 'as it was', emptied: '' },
      ...{ native: '1985-06-15', typed: '15.06.1985', month: '03.2020', cover: '350' },
      ...{ file: 'cv.txt: my life', more: 'clicked' },
    },
  ]);
});

test('reaches the state of a form that React controls', async () => {
  const app = `
    import { useState } from 'react';
    import { createRoot } from 'react-dom/client';
    function App() {
      const [state, setState] = useState({ text: '', note: '', size: 's', plan: '', terms: false, day: '', cover: '0', file: '' });
      const [isDone, setDone] = useState(false);
      const set = (name, read = (input) => input.value) => ({ name, onChange: (event) => setState({ ...state, [name]: read(event.target) }) });
      const send = () => fetch('/submit', { method: 'POST', body: new URLSearchParams(state) }).then(() => setDone(true));
      return isDone ? <p id="done">Done</p> : <main>
        <input {...set('text')} value={state.text} /><textarea {...set('note')} value={state.note} />
        <select {...set('size')} value={state.size}><option value="s">Small</option><option value="l">Large</option></select>
        {['a', 'b'].map((plan) => <input key={plan} type="radio" {...set('plan')} value={plan} checked={state.plan === plan} />)}
        <input type="checkbox" {...set('terms', (input) => input.checked)} checked={state.terms} />
        <input type="date" {...set('day')} value={state.day} /><input type="range" {...set('cover')} value={state.cover} />
        <input type="file" {...set('file', (input) => input.files[0].name)} />
        <button id="send" disabled={!state.terms} onClick={send}>Send</button>
      </main>;
    }
    createRoot(document.getElementById('app')).render(<App />);`;
  const { outputFiles } = await build({
    stdin: { contents: app, loader: 'jsx', resolveDir: fileURLToPath(new URL('.', import.meta.url)) },
    ...{ bundle: true, write: false, jsx: 'automatic', define: { 'process.env.NODE_ENV': '"production"' } },
  });
  const fields = [
    ...[field('text', 'text'), field('textarea', 'note'), field('dropdown', 'size')],
    field('radio', 'plan', { selector: '[value=${value}]' }),
    ...[field('checkbox', 'terms'), field('date', 'day'), field('slider', 'cover'), field('file', 'file')],
  ];
  const data = {
    text: 'Ada',
    note: 'Hi',
    size: 'Large',
    plan: 'b',
    terms: true,
    day: '2024-02-29',
    cover: 70,
  };
  const { result, received } = await submit(
    {
      '/': '<div id="app"></div><script src="/app.js"></script>',
      '/app.js': { headers: { 'content-type': 'text/javascript' }, body: outputFiles[0].text },
    },
    onePage(fields),
    { ...data, file: tempFile('id.png', 'x') },
  );
  expect(result).toMatchObject({ status: 'completed', warnings: [] });
  expect(received).toEqual([{ ...data, size: 'l', terms: 'true', cover: '70', file: 'id.png' }]);
});

test('works custom widgets: lists, switches, sliders, editors and boxes drawn as labels', async () => {
  const page =
    formPage(`<input type="hidden" name="sex"><input type="hidden" name="card"><input type="hidden" name="size">
    <div id="sex" onclick="list.hidden = false">Choose</div><div id="size" onclick="sizes.hidden = false">Size</div>
    <ul id="list" hidden onclick="document.forms[0].sex.value = event.target.innerText; this.hidden = true"><li>Female<li>Male</ul>
    <ul id="sizes" hidden onclick="document.forms[0].size.value = event.target.innerText; this.hidden = true"><li>XL<li>L</ul>
    <div onclick="document.forms[0].card.value = event.target.innerText"><p class="card">Not insured</p><p class="card">Insured</p></div>
    <div role="switch" aria-checked="false" onclick="this.ariaChecked = true">News</div>
    <div role="slider" tabindex="0" aria-valuenow="2" onkeydown="this.ariaValueNow -= event.key === 'ArrowRight' ? -2 : 2">o</div>
    <div contenteditable>old</div>
    <label><input type="checkbox" name="terms" style="display:none"><a href="/terms">The terms</a></label>
    <script>document.forms[0].onformdata = ({ formData }) => {
      formData.set('news', document.querySelector('[role=switch]').ariaChecked);
      formData.set('level', document.querySelector('[role=slider]').ariaValueNow);
      formData.set('bio', document.querySelector('[contenteditable]').innerText);
    }</script>`);
  const fields = [
    field('click_select', 'sex', {
      selector: '#sex',
      type_config: { option_selector: "li:has-text('${value}')" },
    }),
    field('click_select', 'size', { selector: '#size', type_config: { option_selector: 'li' } }),
    field('radio', 'card', { selector: ".card:has-text('${value}')" }),
    field('checkbox', 'news', { selector: '[role=switch]' }),
    field('slider', 'level', { selector: '[role=slider]' }),
    field('textarea', 'bio', { selector: '[contenteditable]' }),
    field('checkbox', 'terms'),
  ];
  const data = { sex: 'Male', size: 'L', card: 'Insured', news: true, level: 8, bio: 'New', terms: true };
  const { result, received } = await submit(page, onePage(fields), data);
  expect(result).toMatchObject({ status: 'completed', warnings: [] });
  expect(received).toEqual([{ ...data, news: 'true', level: '8', terms: 'on' }]);
});

test('takes a value with quotes and brackets for a value, wherever the selector puts it', async () => {
  const value = `O'Neil "Jr" \\ ] >> $&`;
  const html = value.replaceAll('&', '&amp;').replaceAll('"', '&quot;');
  const radios = (name) =>
    `<input type="radio" name="${name}" value="other"><label><input type="radio" name="${name}" value="${html}"> ${name} ${html}</label>`;
  const selectors = {
    single: "[name=single][value='${value}']",
    double: '[name=double][value="${value}"]',
    bare: '[name=bare][value=${value}]',
    words: "label:has-text('words ${value}')",
    path: "//input[@name='path'][@value='${value}']",
  };
  const names = Object.keys(selectors);
  const fields = names.map((name) => ({ type: 'radio', selector: selectors[name], data_key: 'value' }));
  const { received } = await submit(formPage(names.map(radios).join('')), onePage(fields), { value });
  expect(received).toEqual([Object.fromEntries(names.map((name) => [name, value]))]);
});

const AUTOCOMPLETE = `<input name="city" oninput="suggest(this.value)" onkeydown="form.key.value = event.key"><input type="hidden" name="key">
  <input type="hidden" name="chosen"><ul id="list" onclick="document.forms[0].chosen.value = event.target.innerText"></ul>`;

test('a combobox takes the suggestion that fits, not the first', async () => {
  const script = `<script>async function suggest(text) {
    const cities = await (await fetch('/cities')).json();
    list.innerHTML = cities.filter((city) => city.includes(text)).map((city) => '<li>' + city).join('');
  }</script>`;
  const config = { option_selector: '#list li', press_enter: true, type_delay_ms: 5, wait_after_type_ms: 10 };
  const instructions = onePage([field('combobox', 'city', { type_config: config })], {
    next_action: { type: 'noop' },
  });
  const routes = {
    '/': formPage(AUTOCOMPLETE + script),
    '/cities': json(['New York', 'Yorkton', 'York, England']),
  };
  const { received } = await submit(routes, instructions, { city: 'York' });
  expect(received).toEqual([{ city: 'York', chosen: 'York, England', key: 'Enter' }]);
});

test('a combobox that is retried clears the field and types more slowly', async () => {
  const script = `<script>const attempts = [];
    function suggest(text) {
      if (text === 'R') attempts.push(performance.now());
      if (text !== 'Rome' || attempts.length < 2) return;
      list.innerHTML = '<li>Rome';
      document.forms[0].key.value = performance.now() - attempts[1];
    }</script>`;
  const config = {
    option_selector: 'li',
    type_delay_ms: 60,
    clear_before_type: false,
    option_visible_timeout_ms: 200,
  };
  const retry_config = { max_attempts: 2, base_delay_ms: 1 };
  const instructions = onePage([field('combobox', 'city', { type_config: config, retry_config })]);
  const { result, received } = await submit(formPage(AUTOCOMPLETE + script), instructions, { city: 'Rome' });
  expect(result.warnings).toMatchObject([{ code: 'step_retried' }]);
  expect(received).toMatchObject([{ city: 'Rome', chosen: 'Rome' }]);
  expect(Number(received[0].key)).toBeGreaterThanOrEqual(3 * 60 * 1.5 - 5);
});

test('fills and submits a form inside a frame', async () => {
  const iframe_selector = 'iframe#form';
  const instructions = onePage(
    [field('iframe_field', 'card', { iframe_selector }), field('dropdown', 'plan', { iframe_selector })],
    {
      wait_for: iframe_selector,
      next_action: { type: 'click', selector: '#send', iframe_selector },
    },
  );
  const { result, received } = await submit(
    {
      '/': '<iframe id="form" src="/inner"></iframe>',
      '/inner': formPage('<input name="card"><select name="plan"><option>A<option>B</select>'),
    },
    {
      ...instructions,
      final_page: { wait_for: '#done', iframe_selector },
      data_extraction: { fields: { said: { selector: '#done', iframe_selector } } },
    },
    { card: '4111', plan: 'B' },
  );
  expect(result).toMatchObject({ status: 'completed', data: { said: 'Thank you' } });
  expect(received).toEqual([{ card: '4111', plan: 'B' }]);
});

test.each([
  [
    'a text that the page cuts short',
    '<input name="x" maxlength="3">',
    field('text', 'x'),
    'abcdef',
    'holds "abc" instead of "abcdef"',
  ],
  [
    'a box that will not be checked',
    '<input type="checkbox" name="x" onclick="return false">',
    field('checkbox', 'x'),
    true,
    'still unchecked',
  ],
  [
    'a slider that cannot get there',
    '<input type="range" name="x" max="10">',
    field('slider', 'x'),
    11,
    'stopped at 10, not 11',
  ],
  [
    'a choice that the page takes back',
    '<select name="x" onchange="this.selectedIndex = 0"><option>a<option>b</select>',
    field('dropdown', 'x'),
    'b',
    'did not keep',
  ],
  [
    'an option that is not there',
    '<select name="x"><option>Germany</select>',
    field('dropdown', 'x', { type_config: { option_visible_timeout_ms: 200 } }),
    'Germny',
    'Did you mean "Germany"?',
  ],
  [
    'a list without the option',
    '<p name="x">Open</p><li>Red</li>',
    field('click_select', 'x', { type_config: { option_selector: 'li', option_visible_timeout_ms: 200 } }),
    'Blue',
    'It offers "Red"',
  ],
  [
    'a field that is not there',
    '',
    field('text', 'x', { field_visible_timeout_ms: 100 }),
    'a',
    `waiting for "[name='x']" to be visible`,
  ],
  [
    'a frame that is not there',
    '',
    field('text', 'x', { iframe_selector: '#pay', field_visible_timeout_ms: 100 }),
    'a',
    '"#pay"',
  ],
])('fails on %s, and submits nothing', async (_name, html, instruction, x, message) => {
  const { result, received } = await submit(formPage(html), onePage([instruction]), { x });
  expect(result.error.message).toMatch(/^steps\[0\].fields\[0\] \(\w+ "form: x"\)/);
  expect(result.error.message).toContain(message);
  expect(received).toEqual([]);
});

test('skip_verification lets the page rewrite a value, and a mask that wants keys gets them', async () => {
  const page = formPage(`<input name="code" oninput="this.value = this.value.toUpperCase()">
    <input name="masked" onkeydown="this.isKeyed = true" oninput="if (!this.isKeyed) this.value = ''">`);
  const fields = [field('text', 'code', { skip_verification: true }), field('text', 'masked')];
  const { received } = await submit(page, onePage(fields), { code: 'akz', masked: '123' });
  expect(received).toEqual([{ code: 'AKZ', masked: '123' }]);
});

test('a password that the page changes appears nowhere in the failure', async () => {
  const page = formPage('<input name="x" type="password" maxlength="9">');
  const { result } = await submit(page, onePage([field('text', 'x')]), { x: 'zebra-horse-42' });
  expect(result.status).toBe('failed');
  expect(JSON.stringify(result)).not.toContain('zebra');
});
