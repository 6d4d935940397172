import { expect, test } from 'vitest';
import { formPage, onePage, sharedForms } from '../../../test/support/form.js';
import { json } from '../../../test/support/site.js';

const { submit } = sharedForms();

const name = { type: 'text', selector: '[name=name]', data_key: 'name' };
const absent = { type: 'text', selector: '#absent', data_key: 'name', field_visible_timeout_ms: 50 };
const NAME_PAGE = formPage('<input name="name">');
const withPageBefore = (page, instructions) => ({
  ...instructions,
  steps: [{ name: 'before', ...page }, ...instructions.steps],
});

test('skips an optional field and an optional step that are not there', async () => {
  const extra = {
    wait_for: '#extra',
    timeout_ms: 100,
    optional: true,
    fields: [name],
    next_action: { type: 'click', selector: '#send' },
  };
  const { result, received, log } = await submit(
    NAME_PAGE,
    withPageBefore(extra, onePage([{ ...absent, optional: true }, name])),
    { name: 'Ada' },
  );
  expect(received).toEqual([{ name: 'Ada' }]);
  expect(result.warnings).toMatchObject([
    { code: 'step_skipped', message: expect.stringContaining('steps[1].fields[0]') },
  ]);
  expect(log).toContain('Skipped the optional step "before".');
});

test('a step that does not appear fails a strict run, and is a warning otherwise', async () => {
  const instructions = onePage([absent, name], { wait_for: '#absent', timeout_ms: 2000 });
  const strict = await submit(NAME_PAGE, instructions, { name: 'Ada' });
  expect(strict.result.error.message).toMatch(/steps\[0\] \(page "form"\).*waiting for "#absent"/);
  expect(strict.received).toEqual([]);

  const lenient = await submit(NAME_PAGE, instructions, { name: 'Ada' }, { strict: false });
  expect(lenient.received).toEqual([{ name: 'Ada' }]);
  expect(lenient.result.warnings.map(({ code }) => code)).toEqual(['page_missing', 'step_skipped']);
});

test("a step's budget covers its delays, and keeps the data gathered so far", async () => {
  const page = { timeout_ms: 1500, data_extraction: [{ name: 'button', selector: '#send' }] };
  const { result, received } = await submit(NAME_PAGE, onePage([{ type: 'delay', delay_ms: 60_000 }], page));
  expect(result).toMatchObject({ status: 'failed', data: { button: 'Send' }, error: { code: 'timeout' } });
  expect(result.error.message).toContain('The step "form" used up its 1500 ms');
  expect(received).toEqual([]);
});

test("the whole run's budget ends it, even inside an optional step", async () => {
  const instructions = onePage([{ type: 'delay', delay_ms: 60_000 }], { optional: true, timeout_ms: 90_000 });
  const { result } = await submit(NAME_PAGE, { ...instructions, global_timeout_ms: 1500 });
  expect(result).toMatchObject({ status: 'failed', error: { code: 'timeout' } });
});

test('restart_crawl starts over without the cookies of the broken visit, as often as allowed', async () => {
  const cookies = [];
  const routes = (brokenVisits) => ({
    '/': ({ headers }) =>
      cookies.push(headers.cookie) > brokenVisits
        ? NAME_PAGE
        : { headers: { 'set-cookie': 'broken=1' }, body: 'Broken' },
  });
  const restarting = (timeout_ms) =>
    onePage([name], { timeout_ms, optional: true, restart_crawl: true, max_restarts: 1 });
  const mended = await submit(routes(1), restarting(2000), { name: 'Ada' });
  expect(mended.received).toEqual([{ name: 'Ada' }]);
  expect(mended.result.warnings).toMatchObject([{ code: 'run_restarted' }]);

  const hopeless = await submit(routes(99), restarting(100), { name: 'Ada' });
  expect(hopeless.result.error.message).toContain('waiting for "#send"');
  expect(cookies).toEqual([undefined, undefined, undefined, undefined]);
});

