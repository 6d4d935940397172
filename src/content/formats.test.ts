import { describe, expect, it } from 'vitest';
import { CONTENT_FORMATS, type ContentOptions, HtmlDocument, pageLinks, renderContent } from './index.js';

const PAGE_URL = 'https://example.test/a/';

const render = (html: string, options: Partial<ContentOptions> = {}) =>
  renderContent(new HtmlDocument(html, PAGE_URL), {
    formats: CONTENT_FORMATS,
    onlyMainContent: false,
    ...options,
  });

describe('formats', () => {
  it('gives only those asked for', () => {
    expect(Object.keys(render('<p>a', { formats: ['text'] }))).toEqual(['text', 'metadata', 'warnings']);
  });

  it('writes text without markup', () => {
    const { text } = render(
      '<h1>A *b*</h1><ul><li><a href=x>10<sup>6</sup></a></ul><table><tr><td>c<td>d</table>',
    );
    expect(text).toBe('A *b*\n\n- 10⁶\n\nc\td');
  });

  it('writes HTML in which nothing runs', () => {
    const { html } = render(
      `<p class='a"b' onclick=x style=y>&lt;i&gt;<a href="javascript:x">1</a><img data-src=i.png onerror=x></p><script>x</script><iframe src=x></iframe><svg onload=x></svg><xmp><script>x</script></xmp>`,
    );
    expect(html).toBe(
      `<p class="a&quot;b">&lt;i&gt;<a>1</a><img src="${PAGE_URL}i.png"></p>&lt;script&gt;x&lt;/script&gt;`,
    );
  });

  it('lists the links of the whole page and the images of the content, once each', () => {
    const html =
      '<nav><a href=b>B</a><img src=logo.png></nav><main><a href=/a/b>B</a><a href=mailto:a@b.test>M</a><img src=c.png><img src=c.png></main>';
    expect(render(html, { includeTags: ['main'] })).toMatchObject({
      links: [`${PAGE_URL}b`],
      images: [`${PAGE_URL}c.png`],
    });
  });

  it('calls an address nofollow only if every link to it is', () => {
    const document = new HtmlDocument(
      '<a href=a rel=nofollow></a><a href=a>A</a><a href=b rel="ugc nofollow"><img alt=B></a>',
      PAGE_URL,
    );
    expect(pageLinks(document)).toEqual([
      { url: `${PAGE_URL}a`, text: 'A', nofollow: false },
      { url: `${PAGE_URL}b`, text: 'B', nofollow: true },
    ]);
  });

  it('gives rows by heading, with spans filled in', () => {
    const { tables } = render(
      '<table><caption>C</caption><tr><th><th>N<th>N<tr><th rowspan=2>a<td>1<td><tr><td colspan=2>2</table>',
    );
    expect(tables).toEqual([
      {
        caption: 'C',
        headers: ['column1', 'N', 'N 2'],
        rows: [
          { column1: 'a', N: '1', 'N 2': '' },
          { column1: 'a', N: '2', 'N 2': '2' },
        ],
      },
    ]);
  });
});

describe('structured data', () => {
  it.each([
    ['comments and a trailing comma', '<!-- note -->{"a": "http://x", // why\n}', [{ a: 'http://x' }]],
    ['raw line breaks and bad escapes', `{"a": "it\\'s\nhere"};`, [{ a: "it's\nhere" }]],
    ['a CDATA wrapper and two values', '//<![CDATA[\n{"a": 1} {"b": 2}\n//]]>', [{ a: 1 }, { b: 2 }]],
    ['escaped quotes', '{&quot;a&quot;: 1}', [{ a: 1 }]],
    ['no JSON', 'undefined', []],
  ])('reads JSON-LD with %s', (_, script, expected) => {
    expect(render(`<script type="application/ld+json">${script}</script>`).structured?.jsonLd).toEqual(
      expected,
    );
  });

  it('reads microdata through itemref, even in a circle, and Open Graph', () => {
    const { structured } =
      render(`<meta property=og:image content=1><meta property=og:image content=2><meta name=og:title content=T>
      <div itemscope itemtype=Product itemref=offer><b itemprop=name>Rope</b><a itemprop=url href=r>r</a></div>
      <p id=offer itemprop=offers itemscope itemref=offer><span itemprop=price content=5>five</span>`);
    expect(structured).toEqual({
      jsonLd: [],
      microdata: [
        {
          type: 'Product',
          properties: { name: 'Rope', url: `${PAGE_URL}r`, offers: { properties: { price: '5' } } },
        },
      ],
      openGraph: { 'og:image': ['1', '2'], 'og:title': 'T' },
    });
  });
});

describe('includeTags and excludeTags', () => {
  const html =
    '<nav>Menu <i>ad</i></nav><main>Story<table><tr><th>A<th>B<tr><td class=x>1<td>2</table></main><footer hidden>End</footer>';

  it('keep what is named, in page order, over main-content detection', () => {
    const options = { includeTags: ['footer', 'nav', 'nav i'], excludeTags: ['i'], onlyMainContent: true };
    expect(render(html, options).markdown).toBe('Menu\n\nEnd');
  });

  it("match the browser's tree, and keep rows and columns in place", () => {
    expect(
      render(html, { includeTags: ['table > tbody > tr'], excludeTags: ['.x'] }).tables?.[0]?.rows,
    ).toEqual([{ A: '', B: '2' }]);
  });

  it('warn of a selector that keeps nothing, and refuse a malformed one', () => {
    expect(render(html, { includeTags: ['.gone'] })).toMatchObject({
      markdown: '',
      warnings: [{ code: 'selector_unmatched' }],
    });
    expect(() => render(html, { excludeTags: ['a['] })).toThrow(/not a CSS selector/);
  });
});

describe.each([
  ['fast', []],
  ['browser-shaped', ['nav']],
])('the %s tree', (_, excludeTags) => {
  it.each(['<div>', '<b>', '<ul><li>', '<table><td>'])(
    'keeps the text in and after 20,000 nested %s',
    (tags) => {
      const { markdown } = render(`${tags.repeat(20_000)}deep<p>after`, {
        formats: ['markdown', 'html'],
        excludeTags,
      });
      expect(markdown?.match(/deep|after/g)).toHaveLength(2);
      expect(markdown?.length).toBeLessThan(1000);
    },
  );

  it('composes declarative shadow roots', () => {
    const html = '<x-a><template shadowrootmode=open><h2><slot></slot></h2></template>Title</x-a>';
    expect(render(html, { excludeTags }).markdown).toBe('## Title');
  });
});
