// A small shop with the faults of a real one. Its prices can be changed, and its broken pages mended.
import { json, type Reply, startSite } from '../site.js';

/** It must only ever be shown as text. */
export const HOSTILE = '<img src=x onerror="document.title=\'hacked\'"> Teapot';

const NAMES = `Stovetop kettle, Cast iron skillet, Walnut chopping board, Linen apron, Burr coffee grinder,
  Enamel stockpot, Bread knife, Stoneware mug, Copper saucepan, Pepper mill, Mixing bowls, ${HOSTILE}`.split(
  /,\s+/,
);

export const GOODS = NAMES.map((name, index) => ({
  name,
  slug: name === HOSTILE ? 'teapot' : name.toLowerCase().replaceAll(' ', '-'),
  sku: `HK-${1040 + index * 7}`,
  price: 14.5 + ((index * 37) % 90),
  inStock: index % 5 !== 3,
}));

const STYLE = `body{margin:0;font:18px system-ui;color:#2b2622;background:#faf7f2}header{padding:24px 48px;background:#2f4538;color:#fff;font-weight:700}
  main{padding:32px 48px}label{display:block;margin:16px 0}input,button{font:inherit;padding:8px 16px}li{margin:8px 0}`;

const text = (words: string) => words.replaceAll('<', '&lt;').replaceAll('"', '&quot;');

const page = (title: string, body: string) =>
  `<!doctype html><html lang="en"><title>${text(title)}</title><style>${STYLE}</style><header>Hearth Kitchen</header><main><h1>${text(title)}</h1>${body}</main></html>`;

function productPage({ name, sku, price, inStock }: (typeof GOODS)[number]) {
  const availability = `https://schema.org/${inStock ? 'InStock' : 'OutOfStock'}`;
  const offers = { '@type': 'Offer', price, priceCurrency: 'EUR', availability };
  const markup = { '@context': 'https://schema.org', '@type': 'Product', name, sku, brand: 'Hearth', offers };
  return page(
    name,
    `<p class="price">€${price.toFixed(2)}</p><p class="sku">${sku}</p>
    <p>Made in small batches to last a lifetime, and sent within two working days. Returns are free for a month.</p>
    <script type="application/ld+json">${JSON.stringify(markup).replaceAll('<', '\\u003c')}</script>`,
  );
}

export async function startShop() {
  const goods = structuredClone(GOODS);
  const broken: Record<string, Reply> = {
    '/products/waffle-iron': { status: 404, body: 'Not found' },
    '/products/salad-spinner': { status: 404, body: 'Not found' },
    '/products/gift-card': { status: 400, body: 'Bad request' },
  };
  const paths = goods.map(({ slug }) => `/products/${slug}`);
  const links = [...paths, ...Object.keys(broken), '/account/basket'];
  const site = await startSite({
    '/': page(
      'All products',
      `<ul>${links.map((path) => `<li><a href="${path}">${path}</a>`).join('')}</ul>`,
    ),
    '/robots.txt': { headers: { 'content-type': 'text/plain' }, body: 'User-agent: *\nDisallow: /account/' },
    '/favicon.ico': { status: 204 },
    '/api/stock': json({ error: 'Try later' }, 503),
    '/trade': page(
      'Trade orders',
      `<form action="/trade/orders"><label>Account <input id="account" name="account"></label><button id="show">Show orders</button></form>`,
    ),
    '/trade/orders': page(
      'Your orders',
      `<ul><li class="order">No. 2041, 12 kettles<li class="order">No. 2057, 40 mugs</ul>
      <button id="download-invoices">Download invoices</button><script>fetch('/api/stock')</script>`,
    ),
    '*': ({ path }) => {
      const product = goods.find(({ slug }) => path.replace(/\?.*/, '') === `/products/${slug}`);
      return broken[path] ?? (product ? productPage(product) : { status: 404, body: 'Not found' });
    },
  });
  return {
    ...site,
    goods,
    broken,
    productUrls: paths.map(site.url),
    brokenUrls: Object.keys(broken).map(site.url),
  };
}

export type Shop = Awaited<ReturnType<typeof startShop>>;
