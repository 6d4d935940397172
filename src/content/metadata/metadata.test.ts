import { describe, expect, it } from 'vitest';
import { HtmlDocument } from '../index.js';

const metadataOf = (html: string, url = 'https://www.courier.example/news/wall') =>
  new HtmlDocument(html, url).metadata;
const jsonLd = (value: unknown) => `<script type="application/ld+json">${JSON.stringify(value)}</script>`;

it('reads what the head declares, with absolute addresses', () => {
  const html = `<html lang="pt_BR"><title>Muro</title>
    <meta name="Description" content=" Um  muro ">
    <meta property="og:site_name" content="Courier"><meta property="og:type" content="article">
    <meta property="og:image" content="/wall.jpg"><meta name="keywords" content="mar, muro,,mar">
    <meta name="robots" content="NoIndex, max-snippet: 20"><meta name="robots" content="nofollow">
    <meta property="article:modified_time" content="2024-03-10T08:00:00+0100">
    <link rel="canonical" href="wall-1"><link rel="shortcut icon" href="/icon.png">`;

  expect(metadataOf(html)).toEqual({
    title: 'Muro',
    description: 'Um muro',
    language: 'pt-BR',
    siteName: 'Courier',
    type: 'article',
    image: 'https://www.courier.example/wall.jpg',
    keywords: ['mar', 'muro'],
    robots: ['noindex', 'max-snippet:20', 'nofollow'],
    modifiedAt: '2024-03-10T08:00:00+01:00',
    canonicalUrl: 'https://www.courier.example/news/wall-1',
    favicon: 'https://www.courier.example/icon.png',
  });
});

it('invents nothing for a page that says nothing', () => {
  expect(
    metadataOf(
      `<p>Text</p><svg><title>Icon</title></svg>${jsonLd([null, 7, { '@type': {}, author: [[]] }])}`,
    ),
  ).toEqual({});
});

describe('the title', () => {
  it.each([
    ['<title>Wall reopens - Courier</title>', 'Wall reopens'],
    ['<title>Courier » Wall reopens</title>', 'Wall reopens'],
    ['<title>Wall reopens | Some Publisher</title>', 'Wall reopens'],
    ['<title>Tides - a short guide</title>', 'Tides - a short guide'],
    [
      '<title>Wall reopens: latest</title><h1>Courier</h1><h1>The wall <em>reopens</em></h1>',
      'The wall reopens',
    ],
    ['<title>Wall reopens</title><h1>Sign up today</h1>', 'Wall reopens'],
    ['<title>防波堤が開通｜海岸新聞</title><h1>防波堤が開通</h1>', '防波堤が開通'],
    ['<h1>Only a heading<a href="#h">¶</a></h1>', 'Only a heading'],
    [jsonLd({ '@type': 'NewsArticle', headline: 'Wind &amp; tide' }), 'Wind & tide'],
  ])('of %s is %s', (html, title) => {
    expect(metadataOf(html).title).toBe(title);
  });
});

describe('the author', () => {
  const graph = [
    { '@type': 'Article', author: [{ '@id': '#a' }, { name: 'Night Desk' }] },
    { '@type': 'Person', '@id': '#a', name: 'Harbour Desk' },
  ];

  it.each([
    [jsonLd({ '@graph': graph }), 'Harbour Desk, Night Desk'],
    ['<meta name="author" content="Harbour Desk">', 'Harbour Desk'],
    ['<meta property="article:author" content="https://social.example/desk">', undefined],
    ['<p class="byline">Von Harbour Desk | 9. März 2024</p>', 'Harbour Desk'],
    ['<h1>Wall</h1><p>By <a href="/desk">Harbour Desk</a></p>', 'Harbour Desk'],
    ['<h1>Wall</h1><p>By the end of May</p>', undefined],
    ['<div class="comment"><span class="author">walker12</span></div>', undefined],
  ])('of %s is %s', (html, author) => {
    expect(metadataOf(html).author).toBe(author);
  });
});

describe('the date', () => {
  it.each([
    ['2024-03-09T23:30:00-05:00', '2024-03-09T23:30:00-05:00'],
    ['2024-03-09 23:30:00 UTC', '2024-03-09T23:30:00Z'],
    ['March 9th, 2024', '2024-03-09'],
    ['Sat, 09 Mar 2024 10:00:00 GMT', '2024-03-09'],
    ['9 de marzo de 2024', '2024-03-09'],
    ['9 марта 2024', '2024-03-09'],
    ['9.3.2024', '2024-03-09'],
    ['2024年3月9日', '2024-03-09'],
    ['03/19/2024', '2024-03-19'],
    ['03/09/2024', undefined],
    ['2024-02-30', undefined],
    ['yesterday', undefined],
  ])('written as %s is %s', (written, date) => {
    expect(metadataOf(`<h1>Wall</h1><p>${written}</p>`).publishedAt).toBe(date);
  });

  it('comes from markup before the address, and from the address before a stray time', () => {
    const url = 'https://courier.example/2024/03/08/wall';
    const stray = '<time datetime="2020-01-01">then</time>';

    expect(
      metadataOf(stray + jsonLd({ '@type': 'Article', datePublished: '2024-03-09' }), url).publishedAt,
    ).toBe('2024-03-09');
    expect(metadataOf(stray, url).publishedAt).toBe('2024-03-08');
  });
});
