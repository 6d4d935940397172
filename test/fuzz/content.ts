import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import MarkdownIt from 'markdown-it';
import { CONTENT_FORMATS, readSource, renderContent } from '../../src/content/index.js';
import { readPageFacts } from '../../src/crawl/index.js';
import { extract } from '../../src/extract/index.js';
import { PRESET_NAMES } from '../../src/extract/schema.js';
import { convert } from '../../src/index.js';
import { pieces, type Target } from './target.js';

const url = 'https://a.test/b/c';
const markdownIt = new MarkdownIt({ html: true });

function fixtures(name: string): string[] {
  const folder = new URL(`../fixtures/${name}/`, import.meta.url);
  return readdirSync(folder)
    .filter((file) => file.endsWith('.html'))
    .map((file) => readFileSync(new URL(file, folder), 'utf8'));
}

const HTML = pieces(`
  <p> ¦ </p> ¦ <div> ¦ </div> ¦ <b> ¦ </b> ¦ <i>x ¦ <s> ¦ <br> ¦ <h1> ¦ <h2>x</h2> ¦ <ul><li> ¦ <li>x ¦ <dl><dt> ¦ <blockquote>
  <ol start=-1e9> ¦ <pre> ¦ <code> ¦ \`\`\` ¦ <a href=" ¦ <a href=/x>x ¦ </a> ¦ <a href="java\tscript:x()">x ¦ <img alt=" ¦ <img src=x>
  <img srcset=" ¦ <table> ¦ <tr> ¦ <td>x ¦ <th colspan=999 rowspan=0> ¦ </table> ¦ <math><mfrac> ¦ <svg> ¦ <sup><a href=#n>1
  <template shadowrootmode=open> ¦ <slot> ¦ <noscript> ¦ <select><option> ¦ <textarea> ¦ <script> ¦ <title> ¦ <!-- ¦ --> ¦ <![CDATA[
  <base href=//[> ¦ <div style=" ¦ <div class=" ¦ <div hidden> ¦ "> ¦ &#x ¦ &#0; ¦ &lt;script&gt; ¦ &lt;img src=x onerror=x()&gt;
  <article> ¦ <nav> ¦ <time datetime=" ¦ <meta name=author content=" ¦ <meta http-equiv=refresh content=" ¦ By  ¦ | ¦ _ ¦ #`);

const MARKUP = pieces(`
  <script type=application/ld+json> ¦ </script> ¦ {"@type":"Product", ¦ {"@type":"Review", ¦ "@graph":[ ¦ "@id":"#a", ¦ "name":
  "offers": ¦ "price": ¦ "review": ¦ "author": ¦ "datePublished": ¦ "image": ¦ {"@id":"#a"} ¦ null ¦ [] ¦ {} ¦ } ¦ ] ¦ true
  <div itemscope itemtype=https://schema.org/Product id=a itemref=a> ¦ <p itemprop=offers itemscope> ¦ <b itemprop=price>
  <b itemprop=__proto__> ¦ </div> ¦ <li class=item><a href=/x>Item</a> $5</li> ¦ <tr><td>a<td>€ 1,50 ¦ <del>$9</del> ¦ <h1> ¦ $`);

const MARKED = [
  '<h1>Mug</h1><script type=application/ld+json>{"@type":"Product","@id":"#a","name":"Mug","image":["/a.png"],"offers":{"price":"9.50","priceCurrency":"EUR"},"review":[{"@type":"Review","author":{"name":"Al"},"datePublished":"2024-03-15","reviewBody":"Good","reviewRating":{"ratingValue":4}}]}</script>',
  '<div itemscope itemtype=https://schema.org/Product><h1 itemprop=name>Mug</h1><p itemprop=offers itemscope><b itemprop=price>9.50</b></p></div>',
  `<ul>${'<li class=item><a href=/x>Mug</a> <b>$5</b></li>'.repeat(4)}</ul><table><tr><th>A<th>B${'<tr><td>a<td>1'.repeat(4)}</table>`,
];

