import { expect, test } from 'vitest';
import { convert } from '../../../scrape/index.js';
import type { MarkedReviews } from './shape.js';

const URL = 'https://reviews.example/acme';
const script = (value: unknown) => `<script type="application/ld+json">${JSON.stringify(value)}</script>`;

async function read(html: string) {
  const content = await convert(html, { url: URL, formats: [], extract: { preset: 'reviews' } });
  return { ...content, ...(content.data as MarkedReviews) };
}

const review = (author: string, ratingValue: unknown, more = {}) => ({
  '@type': 'Review',
  author,
  reviewBody: `What ${author} thinks.`,
  reviewRating: { ratingValue },
  ...more,
});

test('follows the bare references of a graph, whose numbers are strings', async () => {
  const id = 'https://reviews.example/#/schema/Review/acme/64a1f0c2d9';
  const { business, reviews, evidence, nextPageUrl } = await read(
    `${script({
      '@graph': [
        { '@type': 'Organization', '@id': '#site', name: 'Review Site' },
        {
          '@type': 'LocalBusiness',
          '@id': '#acme',
          name: 'Acme',
          address: { streetAddress: '1 High St', addressLocality: 'Leeds' },
          aggregateRating: { ratingValue: '4.3', bestRating: '5', reviewCount: '1250' },
          review: [{ '@id': id }],
        },
        {
          '@type': 'Review',
          '@id': id,
          itemReviewed: { '@id': '#acme' },
          publisher: { '@id': '#site' },
          author: { '@type': 'Person', name: 'Ada', url: '/users/7' },
          datePublished: '2023-07-02T10:15:00.000Z',
          headline: 'Slow',
          reviewBody: 'Fish &amp; chips took an hour.',
          reviewRating: { ratingValue: '2', bestRating: '5' },
          inLanguage: 'en',
          image: { contentUrl: '/p/1.jpg', caption: 'Cold' },
          comment: [
            { author: { '@type': 'Person', name: 'Bo' }, text: 'Same here.' },
            { author: { '@id': '#acme' }, text: 'Sorry.', dateCreated: '2023-07-03' },
          ],
        },
      ],
    })}<a rel="next" href="?page=2">Next page</a>`,
  );
  expect(business).toMatchObject({
    name: 'Acme',
    address: '1 High St, Leeds',
    totalReviews: 1250,
    rating: 4.3,
  });
  expect(reviews).toEqual([
    {
      reviewId: id,
      author: { name: 'Ada', profileUrl: 'https://reviews.example/users/7' },
      rating: 2,
      title: 'Slow',
      text: 'Fish & chips took an hour.',
      language: 'en',
      publishedAt: '2023-07-02T10:15:00Z',
      photos: [{ url: 'https://reviews.example/p/1.jpg', caption: 'Cold' }],
      ownerResponse: { text: 'Sorry.', respondedAt: '2023-07-03' },
    },
  ]);
  expect(evidence?.['/reviews/0/author/name']).toMatchObject({ source: 'markup', quote: '"name": "Ada"' });
  expect(evidence?.['/business/phone']?.found).toBe(false);
  expect(nextPageUrl).toBe(`${URL}?page=2`);
});

const MICRODATA = `<div itemscope itemtype="https://schema.org/Restaurant"><h1 itemprop="name">Acme</h1>
  <div itemprop="review" itemscope itemtype="https://schema.org/Review">
    <span itemprop="author">Ada</span><p itemprop="reviewBody">What Ada thinks.</p>
    <div itemprop="reviewRating" itemscope><meta itemprop="ratingValue" content="8"><meta itemprop="bestRating" content="10"></div>
  </div></div>`;
const RDFA = `<div vocab="https://schema.org/" typeof="Restaurant"><h1 property="name">Acme</h1>
  <div property="review" typeof="Review"><span property="author">Ada</span><p property="reviewBody">What Ada thinks.</p>
    <div property="reviewRating" typeof="Rating"><span property="ratingValue">4</span></div></div></div>`;
const STANDALONE = script(review('Ada', '80%', { itemReviewed: { '@type': 'Restaurant', name: 'Acme' } }));

test.each([
  ['microdata', MICRODATA],
  ['RDFa', RDFA],
  ['a review that stands alone', STANDALONE],
  ['two syntaxes at once', STANDALONE + MICRODATA],
])('reads %s', async (_, html) => {
  const { business, reviews, warnings } = await read(html);
  expect(business).toMatchObject({ name: 'Acme', category: 'Restaurant' });
  expect(reviews).toMatchObject([{ author: { name: 'Ada' }, rating: 4, text: 'What Ada thinks.' }]);
  expect(warnings).toEqual([]);
});

test('infers a scale that the page does not state', async () => {
  const { reviews } = await read(script({ name: 'Acme', review: [review('Ada', 9), review('Bo', 4)] }));
  expect(reviews.map(({ rating }) => rating)).toEqual([4.5, 2]);
});

test('leaves out the reviews of other things, and says so', async () => {
  const { business, reviews, warnings } = await read(
    script([
      { '@type': 'Product', name: 'Stool', review: review('Cy', 1) },
      { '@type': 'Product', name: 'Table', review: [review('Ada', 5), review('Bo', 4)] },
    ]),
  );
  expect([business.name, reviews.length, warnings[0]?.code]).toEqual(['Table', 2, 'other_reviews']);
});

test('takes no id that is shared or is only a place on the page', async () => {
  const { reviews } = await read(
    script([
      review('Ada', 5, { url: URL }),
      review('Bo', 4, { url: URL }),
      review('Cy', 3, { '@id': '#r3' }),
    ]),
  );
  expect(reviews.map(({ reviewId }) => reviewId)).toEqual([null, null, null]);
});

test('warns of a page with no reviews, and still reads its business', async () => {
  const { business, reviews, warnings } = await read(
    script({ '@type': 'Hotel', name: 'Acme', aggregateRating: { ratingValue: 8.6, ratingCount: '1,204' } }),
  );
  expect(business).toMatchObject({ name: 'Acme', rating: 4.3, totalReviews: 1204 });
  expect([reviews, warnings[0]?.code]).toEqual([[], 'reviews_not_found']);
});
