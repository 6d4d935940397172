import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HtmlDocument, selectAll } from '../../../content/index.js';
import { extract } from '../../index.js';
import { PRESET_NAMES } from '../schema.js';

const SITE = 'https://site.example';
const NAMES = ['Oak table', 'Pine chair', 'Elm bench', 'Ash stool', 'Yew shelf'];
const each = (write: (name: string, at: number) => string, names = NAMES) => names.map(write).join('');
const menu = `<ul>${each((name, at) => `<li><a href="/m${at}">All about the ${name}</a></li>`)}</ul>`;

function read(body: string, path = '/list') {
  const html = `<html lang="en"><body><nav>${menu}</nav><main><h1>List</h1>${body}</main><footer>${menu}</footer>`;
  const document = new HtmlDocument(html, SITE + path);
  const { data, ...rest } = extract(document, { preset: 'records' });
  return { document, records: data as Record<string, unknown>[], ...rest };
}

const card = (name: string, at: number) => `<div class="card item-${at}">
  <a href="/p/${at}"><img src="data:image/gif;base64,AA" data-src="/${at}.jpg"></a><h3><a href="/p/${at}">${name}</a></h3>
  <p class="price">${at === 1 ? '<del>$2,000</del>' : ''} <span>$1,00${at}.50</span></p>
  ${at === 2 ? '' : `<p>Colour: shade ${at}</p>`}<span class="card__vendor">Maker ${at}</span><a href="/cart">Add to cart</a></div>`;

test('reads cards with named fields, typed prices and evidence', () => {
  const { records, evidence, document } = read(`<div>${each(card)}</div>`);
  expect(records).toHaveLength(5);
  expect(records[1]).toEqual({
    title: 'Pine chair',
    url: `${SITE}/p/1`,
    image: `${SITE}/1.jpg`,
    price: 1001.5,
    currency: 'USD',
    listPrice: 2000,
    colour: 'shade 1',
    brand: 'Maker 1',
  });
  expect(records[2]).toMatchObject({ colour: null, listPrice: null, brand: 'Maker 2' });
  expect(evidence['/2/colour']?.found).toBe(false);
  expect(evidence['/1/price']).toMatchObject({ quote: '$1,001.50' });
  expect(selectAll(evidence['/1/price']?.selector ?? '', document.browserRoot)).toHaveLength(1);
});

test('joins the cards of a grid across its rows', () => {
  const cards = NAMES.map(card);
  const rows = [cards.slice(0, 2), cards.slice(2, 4), cards.slice(4)];
  const { records } = read(rows.map((row) => `<div class="row">${row.join('')}</div>`).join(''));
  expect(records.map(({ title }) => title)).toEqual(NAMES);
});

test('names the fields of a table by its header, and follows its spans', () => {
  const row = (name: string, at: number) =>
    `<tr>${at === 0 ? '<td rowspan="5">Wood</td>' : ''}<td><a href="/p/${at}">${name}</a></td><td>${at === 3 ? 'N/A' : `${at + 1},50 €`}</td></tr>`;
  const { records } = read(
    `<table><tr><th>Made of</th><th>Name</th><th>Unit price</th></tr>${each(row)}</table>`,
  );
  expect(records[1]).toEqual({
    madeOf: 'Wood',
    name: 'Pine chair',
    unitPrice: 2.5,
    currency: 'EUR',
    url: `${SITE}/p/1`,
  });
  expect(records.map(({ unitPrice }) => unitPrice)).toEqual([1.5, 2.5, 3.5, null, 5.5]);
});

test('reads items that span several siblings', () => {
  const entry = (
    name: string,
    at: number,
  ) => `<h2><a href="/${at}">${name}</a></h2><time datetime="2026-05-1${at}">May</time>
    <p>How the ${name} was made, from the felling of the tree to the last coat of oil.</p>`;
  const { records } = read(`${each(entry)}<p>That is all.</p>`);
  expect(records).toHaveLength(5);
  expect(records[4]).toEqual({
    title: 'Yew shelf',
    url: `${SITE}/4`,
    date: '2026-05-14',
    description: expect.stringMatching(/^How the Yew shelf/),
  });
});

