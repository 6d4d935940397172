import { expect, test } from 'vitest';
import { HtmlDocument, surveySparsePage } from '../content/index.js';
import { challengeOf } from './index.js';

const PROSE = '<p>Gannets nest on cliffs, in colonies that may hold many thousands of pairs.</p>';
const FORM = '<form><input name="user"><input type="password"><button>Sign in</button></form>';

function kindOf(html, { asked = '/orders', landed = asked, statusCode = 200, headers = {}, ...signIn } = {}) {
  const at = (path) => new URL(path, 'https://example.com').href;
  const document = new HtmlDocument(html, at(landed));
  return challengeOf(document, surveySparsePage(document), {
    statusCode,
    headers,
    signIn: { askedUrl: at(asked), ...signIn },
  });
}

test.each([
  ['interstitial', '<title>Just a moment...</title><p>example.com</p>', {}],
  ['interstitial', '<h1>Un instant</h1><script>window._cf_chl_opt = {}</script>', { statusCode: 403 }],
  ['interstitial', '<p>Hm</p>', { headers: { 'cf-mitigated': 'challenge' } }],
  ['captcha', '<h1>One more step</h1><p>Please verify that you are a human.</p>', {}],
  ['captcha', '<form><div class="h-captcha"></div><input type="submit"></form>', { statusCode: 429 }],
  ['access_denied', '<h1>Access Denied</h1>You may not see this. Reference #18.2d', {}],
  ['sign_in', FORM, { landed: '/users/sign_in?next=/orders' }],
  ['sign_in', '<form><input type="email"></form>', { landed: 'https://login.example.net/' }],
  ['sign_in', FORM, { landed: '/konto' }],
  ['sign_in', `<h1>Please log in to continue</h1>${FORM}`, {}],
  ['sign_in', FORM, { statusCode: 403 }],
  ['sign_in', FORM, { wasSignedIn: true }],
  ['sign_in', '{}', { wasSignedIn: true, statusCode: 401 }],
  ['sign_in', `<a id="enter">Enter</a>${PROSE.repeat(40)}`, { signedOutSelector: '#enter' }],
])('finds %s in %s with %j', (kind, html, facts) => {
  expect(kindOf(html, facts)).toBe(kind);
});

test.each([
  ['the sign-in page, asked for', `<h1>Please log in</h1>${FORM}`, { asked: '/login', wasSignedIn: true }],
  ['a home page that is a form', FORM, { asked: '/' }],
  ['a page with a form in its header', `<header>${FORM}</header>${PROSE}`, { wasSignedIn: true }],
  ['a form for a new password', '<input type="password"><input type="password">', { wasSignedIn: true }],
  ['an article about signing in', `<h1>Please log in</h1>${PROSE.repeat(15)}${FORM}`, { landed: '/how-to' }],
  ['a post that invites comments', `${PROSE}<p>Please log in to comment.</p>`, { wasSignedIn: true }],
  ['a missing page', `Please log in ${FORM}`, { statusCode: 404 }],
  [
    'a page that a form with a CAPTCHA ends',
    `${PROSE}<textarea></textarea><div class="g-recaptcha"></div>`,
    {},
  ],
])('%s is no challenge', (_, html, facts) => {
  expect(kindOf(html, facts)).toBeUndefined();
});
