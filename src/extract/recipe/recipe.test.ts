import { describe, expect, test } from 'vitest';
import { REDESIGNS } from '../../../test/fixtures/shops/redesigns.js';
import { learnFrom, score } from '../../../test/fixtures/shops/score.js';
import { listingShop, productShop } from '../../../test/fixtures/shops/shop.js';
import { HtmlDocument, selectOne, textOf } from '../../content/index.js';
import { extract, learnRecipe } from '../index.js';
import { recipeSchema } from '../schema.js';

const page = (html) => new HtmlDocument(html, 'https://shop.test/p/');
const learn = (...examples) => learnRecipe(examples.map(([html, data]) => ({ document: page(html), data })));
const replay = (recipe, html) => extract(page(html), { recipe: recipeSchema.parse(recipe) });
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const pages = (shop, from, count) =>
  Array.from({ length: count }, (_, index) => shop(from + index, from === 0));

describe('from one example', () => {
  test.each([
    ['other case and spacing', (v) => `<h1> ${v}\n lamp</h1><p>More`, 'OAK  Lamp', 'Oak', 'Ash', 'Ash lamp'],
    ['a number for a price', (v) => `<p>Price: <b>${v}</b>`, 1299, '$1,299.00', '$5.50', 5.5],
    ['a decimal comma', (v) => `<p class=preis>${v} €`, 12.5, '12,50', '1.299', 1299],
    ['raised cents', (v) => `<p class=price>$${v}<sup>99</sup>`, 12.99, '12', '7', 7.99],
    ['an ISO date', (v) => `<p>Posted: ${v}`, '2026-05-14', '14/05/2026', '03/04/2026', '2026-04-03'],
    ['a part of a text', (v) => `<p class=by>by ${v} (Author)`, 'Ann Lee', 'Ann Lee', 'Bo', 'Bo'],
    ['one of two numbers', (v) => `<p class=r>4.5 stars, ${v}`, 12, '12 reviews', '1 review', 1],
    [
      'an absolute URL',
      (v) => `<img src=/logo.gif><img id=m src=${v}>`,
      'https://shop.test/p/a.jpg',
      'a.jpg',
      '/b.jpg',
      'https://shop.test/b.jpg',
    ],
    ['a note that other pages lack', (v) => `<p>Size: ${v}`, 'XL', 'XL (see chart)', 'S', 'S'],
    ['a code where others have a word', (v) => `<p>Rated: ${v}`, 'PG-13', 'PG-13', 'Unrated', 'Unrated'],
    ['an entity', (v) => `<h1>${v}</h1>`, 'Hale &amp; Sons', 'Hale &amp; Sons', 'Vega', 'Vega'],
    [
      'a boolean',
      (v) => `<dl><dt>Gift wrap<dd>No<dt>Stock<dd>${v}</dl>`,
      true,
      'In stock',
      'Sold out',
      false,
    ],
    [
      'a list in one text',
      (v) => `<p>Colours: ${v}`,
      ['red', 'sea green'],
      'red, sea green',
      'a, b, c',
      ['a', 'b', 'c'],
    ],
    [
      'JSON-LD',
      (v) => `<script type="application/ld+json">{"@type":"Product","sku":"${v}"}</script>`,
      'K-1',
      'K-1',
      'Z-22',
      'Z-22',
    ],
  ])('learns a value typed with %s', (_, write, typed, first, second, value) => {
    const { recipe, report } = learn([write(first), { x: typed }]);
    expect(report).toMatchObject({ ok: true, problems: [] });
    expect(replay(recipe, write(second))).toMatchObject({ data: { x: value }, warnings: [] });
  });

  test('learns nested objects and lists, with evidence for each value', () => {
    const write = (name, price, reviews) =>
      `<ul><li><b>Home</b></ul><h1>${name}</h1><p class=price>${price}</p><h2>Reviews</h2>
      <ul>${reviews.map(([by, stars]) => `<li><b>${by}</b> <i>${stars}/5</i>`).join('')}</ul>`;
    const { recipe } = learn([
      write('Lamp', '£5.00', [
        ['Ann', 4],
        ['Bo', 2],
        ['Cy', 3],
      ]),
      {
        name: 'Lamp',
        offer: { amount: 5, currency: 'GBP' },
        reviews: [
          { by: 'Ann', stars: 4 },
          { by: 'Bo', stars: 2 },
        ],
      },
    ]);
    const html = write('Desk', '€80.10', [['Dee', 1]]);
    const { data, evidence } = replay(recipe, html);
    expect(data).toEqual({
      name: 'Desk',
      offer: { amount: 80.1, currency: 'EUR' },
      reviews: [{ by: 'Dee', stars: 1 }],
    });
    expect(Object.keys(evidence)).toEqual([
      '/name',
      '/offer/amount',
      '/offer/currency',
      '/reviews/0/by',
      '/reviews/0/stars',
    ]);
    expect(textOf(selectOne(evidence['/reviews/0/by'].selector, page(html).browserRoot))).toBe('Dee');
  });
});