test('extracts before the fields, after them and at the end, and joins lists', async () => {
  const routes = {
    '/': formPage(`<input name="name" oninput="fetch('/price').then((answer) => answer.json()).then((text) => (price.textContent = text))">
      <b id="price">0</b><a id="open" onclick="terms.show()">Terms</a><dialog id="terms"><i>30 days</i> <a onclick="terms.close()">x</a></dialog>`),
    '/price': json('12,50'),
  };
  const done = `<p id="done" data-total="35,26">Ada</p>
    <p class="tier"><b>Basic</b> <i>EUR 32,28</i></p><p class="tier"><b>Full</b> <i>EUR 50,34</i></p>`;
  const step = {
    data_extraction: [{ name: 'before', selector: '#price' }],
    post_field_extraction: [
      { name: 'after', selector: '#price' },
      { name: 'terms', selector: 'dialog i', click_before: '#open', dismiss_modal_selector: 'dialog a' },
    ],
  };
  const data_extraction = {
    fields: {
      total: { selector: '#done', attribute: 'data-total', regex: null, multiple: false },
      tiers: { selector: '.tier b', multiple: true },
      prices: {
        selector: "p:has-text('EUR') i",
        attribute: null,
        regex: '([0-9]+[.,][0-9]{2})',
        multiple: true,
      },
      gone: { selector: '#gone', multiple: false },
    },
    nested_fields: {
      byTier: { output_format: 'paired_dict', key_field: 'tiers', value_field: 'prices' },
      offers: { output_format: 'object_list', fields: { tier: 'tiers', price: 'prices' } },
    },
  };
  const final_page = { wait_for_data_key: 'name', timeout_ms: 3000, screenshot_selector: '#done' };
  const { result } = await submit(
    routes,
    { ...onePage([name], step), final_page, data_extraction },
    { name: 'Ada' },
    { done },
  );

  expect(result.data).toEqual({
    ...{ before: '0', after: '12,50', terms: '30 days', total: '35,26', gone: null },
    ...{ tiers: ['Basic', 'Full'], prices: ['32,28', '50,34'], byTier: { Basic: '32,28', Full: '50,34' } },
    offers: [
      { tier: 'Basic', price: '32,28' },
      { tier: 'Full', price: '50,34' },
    ],
  });
  expect(result.warnings).toMatchObject([{ message: expect.stringContaining('#gone') }]);
  expect(result.artifacts).toMatchObject([{ kind: 'screenshot', name: 'result.png' }]);
});

test('does not pair lists of different lengths', async () => {
  const data_extraction = {
    fields: { keys: { selector: 'b', multiple: true }, values: { selector: 'i', multiple: true } },
    nested_fields: { pairs: { output_format: 'paired_dict', key_field: 'keys', value_field: 'values' } },
  };
  const { result } = await submit(
    NAME_PAGE,
    { ...onePage([]), data_extraction },
    {},
    { done: '<p id="done"><b>a</b><b>b</b><i>2</i>' },
  );
  expect(result).toMatchObject({ data: { pairs: null }, warnings: [{ code: 'lists_differ' }] });
});

test.each(['#done', 'body'])(
  "says when the browser's validation kept the form back, waiting for %s",
  async (wait_for) => {
    const instructions = { ...onePage([]), final_page: { wait_for, timeout_ms: 500 } };
    const { result } = await submit(formPage('<input name="email" required>'), instructions);
    expect(result.error.message).toContain('did not submit the form, because of the field "email"');
  },
);

test('browser_config sets the window and the user agent, and blocks addresses', async () => {
  const page = formPage(`<input type="hidden" name="seen"><script src="/analytics/a.js"></script>
    <script>document.forms[0].seen.value = [innerWidth, innerHeight, navigator.userAgent]</script>`);
  const browser_config = {
    browser_type: 'chromium',
    viewport_width: 900,
    viewport_height: 700,
    user_agent: 'Tester',
    blocked_url_patterns: ['**/analytics/**'],
  };
  const { received, site } = await submit(page, { ...onePage([]), browser_config });
  expect(received).toEqual([{ seen: '900,700,Tester' }]);
  expect(site.hits('/analytics/a.js')).toBe(0);
});
