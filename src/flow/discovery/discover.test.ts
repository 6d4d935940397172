import { expect, test } from 'vitest';
import { sharedBrowser } from '../../../test/support/browser.js';
import { serve } from '../../../test/support/scoped.js';
import { Operation } from '../../core/index.js';
import { Routing } from '../../net/index.js';
import { discover, listElements } from './index.js';
import { discoverOptionsSchema } from './schema.js';

const { pool, visit } = sharedBrowser();

async function report(routes, options = {}) {
  const site = await serve(typeof routes === 'string' ? { '/': routes } : routes);
  const url = new URL(site.url());
  const request = { url, channel: await new Routing().open(url, {}) };
  return Operation.run({}, (operation) =>
    discover(pool, request, discoverOptionsSchema.parse(options), operation),
  );
}

const brief = ({ elements }) =>
  elements.map(({ kind, label, fieldType, selector }) => [kind, label, fieldType, selector]);

test('lists every kind of element with its label, field type and selector', async () => {
  const found = await report(`<title>Quote</title><form>
    <label for="e">E-mail *</label><input id="e" name="email" type="email" required value="kept@example.com">
    <label>Message <textarea data-testid="message" name="m">draft</textarea></label>
    <label>Country <select name="country"><option value="">Choose<option value="de">Germany<option>Peru<option disabled>Mars</select></label>
    <fieldset><legend>Plan</legend>
      <label><input type="radio" name="plan" value="a"> Basic</label><label><input type="radio" name="plan" value="b"> Full</label>
    </fieldset>
    <p><input type="checkbox" id="terms"> I agree</p>
    <table><tr><td>Start:<td><input type="date" name="start"></table>
    <input name="born" aria-label="Born" placeholder="TT.MM.JJJJ">
    <label>Photo <input type="file" name="photo"></label>
    <label>Cover <input type="range" name="cover" min="5" max="9"></label>
    <span id="c">City</span><input role="combobox" aria-labelledby="c">
    <div role="combobox" aria-label="Colour" tabindex="0">Red</div>
    <div role="switch" aria-checked="false">News</div>
    <button>Send</button></form><a href="/help">Help</a>`);

  expect(found.title).toBe('Quote');
  expect(brief(found)).toEqual([
    ['input', 'E-mail', 'text', "input[name='email']"],
    ['textarea', 'Message', 'textarea', "textarea[data-testid='message']"],
    ['select', 'Country', 'dropdown', "select[name='country']"],
    ['radio_group', 'Plan', 'radio', `input[name='plan'][value='\${value}']`],
    ['checkbox', 'I agree', 'checkbox', '#terms'],
    ['date', 'Start', 'date', "input[name='start']"],
    ['date', 'Born', 'date', "input[name='born']"],
    ['file', 'Photo', 'file', "input[name='photo']"],
    ['slider', 'Cover', 'slider', "input[name='cover']"],
    ['custom', 'City', 'combobox', "role=combobox[name='City']"],
    ['custom', 'Colour', 'click_select', "div[aria-label='Colour']"],
    ['custom', 'News', 'checkbox', "role=switch[name='News']"],
    ['button', 'Send', 'click_only', "button:has-text('Send')"],
    ['link', 'Help', 'click_only', "a[href='/help']"],
  ]);
  expect(found.elements.slice(2, 4).map(({ options }) => options)).toEqual([
    [{ label: 'Choose', value: '' }, { label: 'Germany', value: 'de' }, { label: 'Peru' }],
    [
      { label: 'Basic', value: 'a' },
      { label: 'Full', value: 'b' },
    ],
  ]);
  expect(found.elements[6].format).toBe('DD.MM.YYYY');
  expect(JSON.stringify(found)).not.toMatch(/kept@|draft/);
});