const converting = (contentType: string) => (text: string) =>
  convert(Buffer.from(text), { url, contentType });

export const CONTENT_TARGETS: Target[] = [
  {
    name: 'HTML in every format',
    samples: [...fixtures('markdown'), ...fixtures('main-content').slice(-5)],
    pieces: HTML,
    async run(text) {
      const document = await readSource({ url, body: text, contentType: 'text/html' });
      readPageFacts(document);
      for (const onlyMainContent of [true, false]) {
        const { markdown = '', links = [] } = renderContent(document, {
          formats: [...CONTENT_FORMATS],
          onlyMainContent,
        });
        for (const link of links) assert(URL.canParse(link), link);
        // Text must stay text: no tag but those that Markdown itself needs may come alive.
        if (document.kind === 'html')
          assert.doesNotMatch(markdownIt.render(markdown), /<script|<img[^>"]* onerror|href="javascript:/i);
      }
    },
  },
  {
    name: 'structured data and presets',
    samples: MARKED,
    pieces: MARKUP,
    async run(text) {
      const document = await readSource({ url, body: text, contentType: 'text/html' });
      const results = [
        document.metadata,
        renderContent(document, { formats: ['structured'], onlyMainContent: false }),
      ];
      JSON.stringify([results, PRESET_NAMES.map((preset) => extract(document, { preset }))], (_, value) => {
        assert(typeof value !== 'function');
        return value;
      });
    },
  },
  {
    name: 'bytes of no declared type',
    samples: [
      '<meta charset="shift_jis"><p>\x93\xfa\x96\x7b',
      '\xff\xfe<\0p\0>\0a\0',
      '<?xml version="1.0" encoding="koi8-r"?><a>\xc1</a>',
    ],
    pieces: pieces(
      '<meta charset= ¦ utf-16 ¦ iso-2022-jp ¦ iso-2022-kr ¦ x-user-defined ¦ gb18030 ¦ \x1b$B ¦ \xef\xbb\xbf ¦ \xfe\xff ¦ \x81 ¦ <?xml ¦ <!-- ¦ <!doctype  ¦ > ¦ ]( ¦ **',
    ),
    run: (text) => convert(Buffer.from(text, 'latin1')),
  },
  {
    name: 'XML and feeds',
    samples: [
      '<rss><channel><title>A</title><item><title>B</title><link>/b</link><description>&lt;p>C</description></item></channel></rss>',
      '<a b="c"><d>e</d></a>',
    ],
    pieces: pieces(
      '<feed> ¦ <entry> ¦ <item> ¦ </item> ¦ <link href=" ¦ <urlset> ¦ <url><loc> ¦ <![CDATA[ ¦ ]]> ¦ <a> ¦ </a> ¦ <pubDate>',
    ),
    run: converting('application/xml'),
  },
  {
    name: 'a response in JSON',
    samples: ['{"a": [1, {"b": "c\\"d"}], "e": null}'],
    pieces: pieces('{"a": ¦ } ¦ ] ¦ \\" ¦ null ¦ ```'),
    run: converting('application/json'),
  },
  {
    name: 'a response in CSV',
    samples: ['sep=;\na;b\n"c\n""d";e', 'a,b\nc","d'],
    pieces: pieces('sep= ¦ ; ¦ | ¦ "" ¦ a,b'),
    run: converting('text/csv'),
  },
  {
    name: 'a response in Markdown',
    samples: ['---\ntitle: A\n---\n# B\n\n- [c](/d)\n\n| a |\n|---|\n| b |'],
    pieces: pieces('--- ¦ #  ¦ >  ¦ ``` ¦ ]( ¦ ** ¦ <div> ¦ |'),
    run: converting('text/markdown'),
  },
  {
    name: 'a response in plain text',
    samples: ['Title\n=====\n\n  indented  columns\nhttps://a.test/'],
    pieces: pieces('https:// ¦ === ¦ #  ¦ ]( ¦ **'),
    run: converting('text/plain'),
  },
];
