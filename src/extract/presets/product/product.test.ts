import { expect, test } from 'vitest';
import { HtmlDocument, selectAll, textOf } from '../../../content/index.js';
import { extract } from '../../index.js';

const URL = 'https://shop.example/p/oak-table';
const BUY = '<button>Add to cart</button>';

const linked = (value: unknown) => `<script type="application/ld+json">${JSON.stringify(value)}</script>`;
const table = (rest: object) => linked({ '@type': 'Product', name: 'Oak table', ...rest });

function read(body: string, { url = URL, lang = 'en' } = {}) {
  const html = `<html lang="${lang}"><title>Oak table | Shop</title><body><h1>Oak table</h1>${body}`;
  const document = new HtmlDocument(html, url);
  return { document, ...extract(document, { preset: 'product' }) };
}

test('reads a JSON-LD graph whose parts refer to each other across scripts', () => {
  const { data, evidence, warnings } = read(
    linked({
      '@graph': [
        { '@type': 'Brand', '@id': '#brand', name: 'Hale &amp; Sons' },
        {
          '@type': ['Product'],
          name: 'Oak table',
          sku: 'OT-1',
          gtin13: '4006381333931',
          image: [{ '@type': 'ImageObject', url: '/oak.jpg' }],
          description: '<p>Seats <b>six</b>.</p>',
          brand: { '@id': '#brand' },
          offers: { '@id': '#offer' },
          aggregateRating: { ratingValue: '4.5', reviewCount: 12 },
        },
      ],
    }) +
      linked({
        '@type': 'Offer',
        '@id': '#offer',
        price: 450,
        priceCurrency: 'gbp',
        availability: 'http://schema.org/PreOrder',
      }),
  );
  expect(data).toEqual({
    name: 'Oak table',
    price: 450,
    currency: 'GBP',
    listPrice: null,
    sku: 'OT-1',
    gtin: '4006381333931',
    mpn: null,
    brand: 'Hale & Sons',
    availability: 'PreOrder',
    description: 'Seats six.',
    images: ['https://shop.example/oak.jpg'],
    rating: 4.5,
    reviewCount: 12,
  });
  expect(evidence['/price']).toMatchObject({
    found: true,
    source: 'markup',
    url: URL,
    quote: '"price": 450',
  });
  expect(evidence['/images/0']?.found).toBe(true);
  expect(evidence['/mpn']?.found).toBe(false);
  expect(warnings).toEqual([]);
});

test('reads microdata, and its evidence selects the element', () => {
  const { data, evidence, document } =
    read(`<div itemscope itemtype="https://schema.org/Product" itemref="code">
    <meta itemprop="name" content="Oak table"><a itemprop="brand" href="/hale">Hale</a>
    <p itemprop="offers" itemscope itemtype="https://schema.org/Offer"><b itemprop="price">1.299,00 €</b></p></div>
    <i id="code" itemprop="sku">OT-1</i>`);
  expect(data).toMatchObject({ price: 1299, currency: 'EUR', brand: 'Hale', sku: 'OT-1' });
  expect(selectAll(evidence['/price']?.selector ?? '', document.browserRoot).map(textOf)).toEqual([
    '1.299,00 €',
  ]);
});

const card = (name: string, price: string) =>
  `<li><a href="/p/${name}"><img src="/${name}.jpg">${name}</a><span class="price">${price}</span>${BUY}</li>`;

