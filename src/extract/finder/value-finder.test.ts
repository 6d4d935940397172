import { expect, test } from 'vitest';
import { HtmlDocument } from '../../content/index.js';
import { ValueFinder } from '../index.js';

const finder = ValueFinder.of(
  new HtmlDocument(
    `<h1>The  <i>Café</i>’s
    Kettle</h1><p id=p>1.299,00 €</p><p>Since 14 May 2026</p><a href="/k">more</a><meta name=sku content=K-77>
    <script>var secret = 'unseen';</script>`,
    'https://shop.test/',
  ),
);

test.each([
  ["the cafe's kettle", { quote: 'The Café’s Kettle' }],
  [1299, { selector: '#p', quote: '1.299,00' }],
  ['2026-05-14', { quote: '14 May 2026' }],
  ['May 14, 2026', { quote: '14 May 2026' }],
  ['EUR', { selector: '#p' }],
  ['https://shop.test/k', { attribute: 'href' }],
  ['k-77', { attribute: 'content' }],
])('finds %s as the page writes it', (value, evidence) => {
  expect(finder.evidenceFor(value, 'model')).toMatchObject({ found: true, source: 'model', ...evidence });
});

test.each(['Kett', 299, '299', '2026-05-15', 'unseen', ''])('does not find %j', (value) => {
  expect(finder.evidenceFor(value, 'model')).toBeUndefined();
});
