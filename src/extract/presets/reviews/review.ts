import { parseDate } from '../../values/index.js';
import { type Finding, type Findings, refine } from '../finding.js';
import { MAX_IMAGES } from '../limits.js';
import type { PageView } from '../page-view.js';
import type { Thing } from '../things/index.js';
import { bare } from '../words.js';
import { ratingOf } from './ratings.js';

/** `#review-3` and `_:b3` count a page's reviews, and name others on its next page. */
const POSITIONAL_ID = /^_:|#\D*\d{0,3}$/;

export type ReviewFindings = {
  own: Record<'reviewId' | 'title' | 'text' | 'language' | 'publishedAt', Finding | undefined> & {
    rating: Finding<number> | undefined;
  };
  author: Record<'name' | 'profileUrl', Finding | undefined>;
  photos: Findings[];
  ownerResponse?: Findings;
};

export function reviewOf(page: PageView, review: Thing, scale: number, business = ''): ReviewFindings {
  const [text] = review.texts('reviewBody', 'description', 'text');
  const [author] = review.things('author', 'creator');
  const name = review.textsOr(['name', 'alternateName', 'givenName'], 'author', 'creator')[0];
  const reply = review.things('comment').find((comment) => isByOwner(comment, business));
  const [answer] = reply?.texts('text', 'description') ?? [];
  return {
    own: {
      reviewId: idOf(review),
      rating: ratingOf(review, scale),
      title: review.texts('headline', 'name').find(({ value }) => value !== business),
      text,
      language: review.textsOr(['alternateName', 'name'], 'inLanguage')[0],
      publishedAt: dateOf(page, review),
    },
    author: {
      // Microdata may put the name on a link, and JSON-LD may refer to a person that it never describes.
      name: name && !/^https?:/.test(name.value) ? name : undefined,
      profileUrl: refine(author?.texts('url', 'sameAs')[0], (href) => page.resolve(href)),
    },
    photos: photosOf(page, review),
    ownerResponse: reply && answer && { text: answer, respondedAt: dateOf(page, reply) },
  };
}

function idOf(review: Thing): Finding | undefined {
  const { id, element } = review;
  const declared: Finding[] = id ? [{ value: id, source: 'markup', node: element, quote: id }] : [];
  return [...review.textsOr(['value'], 'identifier'), ...declared, ...review.texts('url')].find(
    ({ value }) => !POSITIONAL_ID.test(value),
  );
}

function dateOf({ language }: PageView, thing: Thing): Finding | undefined {
  const [written] = thing.texts('datePublished', 'dateCreated', 'dateModified');
  return refine(written, (text) => parseDate(text, language).value ?? text);
}

function photosOf(page: PageView, review: Thing): Findings[] {
  const properties = ['image', 'associatedMedia'];
  const photos = [
    ...review.texts(...properties).map((url) => ({ url, caption: undefined })),
    ...review.things(...properties).map((image) => ({
      url: image.texts('contentUrl', 'url')[0],
      caption: image.texts('caption')[0],
    })),
  ];
  return photos
    .map(({ url, caption }) => ({ url: refine(url, (href) => page.resolve(href)), caption }))
    .filter(({ url }) => url)
    .slice(0, MAX_IMAGES);
}

/** Other customers comment too. */
function isByOwner(comment: Thing, business: string): boolean {
  const name = comment.textsOr(['name'], 'author')[0]?.value;
  if (!name || /\b(?:owner|manage(?:r|ment)|team)\b/i.test(name)) return true;
  const isFirm = comment.things('author').some((author) => author.types.length > 0 && !author.is(/^Person$/));
  return isFirm || (business !== '' && bare(name).includes(bare(business)));
}
