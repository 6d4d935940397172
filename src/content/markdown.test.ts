import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { markdownOf, outlineOf, rendered } from '../../test/support/markdown.js';
import { HtmlDocument, textOf } from './index.js';

const FIXTURES = fileURLToPath(new URL('../../test/fixtures/markdown/', import.meta.url));
const RUNS = { seed: 7, numRuns: 600 };

it.each(readdirSync(FIXTURES).filter((file) => file.endsWith('.html')))('converts %s', async (file) => {
  const markdown = markdownOf(readFileSync(FIXTURES + file, 'utf8'), 'https://example.test/a/page');

  await expect(`${markdown}\n`).toMatchFileSnapshot(FIXTURES + file.replace(/html$/, 'md.snap'));
});

const text = fc
  .array(
    fc.constantFrom(
      ...'ab1é字*_`~[]()!#-+=|:.\\"$ ',
      '&lt;',
      '&gt;',
      '&amp;',
      'amp;',
      '&lt;script&gt;',
      '1. ',
    ),
    { minLength: 1, maxLength: 6 },
  )
  .map((parts) => parts.join(''));
const wrapped = (names: string[], content: fc.Arbitrary<string>) =>
  fc
    .tuple(fc.constantFrom(...names), content)
    .map(([name, inner]) => `<${name}>${inner}</${name.split(' ')[0]}>`);
const several = (item: fc.Arbitrary<string>) =>
  fc.array(item, { minLength: 1, maxLength: 3 }).map((items) => items.join(''));
const inlines = (depth: number): fc.Arbitrary<string> =>
  several(
    depth === 0
      ? text
      : fc.oneof(
          text,
          fc.constant('<br>'),
          wrapped(['em', 'strong', 'del', 'code', 'a href="/u"'], inlines(depth - 1)),
        ),
  );

it('keeps the text of any inline markup, wherever it stands', () => {
  const place = fc.constantFrom(
    ['<p>', '</p>'],
    ['<h2>', '</h2>'],
    ['<ul><li>', '</ul>'],
    ['<table><tr><th>h<tr><td>', '</table>'],
  );
  const visible = (html: string) => textOf(new HtmlDocument(html).root).replaceAll(' ', '');

  fc.assert(
    fc.property(place, inlines(3), ([open, close], content) => {
      const html = open + content + close;
      const markdown = markdownOf(html);
      expect(visible(rendered(markdown)), markdown).toBe(visible(html));
    }),
    RUNS,
  );
});

it('keeps the structure of nested blocks around any text', () => {
  const words = text.filter((value) => value.trim() !== '');
  const leaf = fc.oneof(
    wrapped(['p', 'h3'], words),
    words.map((code) => `<pre><code>${code}\n</code></pre>`),
    fc.constant('<hr>'),
  );
  const blocks = (depth: number): fc.Arbitrary<string> => {
    if (depth === 0) return several(leaf);
    const items = several(blocks(depth - 1).map((inner) => `<li><p>item</p>${inner}</li>`));
    return several(fc.oneof(leaf, wrapped(['blockquote'], blocks(depth - 1)), wrapped(['ul', 'ol'], items)));
  };

  fc.assert(
    fc.property(blocks(2), (html) => {
      expect(outlineOf(rendered(markdownOf(html)))).toBe(outlineOf(html));
    }),
    { ...RUNS, numRuns: 200 },
  );
});