describe('the report', () => {
  test('names a value that is not on its page, and the field then warns', () => {
    const { recipe, report } = learn(['<h1>Lamp</h1>', { name: 'Lamp', sku: 'K-1' }]);
    expect(report).toMatchObject({
      ok: false,
      values: 2,
      matched: 1,
      problems: [{ code: 'value_not_found', field: '/sku', example: 0 }],
    });
    expect(replay(recipe, '<h1>Desk</h1>')).toMatchObject({
      data: { name: 'Desk', sku: null },
      warnings: [{ code: 'field_not_found' }],
    });
  });

  test('names a field that two places fit, until an example tells them apart', () => {
    const write = (list, ours) => `<p>List Price: $${list}<br>Our Price: $${ours}`;
    const same = [write(5, 5), { price: 5 }];
    expect(learn(same).report.problems).toMatchObject([{ code: 'field_ambiguous', field: 'price' }]);
    expect(learn(same, [write(9, 7), { price: 7 }]).report.problems).toEqual([]);
  });
});

describe('generated shops', () => {
  test.each([
    ['tables', 1],
    ['tables', 5],
    ['tables', 9],
    ['modern', 3],
  ] as const)(
    'reads product pages whose rows come and go (%s %d)',
    (era, seed) => {
      const shop = productShop(era, seed);
      expect(score(learnFrom(pages(shop, 0, 3)), pages(shop, 3, 15))).toMatchObject({
        faults: [],
        drifted: 0,
      });
    },
    60_000,
  );

  test.each([
    ['tables', 0],
    ['tables', 1],
    ['tables', 3],
    ['modern', 0],
  ] as const)(
    'reads whole lists from their first items (%s %d)',
    (era, seed) => {
      const shop = listingShop(era, seed);
      expect(score(learnFrom(pages(shop, 0, 3)), pages(shop, 3, 5))).toMatchObject({
        faults: [],
        drifted: 0,
      });
    },
    60_000,
  );
});

describe('after a redesign', () => {
  const shop = productShop('modern', 5);
  const recipe = learnFrom(pages(shop, 0, 3));

  test.each(Object.keys(REDESIGNS))(
    'no value is wrong, and none is lost in silence: %s',
    (name) => {
      const redesigned = pages(shop, 3, 3).map((one) => ({ ...one, html: REDESIGNS[name](one.html) }));
      const { faults, wrong } = score(recipe, redesigned);
      expect(wrong).toEqual([]);
      expect(faults.filter(({ isWarned }) => !isWarned)).toEqual([]);
    },
    60_000,
  );

  test('the mended recipe is the next version, and reads the new pages with no warning', () => {
    const [first, second] = [7, 8].map((at) => shop(at, true));
    const drifted = replay(recipe, REDESIGNS['suffixed classes'](first.html));
    expect(codes(drifted)).toEqual(['recipe_drift']);
    expect(drifted.data).toEqual(first.data);
    expect(drifted.mendedRecipe.version).toBe(2);
    expect(replay(drifted.mendedRecipe, REDESIGNS['suffixed classes'](second.html))).toMatchObject({
      data: second.data,
      warnings: [],
    });
  }, 60_000);

  test('something else in the place of a value is null', () => {
    const write = (price) => `<h1>Lamp</h1><p class=price>${price}</p>`;
    const { recipe } = learn([write('$5.00'), { name: 'Lamp', price: '$5.00' }]);
    expect(replay(recipe, write('Add to basket'))).toMatchObject({
      data: { price: null },
      warnings: [{ code: 'recipe_drift' }],
    });
    expect(codes(replay(recipe, write('Call for price')))).toEqual(['field_not_found']);
  });

  test('one class that is renamed is drift, and a value that is only absent is not', () => {
    const { html, data } = shop(7, true);
    expect(replay(recipe, html.replace('class="weight"', 'class="x91"'))).toMatchObject({
      data,
      warnings: [{ code: 'recipe_drift' }],
      mendedRecipe: { version: 2 },
    });
    expect(codes(replay(recipe, html.replace(/<p class="weight">.*?<\/p>/, '')))).toEqual([
      'field_not_found',
    ]);
  });

  test('a page of another template is drift', () => {
    expect(codes(replay(recipe, '<p>Not found'))).toEqual(['recipe_drift']);
  });
});
