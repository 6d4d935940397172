// What a page's reviews are about.
import { numbersIn } from '../../values/index.js';
import { type Finding, type Findings, refine } from '../finding.js';
import type { PageView } from '../page-view.js';
import { best } from '../ranking.js';
import type { Thing } from '../things/index.js';
import { bare } from '../words.js';
import { ratingOf } from './ratings.js';

const NAMES_REVIEW = /^reviews?$/;
const ADDRESS_PARTS = ['streetAddress', 'addressLocality', 'addressRegion', 'postalCode', 'addressCountry'];
const VAGUE_TYPE = /^(?:Thing|Organization|LocalBusiness|Place|WebPage|WebSite|Product)$/;

/** `things` all describe it: a page may do so in two syntaxes, and once more in each review. */
export type Subject = { things: Thing[]; name?: Finding; reviews: Thing[] };

export function isReview(thing: Thing): boolean {
  if (thing.types.length === 0) return thing.owners.some(({ property }) => NAMES_REVIEW.test(property));
  return thing.is(/^(?:User|Critic|Employer)?Review$/i);
}

/** The subject with the most reviews. A review that names no subject is taken to be about that one. */
export function mainSubjectOf(things: Thing[]): Subject {
  const reviews = things.filter(isReview);
  const keys = new Map(reviews.map((review) => [review, bare(subjectNameOf(review)?.value ?? '')]));
  const counts = new Map<string, number>();
  for (const key of keys.values()) if (key) counts.set(key, (counts.get(key) ?? 0) + 1);
  const main = best([...counts], ([, count]) => count)?.[0];
  const own = reviews.filter((review) => !keys.get(review) || keys.get(review) === main);

  const named = own.find((review) => keys.get(review));
  const rated = things.find((thing) => aggregatesOf(thing).length > 0 && thing.texts('name').length > 0);
  const name = named ? subjectNameOf(named) : (rated ?? things.find(isBusiness))?.texts('name')[0];
  const namesakes = things.filter(
    (thing) =>
      name && !isReview(thing) && thing.texts('name').some(({ value }) => bare(value) === bare(name.value)),
  );
  return { things: [...new Set([...own.flatMap(subjectsOf), ...namesakes])], name, reviews: own };
}

export function aggregateOf({ things }: Subject): Thing | undefined {
  return things.flatMap(aggregatesOf)[0];
}

export function businessOf(page: PageView, subject: Subject, scale: number): Findings {
  const { things, name } = subject;
  const stated = (...properties: string[]): Finding | undefined =>
    things.flatMap((thing) => thing.textsOr(['name'], ...properties))[0];
  const aggregate = aggregateOf(subject);
  return {
    name,
    address: things.flatMap((thing) => addressOf(thing) ?? [])[0],
    category: stated('category') ?? things.flatMap((thing) => kindOf(thing) ?? [])[0],
    phone: stated('telephone'),
    website: refine(stated('url', 'sameAs'), (href) => page.resolve(href)),
    totalReviews: refine(
      aggregate?.texts('reviewCount', 'ratingCount')[0],
      (text) => numbersIn(text)[0]?.readings[0],
    ),
    rating: ratingOf(aggregate, scale),
  };
}

function subjectsOf(review: Thing): Thing[] {
  const owners = review.owners.filter(({ property }) => NAMES_REVIEW.test(property));
  return [...owners.map(({ thing }) => thing), ...review.things('itemReviewed')];
}

function subjectNameOf(review: Thing): Finding | undefined {
  // A reference that leads nowhere is left as its address.
  const written = review.texts('itemReviewed').filter(({ value }) => !/^(?:https?:|[#/_])/.test(value));
  return [...subjectsOf(review).flatMap((thing) => thing.texts('name')), ...written][0];
}

function aggregatesOf(thing: Thing): Thing[] {
  const pointing = thing.owners.map((owner) => owner.thing).filter((other) => other.is(/AggregateRating$/));
  return [...thing.things('aggregateRating'), ...pointing];
}

function isBusiness(thing: Thing): boolean {
  return thing.is(/^(?:LocalBusiness|Product)$/) || thing.textsOr(ADDRESS_PARTS, 'address').length > 0;
}

function addressOf(thing: Thing): Finding | undefined {
  const [postal] = thing.things('address');
  const parts = postal ? ADDRESS_PARTS.flatMap((part) => postal.textsOr(['name'], part)) : [];
  const [first] = parts;
  return first ? { ...first, value: parts.map(({ value }) => value).join(', ') } : thing.texts('address')[0];
}

function kindOf({ types, element }: Thing): Finding | undefined {
  const type = types.find((name) => !VAGUE_TYPE.test(name));
  return type ? { value: type, source: 'markup', node: element, quote: type } : undefined;
}
