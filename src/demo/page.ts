/** `form` is empty unless the request posted one. */
export type Visitor = { cookies: string[]; form: URLSearchParams };

export type Reply = { status: number; headers?: Record<string, string>; html?: string };

/** A route of the demo site. It gives nothing where the query names no page. */
export type Route = (query: URLSearchParams, visitor: Visitor) => string | Reply | undefined;

export type Routes = Record<string, Route>;

type Parts = { title: string; description: string; body: string; markup?: object };

const STYLE = `
body { font: 17px/1.6 system-ui, sans-serif; color: #1d2a33; max-width: 46rem; margin: 0 auto; padding: 1rem }
header, footer { color: #52626d; padding: 1rem 0 }
nav a { margin-right: 1rem }
a { color: #0b6183 }
label { display: block; margin: .6rem 0 }
table { border-collapse: collapse }
th, td { border-bottom: 1px solid #d5dde2; padding: .3rem 1.5rem .3rem 0; text-align: left }
pre, .product, .review, .tier { background: #f2f6f8; border-radius: 6px; margin: .8rem 0; padding: .8rem 1rem }
.product h3, .product p, .review p { margin: .2rem 0 }`;

/** Every part is text of our own: nothing from a request is written into a page. */
export function page({ title, description, body, markup }: Parts): string {
  const linkedData = markup && JSON.stringify({ '@context': 'https://schema.org', ...markup });
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<meta name="description" content="${description}">
<link rel="icon" href="data:,">
<style>${STYLE}</style>
${linkedData ? `<script type="application/ld+json">${linkedData}</script>` : ''}
<header><nav>
  <a href="/">Skerry Point</a> <a href="/guide">Guide</a> <a href="/shop">Shop</a>
  <a href="/cafe">Café</a> <a href="/tides">Tides</a> <a href="/quote">Boat cover</a>
</nav></header>
<main>${body}</main>
<footer>Skerry Point is a made-up place. This site comes with Gannet, to try it on.</footer>
</html>`;
}

/** The part of a list that `?page=` asks for, and a link to the next. */
export function pageOf<T>(
  all: readonly T[],
  size: number,
  query: URLSearchParams,
): { items: T[]; nextLink: string } | undefined {
  const number = Number(query.get('page') ?? 1);
  if (!Number.isInteger(number) || number < 1 || (number - 1) * size >= all.length) return undefined;
  const hasNext = number * size < all.length;
  return {
    items: all.slice((number - 1) * size, number * size),
    nextLink: hasNext ? `<p><a class="next" rel="next" href="?page=${number + 1}">Next page</a></p>` : '',
  };
}
