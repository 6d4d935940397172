import { page, pageOf, type Routes } from './page.js';

const REVIEWS_PER_PAGE = 6;
const NAME = 'The Lighthouse Café';

/** Date, stars and text, newest first. Slow service is frequent enough in the last 90 days to count as a trend. */
const REVIEWS: readonly (readonly [string, number, string])[] = [
  ['2025-09-20', 2, 'We waited forty minutes for two sandwiches. The service is slower than last year.'],
  ['2025-09-06', 3, 'Great food but the service was slow.'],
  ['2025-08-23', 5, 'The crab soup is delicious, and the staff were very friendly.'],
  ['2025-07-26', 3, 'Tasty cakes, but the service was very slow at lunchtime.'],
  ['2025-06-21', 2, 'Lovely view. Sadly our table was dirty and the coffee was overpriced.'],
  ['2025-06-14', 4, 'Generous portions at a fair price. Parking was difficult.'],
  ['2025-06-07', 5, 'A warm welcome and excellent fish. We will definitely come back.'],
  ['2025-05-24', 4, 'Cosy and spotless inside. The menu is a bit limited.'],
  ['2025-05-17', 5, 'Quick service and wonderful scones.'],
  ['2025-04-26', 4, 'Fresh bread and a helpful waiter.'],
];

const RATING = (REVIEWS.reduce((sum, [, stars]) => sum + stars, 0) / REVIEWS.length).toFixed(1);

function reviewsPage(query: URLSearchParams): string | undefined {
  const part = pageOf(REVIEWS, REVIEWS_PER_PAGE, query);
  if (!part) return undefined;
  const cards = part.items.map(
    ([date, stars, text]) =>
      `<div class="review"><p>${stars} of 5 stars, <time>${date}</time></p><p>${text}</p></div>`,
  );
  return page({
    title: `${NAME} | Skerry Point`,
    description: 'What visitors say about the café.',
    markup: {
      '@type': 'CafeOrCoffeeShop',
      name: NAME,
      address: 'Skerry Point',
      aggregateRating: { '@type': 'AggregateRating', ratingValue: RATING, reviewCount: REVIEWS.length },
      review: part.items.map(([datePublished, ratingValue, reviewBody]) => ({
        '@type': 'Review',
        datePublished,
        reviewBody,
        reviewRating: { '@type': 'Rating', ratingValue },
      })),
    },
    body: `<h1>${NAME}</h1><p>Rated ${RATING} in ${REVIEWS.length} reviews.</p>${cards.join('\n')}${part.nextLink}`,
  });
}

export const cafeRoutes: Routes = { '/cafe': reviewsPage };