test('leaves out traps, and keeps hidden inputs that are drawn as their labels', async () => {
  const found = await report(`<form>
    <input type="hidden" name="t1"><input name="t2" hidden><input name="t3" style="visibility:hidden">
    <div style="position:absolute;left:-9999px"><label>Site <input name="t4"></label><label><input type="checkbox" name="t5"> Bot</label></div>
    <div style="opacity:0"><input name="t6"></div><div style="height:0;overflow:hidden"><input name="t7"></div>
    <input name="t8" style="width:0;height:0;border:0;padding:0"><input name="t9" tabindex="-1" aria-hidden="true">
    <div style="position:absolute;clip:rect(0,0,0,0)"><input name="t10"></div><input name="t11" style="position:absolute;top:-500px">
    <label>Leave this field blank <input name="t12"></label><a href="/trap" style="display:none">Trap</a>
    <input name="t13" style="position:absolute;left:9999px"><input name="t14" style="transform:scale(0)">
    <label><input type="checkbox" name="styled" style="display:none"> Styled</label>
    <div style="height:3000px"></div><input name="far"></form>`);
  expect(found.elements.map(({ name }) => name)).toEqual(['styled', 'far']);
});

test('gives selectors that match one element each and outlive generated ids', async () => {
  let visits = 0;
  const page = () => {
    const id = `:r${++visits}:`;
    return `<form id="login"><input name="user"><button>Go</button></form>
      <form id="join"><input name="user"><button>Go</button></form>
      <label for="${id}">Nick's "name"</label><input id="${id}"><input id="input-${visits}7f3a9c"><input id="mui-${visits}">
      <ul><li><button>Remove</button><li><button>Remove</button></ul>
      <x-card></x-card><x-card></x-card>
      <script>for (const card of document.querySelectorAll('x-card')) card.attachShadow({ mode: 'open' }).innerHTML = '<input name="inner">'</script>`;
  };
  const site = await serve({ '/': page });
  const selectors = async (tab, operation) =>
    (await listElements(tab.page, operation)).map(({ selector }) => selector);
  const first = await visit(site.url(), selectors);
  expect(new Set(first).size).toBe(11);
  expect(first.slice(0, 2)).toEqual(["#login input[name='user']", "#login button:has-text('Go')"]);
  await visit(site.url(), async (tab, operation) => {
    expect(await selectors(tab, operation)).toEqual(first);
    for (const selector of first) expect(await tab.page.locator(selector).count(), selector).toBe(1);
  });
});

test('looks inside frames, nested ones too, unless told not to', async () => {
  const routes = {
    '/': '<iframe id="pay" title="Payment" src="/pay"></iframe>',
    '/pay': '<input name="card"><iframe name="code" src="/code"></iframe>',
    '/code': '<input name="cvc">',
  };
  expect((await report(routes)).elements.map(({ kind, label, frame }) => [kind, label, frame])).toEqual([
    ['frame', 'Payment', undefined],
    ['input', 'card', '#pay'],
    ['frame', 'code', '#pay'],
    ['input', 'cvc', "#pay >> internal:control=enter-frame >> iframe[name='code']"],
  ]);
  expect((await report(routes, { frames: false })).elements).toHaveLength(1);
});

test('accepts a cookie banner first when asked, and takes a screenshot', async () => {
  const page = `<div id="banner" style="position:fixed">We use cookies.
    <button onclick="banner.remove(); document.body.innerHTML = '<input name=late>'">Accept</button></div>`;
  expect((await report(page)).elements).toMatchObject([{ label: 'Accept', inBanner: true }]);
  const found = await report(page, {
    cookieConsent: { banner_selector: '#banner' },
    waitFor: 'input',
    screenshot: true,
  });
  expect(found.elements).toMatchObject([{ name: 'late' }]);
  expect(Buffer.from(found.screenshot, 'base64').toString('latin1', 1, 4)).toBe('PNG');
});

test('keeps a report short, and says what it left out', async () => {
  const links = Array.from({ length: 120 }, (_, n) => `<a href="/${n}">Link ${n}</a>`).join(' ');
  const found = await report(`${links}<select name="n">${'<option>x'.repeat(80)}</select>`);
  expect(found.elements).toHaveLength(101);
  expect(found.elements.at(-1)).toMatchObject({ options: { length: 50 }, moreOptions: 30 });
  expect(found.warnings).toMatchObject([{ code: 'elements_omitted' }]);
});

test('does not report an error page as if it were the form', async () => {
  await expect(report({})).rejects.toMatchObject({ code: 'not_found' });
});
