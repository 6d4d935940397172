import { expect, test } from 'vitest';
import { matchWords } from './match.js';
import { flatten } from './tree.js';

const node = (role, name, ref = name, more = {}) => ({ role, name, ref, ...more });
const group = (...children) => ({ role: 'generic', ref: 'group', children });
const card = (name) => group(node('heading', name), node('button', 'Add to cart', `buy ${name}`));

const page = flatten([
  group(
    group('We use cookies.', node('button', 'Accept all'), node('button', 'Reject all')),
    node('link', 'Search', 'search link'),
    node('searchbox', undefined, 'search field'),
    node('button', 'Search', 'search button'),
    node('textbox', 'E-mail address', 'email', { text: 'typed' }),
    node('textbox', undefined, 'zip', { placeholder: 'Postcode' }),
    node('combobox', 'Größe'),
    node('checkbox', 'I agree to the terms'),
    node('button', 'Do not subscribe'),
    node('link', 'Download PDF'),
    node('link', 'Download CSV'),
    node('link', 'First link'),
    node('heading', 'Sign in'),
    node('button', 'Sign in now'),
    node('link', 'Next ›'),
    { role: 'generic', ref: 'more', cursor: 'pointer', text: 'Load more' },
    card('Steel kettle'),
    card('Toaster'),
    node('table', undefined, 'table'),
  ),
]);

test.each([
  ['the accept cookies button', 'control', ['Accept all']],
  ['Accept all cookies', 'control', ['Accept all']],
  ['Search button', 'control', ['search button']],
  ['the Search link', 'control', ['search link']],
  ['the search box', 'field', ['search field']],
  ['the email field', 'field', ['email']],
  ['Postcode', 'field', ['zip']],
  ['the große dropdown', 'list box', ['Größe']],
  ['the terms checkbox', 'check box', ['I agree to the terms']],
  ['the next page link', 'next', ['Next ›']],
  ['Click the "Load more" button', 'control', ['more']],
  ['First link', 'control', ['First link']],
  ['the last Add to cart button', 'control', ['buy Toaster']],
  ['the Add to cart button of the toaster', 'control', ['buy Toaster']],
  ['Find all Add to cart buttons', 'items', ['buy Steel kettle', 'buy Toaster']],
  ['Sign in', 'control', ['Sign in now']],
  ['Toaster', 'control', ['Toaster']],
  ['the table', 'part', ['table']],
  ['the subscribe button', 'control', []],
  ['the download link', 'control', []],
  ['the Add to cart button of the blender', 'control', []],
  ['the cheapest product', 'control', []],
  ['the button', 'control', []],
  ['the typed field', 'field', []],
])('"%s" as %s is %j', (description, kind, refs) => {
  expect(matchWords(description, kind, page).map(({ ref }) => ref)).toEqual(refs);
});
