import { describe, expect, test } from 'vitest';
import { HtmlDocument, selectAll, selectOne } from '../../content/index.js';
import { parseInput } from '../../core/index.js';
import { extract, readField } from '../index.js';
import { extractSchema } from '../schema.js';

const SHOP = `<html lang="de"><meta name="sku" content="K-1"><h1 id="top"> Gute
  Kannen </h1><time datetime="2026-05-14">gestern</time>
<ul>
  <li data-id="1"><a href="/a">Alpha</a> <b>1.299,00 €</b> <i>rot</i><i>blau</i>
  <li data-id="2"><a href="b?x=1&amp;y=2">Beta</a> <b>N/A</b>
</ul>
<table id="specs"><tr><th>Gewicht<td>1,250 kg<tr><th>Lieferbar<td>Ja</table>
<p>Art.-Nr. 77-A und 78-B &amp; <em>mehr</em></p><script>var stock = 12;</script>`;

const page = new HtmlDocument(SHOP, 'https://shop.test/c/');
const read = (spec, document = page) => extract(document, parseInput(extractSchema, spec, 'extract'));

test.each([
  ['h1', 'Gute Kannen'],
  ['a@href', 'https://shop.test/a'],
  ['meta[name=sku]', 'K-1'],
  [['.gone', 'h1'], 'Gute Kannen'],
  ['#specs > tbody > tr:nth-child(1) > td', '1,250 kg'],
  ['//*[@id="specs"]/tbody/tr[2]/td', 'Ja'],
  ['/html/body/ul/li[2]/a/@href', 'https://shop.test/c/b?x=1&y=2'],
  ['//th[contains(text(), "Gewicht")]/following-sibling::td', '1,250 kg'],
  ['id("specs")//td', '1,250 kg'],
  ['//p/text()[1]', 'Art.-Nr. 77-A und 78-B &'],
  [{ selector: 'count(//li)', type: 'number' }, 2],
  [{ selector: 'html/body/h1', type: 'xpath' }, 'Gute Kannen'],
  [{ selector: 'td', type: 'number' }, 1.25],
  [{ selector: 'td', type: 'number', language: 'en' }, 1250],
  [
    { selector: 'b', type: 'money' },
    { amount: 1299, currency: 'EUR' },
  ],
  [{ selector: 'time', type: 'date' }, '2026-05-14'],
  [{ selector: 'tr + tr td', type: 'boolean' }, true],
  [{ selector: 'p', pattern: 'nr\\. (\\d+)', flags: 'i' }, '77'],
  [{ selector: 'p', pattern: '\\d+-[A-Z]', multiple: true }, ['77-A', '78-B']],
  [{ type: 'regex', pattern: 'stock = (\\d+)', dataType: 'number' }, 12],
  [{ selector: 'p', source: 'html' }, 'Art.-Nr. 77-A und 78-B &amp; <em>mehr</em>'],
  [{ selector: '.gone', defaultValue: 0 }, 0],
  [{ selector: '.gone', optional: true }, null],
  [{ selector: '#specs', fields: { first: 'th' } }, { first: 'Gewicht' }],
])('reads %j', (field, value) => {
  const { data, warnings } = read({ fields: { field } });
  expect({ data, warnings }).toEqual({ data: { field: value }, warnings: [] });
});

describe('a list', () => {
  const fields = {
    id: '@data-id',
    name: '//a',
    'price/€': { selector: 'b', type: 'number' },
    colours: { selector: 'i', multiple: true },
  };
  const { data, evidence, warnings } = read({ itemSelector: 'li', fields });

  test('reads each field within its item', () => {
    expect(data).toEqual([
      { id: '1', name: 'Alpha', 'price/€': 1299, colours: ['rot', 'blau'] },
      { id: '2', name: 'Beta', 'price/€': null, colours: [] },
    ]);
  });

  test('warns once of a field that some items lack', () => {
    expect(warnings).toEqual([{ code: 'field_not_found', message: expect.stringContaining('1 of 2 items') }]);
  });

  test('has evidence that leads to each value alone', () => {
    expect(Object.keys(evidence)).toHaveLength(9);
    expect(evidence['/0/price~1€']).toMatchObject({ found: true, url: page.url, quote: '1.299,00 €' });
    expect(evidence['/1/colours'].found).toBe(false);
    expect(selectAll(evidence['/0/colours/1'].selector, page.browserRoot)).toEqual([
      selectAll('i', page.browserRoot)[1],
    ]);
  });
});

test('an item selector that matches nothing gives an empty list and a warning', () => {
  expect(read({ itemSelector: '.card', fields: { name: 'a' } })).toMatchObject({
    data: [],
    warnings: [{ code: 'field_not_found' }],
  });
});

test('an ambiguous value is null, with a warning', () => {
  const { data, warnings } = read(
    { fields: { n: { selector: 'p', type: 'number' } } },
    new HtmlDocument('<p>1,299'),
  );
  expect(data).toEqual({ n: null });
  expect(warnings).toEqual([{ code: 'value_unreadable', message: expect.stringContaining('1299 or 1.299') }]);
});

test('a caller can read within an element, keep addresses raw and learn of misses', () => {
  const scope = selectOne('li + li', page.browserRoot);
  const fields = { text: 'self', link: 'a@href', colour: 'i' };
  expect(readField(page, { fields }, { scope, rawUrls: true })).toMatchObject({
    data: { text: 'Beta N/A', link: 'b?x=1&y=2', colour: null },
    misses: [{ pointer: '/colour', name: 'colour' }],
  });
});

test('a runaway XPath is stopped', () => {
  const long = new HtmlDocument('<p>x'.repeat(300));
  expect(() => read({ fields: { x: '//p[//p[//p[//p[@id]]]]' } }, long)).toThrow(/more than \d+ steps/);
}, 60_000);

test.each([
  ['div[', 'fields.x: "div[" is not a CSS selector'],
  ['//div[', 'is not XPath 1.0'],
  ['//a[ends-with(@href, "x")]', 'no function ends-with()'],
  [{ selector: ['a', 'b['] }, 'fields.x.selector: "b["'],
  [{ selector: 'a', pattern: '(' }, 'fields.x.pattern'],
  [{ selector: 'a', pattern: 'a', group: 1 }, 'has no group 1'],
  [{ selector: 'a', default: 1 }, 'Did you mean "defaultValue"?'],
  [{ selector: 'a', type: 'number', fields: { y: 'b' } }, 'does not go with "fields"'],
  [{}, 'give a selector'],
])('refuses %j before any page is read', (x, message) => {
  expect(() => parseInput(extractSchema, { fields: { x } }, 'extract')).toThrow(message);
});