test('reads a row together with the row of details under it', () => {
  const rows = (
    name: string,
    at: number,
  ) => `<tr class="story"><td>${at}.</td><td class="title"><a href="/${at}">${name}</a></td></tr>
    <tr><td></td><td><span class="score">${at}0 points</span> by <a class="user" href="/u">ann${at}</a></td></tr><tr class="gap"></tr>`;
  const { records } = read(`<table>${each(rows)}</table>`);
  expect(records).toHaveLength(5);
  expect(records[1]).toMatchObject({ title: 'Pine chair', score: '10 points', author: 'ann1' });
});

test('takes neither menus nor paragraphs for records', () => {
  const { records, warnings } = read(
    each((name) => `<p>The ${name} is made by hand, and it lasts for many years.</p>`),
  );
  expect(records).toEqual([]);
  expect(warnings).toMatchObject([{ code: 'records_not_found' }]);
});

test.each([
  '<link rel="next" href="/to">',
  '<a href="/back">‹ Previous</a><a href="/to">Next page ›</a>',
  '<a href="/to">Nächste Seite</a>',
  '<a href="/to">下一页</a>',
  '<a href="/to" aria-label="Page suivante"><svg></svg></a>',
  '<a href="/to">← Older posts</a>',
  '<div class="pager"><a href="/to">›</a><a href="/end">»</a></div>',
  '<div class="pagination"><a href="/one">1</a><b>2</b><a href="/to">3</a><a href="/four">4</a></div>',
  '<ul class="pages"><li class="active"><a href="/one">1</a></li><li><a href="/to">2</a></li></ul>',
])('finds the next page in %s', (pager) => {
  expect(read(each(card) + pager).nextPageUrl).toBe(`${SITE}/to`);
});

test.each([
  '<div class="pagination"><a href="?page=1">1</a><a href="?page=2">2</a><b>3</b><a class="disabled" href="?page=4">Next</a></div>',
  '<div class="carousel"><a class="next" href="/slide">Next</a></div>',
  '<a href="/delivery">Next day delivery</a><a href="javascript:more()">Next</a><a href="#">Next</a>',
])('finds no next page in %s', (pager) => {
  expect(read(each(card) + pager, '/list?page=3')).not.toHaveProperty('nextPageUrl');
});

test('every preset gives evidence for every value, whatever the markup', () => {
  const pieces = fc.constantFrom(
    ...NAMES.map(card),
    ...'<div> </div> <table> <tr> <th> <td> </table> <h1> </h1> <dl><dt> <dd> <del> $5 1.299,00€ SKU: A-123 __proto__:x <button>Buy&#32;now</button>'.split(
      ' ',
    ),
    '<p itemscope itemtype="Product" itemprop="offers" itemref="a" id="a">',
    '<script type="application/ld+json">{"@type":"Product","@id":"a","offers":{"@id":"a"},"price":1}</script>',
    '<script>}]{price:"</script>',
  );
  const leaves = (value: unknown, at: string): string[] =>
    typeof value === 'object' && value !== null
      ? Object.entries(value).flatMap(([key, member]) => leaves(member, `${at}/${key}`))
      : [at];
  const property = fc.property(
    fc.array(pieces, { maxLength: 40, size: 'max' }),
    fc.constantFrom(...PRESET_NAMES),
    (parts, preset) => {
      const { data, evidence } = extract(new HtmlDocument(parts.join('')), { preset });
      expect(leaves(data ?? [], '').filter((pointer) => !evidence[pointer])).toEqual([]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test("an article's table is taken before two of its sections that happen to be alike", () => {
  const prose = (name: string) =>
    `<h2>${name}</h2><p>${`Some words on the ${name}, and <a href="/more">more</a>. `.repeat(6)}</p>`;
  const rows = each((name, at) => `<tr><td>${name}<td>${at}`, NAMES.slice(0, 3));
  const table = `<h2>Stock</h2><table><tr><th>Name<th>Count${rows}</table>`;
  expect(read(prose('wood') + table + prose('finish')).records).toHaveLength(3);
});
