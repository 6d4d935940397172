import { page, pageOf, type Routes } from './page.js';

const PRODUCTS_PER_PAGE = 4;

const PRODUCTS = [
  { name: 'Harbour binoculars', price: 189, about: 'Eight by forty-two, sealed against spray.' },
  { name: 'Cliff telescope', price: 420, about: 'An angled eyepiece that zooms from twenty to sixty.' },
  { name: 'Tally counter', price: 7.5, about: 'Steel, with four digits and a ring for your finger.' },
  { name: 'Waterproof notebook', price: 9.95, about: 'A hundred pages that take pencil in the rain.' },
  { name: 'Storm kettle', price: 64, about: 'Boils a litre on a handful of twigs.', isSoldOut: true },
  { name: 'Wool hat', price: 24, about: 'Knitted double over the ears.' },
  { name: 'Dry bag', price: 18.5, about: 'Twenty litres, with a roll top and a shoulder strap.' },
].map((product, index) => ({
  ...product,
  price: product.price.toFixed(2),
  sku: `SP-${101 + index}`,
  path: `/shop/${product.name.toLowerCase().replaceAll(' ', '-')}`,
  stock: product.isSoldOut ? 'Sold out' : 'In stock',
}));

type Product = (typeof PRODUCTS)[number];

function listPage(query: URLSearchParams): string | undefined {
  const part = pageOf(PRODUCTS, PRODUCTS_PER_PAGE, query);
  return part && cardsPage(part.items, part.nextLink);
}

function searchPage(query: URLSearchParams): string {
  const words = query.get('q')?.trim().toLowerCase() ?? '';
  const found = PRODUCTS.filter(({ name }) => name.toLowerCase().includes(words));
  return cardsPage(found, `<p>Found ${found.length} of ${PRODUCTS.length} products.</p>`);
}

function cardsPage(products: Product[], ending: string): string {
  const cards = products.map(
    ({ name, path, about, price, stock }) => `<div class="product">
  <h3><a href="${path}">${name}</a></h3>
  <p class="about">${about}</p>
  <p><span class="price">€${price}</span> <span class="stock">${stock}</span></p>
</div>`,
  );
  return page({
    title: 'Shop | Skerry Point',
    description: 'Kit for a day on the cliffs.',
    body: `<h1>Shop</h1><div class="products">${cards.join('\n')}</div>${ending}`,
  });
}

function productPage({ name, about, price, sku, stock, isSoldOut }: Product): string {
  const availability = `https://schema.org/${isSoldOut ? 'OutOfStock' : 'InStock'}`;
  return page({
    title: `${name} | Skerry Point`,
    description: about,
    markup: {
      '@type': 'Product',
      name,
      sku,
      description: about,
      brand: { '@type': 'Brand', name: 'Skerry Point' },
      offers: { '@type': 'Offer', price, priceCurrency: 'EUR', availability },
    },
    body: `<h1>${name}</h1>
<p class="about">${about}</p>
<p class="price">€${price}</p>
<dl><dt>Item number</dt><dd class="sku">${sku}</dd><dt>Availability</dt><dd class="stock">${stock}</dd></dl>`,
  });
}

export const shopRoutes: Routes = {
  '/shop': listPage,
  '/search': searchPage,
  ...Object.fromEntries(PRODUCTS.map((product) => [product.path, () => productPage(product)])),
};