test.each([
  ['a struck-out price', '<p class="price"><del>$60.00</del> <ins>$45.00</ins></p>', 45],
  ['a former price by its label', '<p class="price">Was $60.00 Now $45.00</p>', 45],
  ['a former price by its class', '<b class="old-price">60,00 €</b><b class="price">45,00 €</b>', 45],
  ['a shipping threshold', '<p class="price">Free shipping over $50</p><p class="price">$45</p>', 45],
  [
    'a saving and an instalment',
    '<p class="price">Save $15</p><p class="price">$4/month</p><p class="price">$45</p>',
    45,
  ],
  ['a price before tax', '<p class="price">Ex VAT: £37.50</p><p class="price">£45.00</p>', 45],
  ['a former class on the only price', '<p class="price-old">$45.00</p>', 45],
  ['raised cents', '<p class="price"><span>$</span>1,045<sup>99</sup></p>', 1045.99],
  ['cents after the sign', '<p class="prix">45<sup>€99</sup></p>', 45.99],
  ['other products', `<ul>${card('chair', '$9')}${card('stool', '$8')}</ul><p class="price">$45</p>`, 45],
  ['markup in cents', `${table({ offers: { price: 4599 } })}<p class="price">$45.99</p>`, 45.99],
  [
    'markup with a thousands dot',
    `${table({ offers: { price: '1.299' } })}<p class="price">1.299,00 €</p>`,
    1299,
  ],
  [
    'markup that missed the sale',
    `${table({ offers: { price: 60 } })}<p class="price"><s>$60</s> $45</p>`,
    45,
  ],
  [
    'markup of another product',
    `${linked({ '@type': 'Product', name: 'Pine chair', offers: { price: 9 } })}${table({ offers: { price: 45 } })}`,
    45,
  ],
  ['a meta tag', '<meta property="product:price:amount" content="45.00">', 45],
  [
    'state in a script',
    `<script>window.s = {cart: {price: 0}, item: {title: 'Oak table', price: {value: 45}}}</script>`,
    45,
  ],
  ['state in cents', '<script>p = {"title":"Oak table","price":4500,"compare_at_price":6000}</script>', 45],
  [
    'state within a string',
    `<script>push(${JSON.stringify('{"name":"Oak table","price":45}')})</script>`,
    45,
  ],
])('finds the price despite %s', (_, body, price) => {
  expect(read(body + BUY).data).toMatchObject({ price });
});

test('gives the former price beside the current one', () => {
  const { data } = read(`<p class="price"><del>$60</del> $45</p>${BUY}`, {
    url: 'https://shop.example.ca/oak',
  });
  expect(data).toMatchObject({ price: 45, listPrice: 60, currency: 'CAD', availability: 'InStock' });
});

test('reads the variant that the address chooses, or else the first in stock', () => {
  const variant = (id: number, availability: string) => ({
    '@type': 'Product',
    sku: `OT-${id}`,
    offers: { price: id * 100, url: `${URL}?variant=${id}`, availability },
  });
  const hasVariant = [variant(1, 'OutOfStock'), variant(2, 'InStock'), variant(3, 'BackOrder')];
  const body = linked({ '@type': 'ProductGroup', name: 'Oak table', hasVariant });
  expect(read(body, { url: `${URL}?variant=3` }).data).toMatchObject({
    price: 300,
    sku: 'OT-3',
    availability: 'BackOrder',
  });
  expect(read(body).data).toMatchObject({ price: 200, sku: 'OT-2', availability: 'InStock' });
});

test.each([
  '<p>SKU: AB-123</p>',
  '<table><tr><th>Artikelnummer</th><td>AB-123</td></tr></table>',
  '<p><b>Réf.</b> : <span>AB-123</span></p>',
  '<p>Артикул AB-123</p>',
  '<dl><dt>商品番号</dt><dd>AB-123</dd></dl>',
  '<span class="product-sku">AB-123</span>',
  `${table({ sku: '99887' })}<p>Product code: AB-123</p>`,
  '<div class="related"><p>SKU: ZZ-999</p></div><p>Item no. AB-123</p>',
])('finds the SKU in %s', (body) => {
  expect(read(`<p class="price">$45</p>${BUY}${body}`).data).toMatchObject({ sku: 'AB-123' });
});

test('refuses a barcode whose check digit is wrong', () => {
  const gtinOf = (digits: string) => read(`<p class="price">$45</p>${BUY}<p>EAN: ${digits}</p>`).data;
  expect(gtinOf('4006381333931')).toMatchObject({ gtin: '4006381333931' });
  expect(gtinOf('4006381333932')).toMatchObject({ gtin: null });
});

test('says so when a product has no price', () => {
  const { data, warnings } = read(`${table({ sku: 'OT-1' })}<p>Ausverkauft</p>`);
  expect(data).toMatchObject({ price: null, availability: 'OutOfStock' });
  expect(warnings).toMatchObject([{ code: 'price_not_found' }]);
});

test.each([
  [
    'an article that names a price',
    '<p>A good oak table costs about $450 these days, which surprises many.</p>',
  ],
  ['a list of products', `<ul>${card('chair', '$9')}${card('stool', '$8')}${card('bench', '$7')}</ul>`],
  [
    'a list in markup',
    linked({
      '@type': 'ItemList',
      itemListElement: [{ '@type': 'Product', name: 'Oak table', offers: { price: 9 } }],
    }),
  ],
])('gives null and a warning for %s', (_, body) => {
  expect(read(body)).toMatchObject({ data: null, warnings: [{ code: 'product_not_found' }] });
});
