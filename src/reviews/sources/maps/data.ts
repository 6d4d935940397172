// The JSON behind the page. It has what the cards lack: exact times, and each text whole and untranslated.
// Where its layout has changed, the cards serve alone, as the precision of each date then shows.
import { type Moment, outOfFive } from '../../../extract/index.js';
import type { BusinessFacts } from '../harvest.js';
import { jsonOf } from '../json.js';
import type { PlaceIds } from './address.js';
import type { Card } from './card.js';
import { DATA } from './selectors.js';

const MAX_DEPTH = 6;
/** Times are in microseconds, and this is in 2001. */
const EARLIEST_TIME = 1e15;

export type PlaceData = { facts: BusinessFacts; ids: PlaceIds; reviews: Card[] };

/** The place that a page's script holds, as a string that begins with `DATA.prefix`. */
export function placeDataIn(script: string): PlaceData | undefined {
  const places = stringsIn(script).map((text) => at(payloadOf(text), 6));
  const place = places.find((one) => textAt(one, 11) !== undefined);
  if (!place) return undefined;
  const histogram = at(place, 175, 3);
  const counts = Array.isArray(histogram) && histogram.length === 5 ? histogram : undefined;
  return {
    facts: {
      name: textAt(place, 11),
      address: textAt(place, 18)?.replace(`${textAt(place, 11)}, `, ''),
      category: textAt(place, 13, 0),
      rating: numberAt(place, 4, 7),
      totalReviews: numberAt(place, 4, 8),
      // Here, one star comes first.
      ratingDistribution:
        counts && Object.fromEntries(counts.map((count, index) => [index + 1, Number(count)])),
    },
    ids: { featureId: textAt(place, 10), placeId: textAt(place, 78) },
    reviews: reviewsIn(at(place, 175, 9)),
  };
}

/** The reviews in the answer to a request for more. */
export function reviewsInResponse(body: string): Card[] {
  return reviewsIn(payloadOf(body));
}

/** A card, made exact by the data of the same review. */
export function merged(card: Card, exact: Card | undefined): Card {
  if (!exact) return card;
  const reply = exact.reply?.text ? exact.reply : card.reply;
  return {
    ...card,
    ...(exact.text && { text: exact.text, language: exact.language ?? card.language, isTruncated: false }),
    published: exact.published,
    reply: { text: reply?.text, moment: exact.reply?.moment ?? card.reply?.moment },
    photos: (exact.photos?.length ?? 0) > (card.photos?.length ?? 0) ? exact.photos : card.photos,
  };
}

function reviewsIn(value: unknown, depth = 0): Card[] {
  if (!Array.isArray(value) || depth > MAX_DEPTH) return [];
  const reviewId = textAt(value, 0);
  if (reviewId && momentAt(value, 1, 2)) return [reviewOf(reviewId, value)];
  return value.flatMap((inner) => reviewsIn(inner, depth + 1));
}

function reviewOf(reviewId: string, review: unknown[]): Card {
  const author = at(review, 1, 4, 5);
  const stars = numberAt(review, 2, 0, 0);
  const elsewhere = numberAt(review, 2, 8, 1);
  const photos = at(review, 2, 2);
  return {
    reviewId,
    author: {
      name: textAt(author, 0),
      isLocalGuide: Boolean(at(author, 8, 0)),
      reviewCount: numberAt(author, 5),
      photoCount: numberAt(author, 6),
    },
    rating: stars ?? (elsewhere && outOfFive({ value: elsewhere, best: numberAt(review, 1, 13, 4) })),
    text: textAt(review, 2, 15, 0, 0),
    language: textAt(review, 2, 14, 0),
    published: { moment: momentAt(review, 1, 2) },
    photos: (Array.isArray(photos) ? photos : []).flatMap((photo) => {
      const url = textAt(photo, 1, 6, 0);
      return url ? { url, caption: null } : [];
    }),
    reply: { text: textAt(review, 3, 14, 0, 0), moment: momentAt(review, 3, 1) },
  };
}

/** The string literals of a script that begin with the prefix. They may be megabytes long. */
function stringsIn(script: string): string[] {
  return script
    .split(`"${DATA.prefix}`)
    .slice(1)
    .map((rest) => {
      let end = 0;
      while (end < rest.length && rest[end] !== '"') end += rest[end] === '\\' ? 2 : 1;
      return String(jsonOf(`"${rest.slice(0, end)}"`));
    });
}

function payloadOf(text: string): unknown {
  return jsonOf(text.startsWith(DATA.prefix) ? text.slice(DATA.prefix.length) : text);
}

function at(value: unknown, ...path: number[]): unknown {
  return path.reduce((inner, index) => (Array.isArray(inner) ? inner[index] : undefined), value);
}

function textAt(value: unknown, ...path: number[]): string | undefined {
  const found = at(value, ...path);
  return typeof found === 'string' && found ? found : undefined;
}

function numberAt(value: unknown, ...path: number[]): number | undefined {
  const found = at(value, ...path);
  return typeof found === 'number' ? found : undefined;
}

function momentAt(value: unknown, ...path: number[]): Moment | undefined {
  const microseconds = numberAt(value, ...path) ?? 0;
  const isTime = microseconds > EARLIEST_TIME && microseconds < 10 * EARLIEST_TIME;
  return isTime ? { at: new Date(microseconds / 1000).toISOString(), precision: 'second' } : undefined;
}
