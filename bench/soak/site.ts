// A site whose every address is new, so that whatever is remembered by URL has the chance to grow.
import { setTimeout as sleep } from 'node:timers/promises';
import { json, type SeenRequest, startSite } from '../../test/support/site.js';

export const WORDS = 'The tide turns twice a day, and the birds follow it along the shore.';
export const LINKS_PER_PAGE = 3;

const PARAGRAPHS = `<p>${WORDS} It has <em>emphasis</em> and <code>code</code>.</p>`.repeat(150);

function article({ path }: SeenRequest) {
  const links = Array.from({ length: LINKS_PER_PAGE }, (_, n) => `<a href="${path}/${n}">Part ${n}</a>`);
  return `<title>${path}</title><main><h1>${path}</h1>${PARAGRAPHS}${links.join(' ')}</main>`;
}

const APP = `<title>App</title><div id="root"></div><script>
fetch('/words').then((response) => response.json()).then((words) => {
  root.innerHTML = '<h1>App</h1>' + ('<p>' + words + '</p>').repeat(50);
});</script>`;

const FORM = `<title>Order</title><form action="/receipt" method="post">
<label>Name <input name="name"></label><button>Send</button></form>`;

function reviews({ path }: SeenRequest) {
  const review = ['The service was very slow.', 'The soup is delicious.', 'Our table was dirty.'].map(
    (reviewBody, n) => ({
      '@type': 'Review',
      author: { '@type': 'Person', name: `Guest ${n} of ${path}` },
      datePublished: new Date().toISOString(),
      reviewBody,
      reviewRating: { '@type': 'Rating', ratingValue: 2 + n },
    }),
  );
  const markup = { '@context': 'https://schema.org', '@type': 'Restaurant', name: 'The Café', review };
  return `<title>The Café</title><script type="application/ld+json">${JSON.stringify(markup)}</script><h1>The Café</h1>`;
}

export async function startSoakSite() {
  let hooks = 0;
  const site = await startSite({
    '/app': APP,
    '/words': () => sleep(300, json(WORDS)),
    '/form': FORM,
    '/receipt': ({ body }) => `<h1>Thanks, ${new URLSearchParams(String(body)).get('name')}</h1>`,
    '/cafe': reviews,
    '/clock': () => `<title>Clock</title><main><p>${WORDS} It is ${new Date().toISOString()}.</p></main>`,
    '/slow': (request) => sleep(2000, article(request)),
    '/stuck': '<h1>Stuck</h1><script>for (;;);</script>',
    '/missing': { status: 404, body: 'Not found' },
    '/robots.txt': { status: 404, body: '' },
    '/sitemap.xml': { status: 404, body: '' },
    '/hook': () => ({ status: ++hooks % 10 === 0 ? 500 : 204 }),
    '*': article,
  });
  return site;
}
