import { expect, test } from 'vitest';
import { HtmlDocument } from '../../content/index.js';
import { extract } from '../index.js';

const FIRST = 'Gannets dive from thirty metres, and they meet the water at the speed of a car on a motorway.';
const LAST =
  'Air sacs under the skin of the face and the chest take the blow, so that the bird is not harmed.';

function read(head: string, byline = '') {
  const html = `<html lang="en"><title>How gannets dive | Birds</title>${head}<body><nav><a href="/">Home</a></nav>
    <article><h1>How gannets dive</h1>${byline}<div id="story"><p>${FIRST}</p><p>${LAST}</p></div></article>`;
  return extract(new HtmlDocument(html, 'https://birds.example/dive'), { preset: 'article' });
}

test('reads an article from its markup, each value with its place', () => {
  const author = [{ name: 'Ada North, PhD' }, { name: 'Ben' }];
  const markup = { '@type': 'NewsArticle', author, datePublished: '2026-05-14', dateModified: '2026-05-15' };
  const { data, evidence } = read(`<script type="application/ld+json">${JSON.stringify(markup)}</script>`);
  expect(data).toMatchObject({
    headline: 'How gannets dive',
    authors: ['Ada North, PhD', 'Ben'],
    publishedAt: '2026-05-14',
    modifiedAt: '2026-05-15',
    body: `${FIRST}\n\n${LAST}`,
  });
  expect(evidence).toMatchObject({
    '/headline': { selector: expect.stringMatching(/h1$/) },
    '/authors/1': { source: 'markup', quote: '"name": "Ben"' },
    '/modifiedAt': { quote: '"dateModified": "2026-05-15"' },
    '/body': { selector: '#story' },
    '/image': { found: false },
  });
});

test('divides a byline into names, and finds a date as the page writes it', () => {
  const { data, evidence } = read(
    '',
    '<p class="byline">By Ada North and Ben West</p><p class="date">14 May 2026</p>',
  );
  expect(data).toMatchObject({ authors: ['Ada North', 'Ben West'], publishedAt: '2026-05-14' });
  expect(evidence['/publishedAt']).toMatchObject({ source: 'selector', quote: '14 May 2026' });
});

test('gives null and a warning for a page with no text', () => {
  expect(extract(new HtmlDocument('<img src="a.png">'), { preset: 'article' })).toMatchObject({
    data: null,
    warnings: [{ code: 'article_not_found' }],
  });
});
