import { expect, test } from 'vitest';
import { readResponse } from './index.js';

const PROSE = '<p>Gannets nest on cliffs, in colonies that may hold many thousands of pairs.</p>';
const ANALYTICS = `<script src="/analytics.js"></script>
  <script>document.getElementById('year').textContent = new Date().getFullYear()</script>`;

const framed = (middle, title = 'Birds') => `<title>${title}</title>
  <header><nav>${'<a href="/x">A section of the site</a>'.repeat(30)}</nav></header>${middle}
  <footer>${PROSE.repeat(8)}<span id="year"></span></footer>${ANALYTICS}`;

async function read(body, { statusCode = 200, headers = {} } = {}) {
  const options = { formats: ['markdown'], onlyMainContent: true };
  const source = { url: 'https://example.com/', body };
  return (await readResponse({ source, statusCode, headers, engine: 'http', mayUseBrowser: true, options }))
    .reading;
}

test.each(
  Object.entries({
    'an empty shell': '<div id="root"></div><script type="module" src="/app.js"></script>',
    'a shell with a notice':
      '<noscript>Bitte JavaScript aktivieren.</noscript><x-shop></x-shop><script src="/a.js"></script>',
    'a placeholder': framed('<h1>Offres</h1><div class="offers">Chargement…</div>'),
    'a skeleton': framed(`<h1>Offers</h1>${PROSE}${PROSE}${PROSE}<div class="card-skeleton"></div>`),
    'an empty main': framed('<main></main>'),
    'an unfilled template': framed('<h1>{{ product.name }}</h1><p>{{ product.price }}</p>'),
    'document.write': framed(
      '<h1>Quotes</h1><script>for (const q of data) document.write("<p>" + q.text)</script>',
    ),
    'a list that an inline script fills': framed(
      `<h1>Shop</h1>${PROSE.repeat(4)}<ul class="items"></ul><script>document.querySelector('.items').innerHTML = list(data)</script>`,
    ),
    'a long introduction to what a script holds': framed(
      `${PROSE.repeat(10)}<div id="out"></div><script>out.innerHTML = ${JSON.stringify(PROSE.repeat(30))}</script>`,
    ),
    'a redirect by script': '<p>Taking you to the new page</p><script>location.replace("/new")</script>',
    frames: '<frameset><frame src="/a"><frame src="/b"></frameset>',
  }),
)('%s needs the browser', async (_, html) => {
  expect((await read(html)).kind).toBe('needs_browser');
});

test.each(
  Object.entries({
    'an article with a comments widget': framed(
      `<main>${PROSE.repeat(5)}<div id="comments">Loading...</div></main>`,
    ),
    'a page rendered on the server and hydrated': framed(
      `<div id="root"><h1>Birds</h1>${PROSE.repeat(3)}</div><script>window.state = ${JSON.stringify(PROSE.repeat(9))}</script>`,
    ),
    'a short page with analytics': framed(
      '<h1>Closed today</h1><p>We open again on Monday.</p><div class="clear"></div>',
    ),
    'a short page in Japanese': framed('<main><h1>休業</h1><p>本日は休みです。</p></main>'),
    'an empty page with no script': '<div id="root"></div>',
    'a login form': framed('<form><input name="user"><input type="password"><div id="error"></div></form>'),
    'a contact form with a CAPTCHA': framed(
      '<form><textarea name="message"></textarea>Please verify you are human <div class="g-recaptcha"></div></form>',
    ),
    'an article about CAPTCHAs': framed(
      `<h1>Verify you are human</h1>${PROSE.repeat(15)}`,
      'Just a moment...',
    ),
    'content given in noscript': `<div id="app"></div><noscript>${PROSE.repeat(40)}</noscript><script src="/a.js"></script>`,
  }),
)('%s is read as it is', async (_, html) => {
  expect((await read(html)).kind).toBe('content');
});

test('an interstitial goes to the browser only if it could clear there', async () => {
  const html = '<title>Just a moment...</title><p>example.com</p>';
  expect((await read(`${html}<script src="/c.js"></script>`)).kind).toBe('needs_browser');
  expect(await read(html)).toMatchObject({ error: { code: 'blocked', kind: 'interstitial' } });
});

test('an error status wins over an unreadable body', async () => {
  const png = Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex');
  expect(await read(png, { statusCode: 404 })).toMatchObject({ error: { code: 'not_found' } });
  expect(await read(png)).toMatchObject({ error: { code: 'unsupported_content' } });
});
