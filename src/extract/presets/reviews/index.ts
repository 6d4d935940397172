import { pointerTo, type Warning } from '../../../core/index.js';
import type { Evidence, Extraction } from '../../evidence.js';
import { type Findings, report } from '../finding.js';
import type { PageView } from '../page-view.js';
import { nextPageOf } from '../records/next-page.js';
import { thingsOf } from '../things/index.js';
import { bare } from '../words.js';
import { pageScaleOf } from './ratings.js';
import { type ReviewFindings, reviewOf } from './review.js';
import { aggregateOf, businessOf, isReview, mainSubjectOf } from './subject.js';

const NO_REVIEWS =
  'The page marks up no schema.org reviews. If a script adds them, use the browser engine; otherwise give "fields" with an "itemSelector".';

/** The reviews that a page marks up, what they are about, and the address of the next page of them. */
export function readReviews(page: PageView): Extraction {
  const things = thingsOf(page);
  const subject = mainSubjectOf(things);
  const scale = pageScaleOf(subject.reviews, aggregateOf(subject));
  const found = subject.reviews
    .map((review) => reviewOf(page, review, scale, subject.name?.value))
    .filter(({ own }) => own.text ?? own.title ?? own.rating);

  const evidence: Record<string, Evidence> = {};
  const settle = (findings: Findings, pointer: string): Record<string, unknown> =>
    report(page.document, findings, evidence, pointer);
  const reviews = withoutSharedIds(withoutRepeats(found)).map((review, index) => {
    const at = pointerTo('/reviews', index);
    return {
      ...settle(review.own, at),
      author: settle(review.author, `${at}/author`),
      photos: review.photos.map((photo, place) => settle(photo, `${at}/photos/${place}`)),
      ownerResponse: review.ownerResponse ? settle(review.ownerResponse, `${at}/ownerResponse`) : null,
    };
  });
  const data = { business: settle(businessOf(page, subject, scale), '/business'), reviews };
  const warnings = warningsOf(reviews.length, things.filter(isReview).length - subject.reviews.length);
  const nextPageUrl = nextPageOf(page);
  return { data, evidence, warnings, ...(nextPageUrl && { nextPageUrl }) };
}

/** Many pages mark up each review twice, in JSON-LD and in microdata. */
function withoutRepeats(reviews: ReviewFindings[]): ReviewFindings[] {
  const seen = new Map<string, string | undefined>();
  return reviews.filter(({ own, author }) => {
    const words = [author.name, own.text ?? own.title].map((finding) => bare(finding?.value ?? ''));
    const key = JSON.stringify([words, own.rating?.value, own.publishedAt?.value.slice(0, 10)]);
    const [id, earlierId] = [own.reviewId?.value, seen.get(key)];
    const isRepeat = seen.has(key) && !(id && earlierId && id !== earlierId);
    if (!isRepeat) seen.set(key, id);
    return !isRepeat;
  });
}

/** A template may give every review the page's own address. */
function withoutSharedIds(reviews: ReviewFindings[]): ReviewFindings[] {
  const counts = new Map<string | undefined, number>();
  for (const { own } of reviews) counts.set(own.reviewId?.value, (counts.get(own.reviewId?.value) ?? 0) + 1);
  return reviews.map((review) =>
    counts.get(review.own.reviewId?.value) === 1
      ? review
      : { ...review, own: { ...review.own, reviewId: undefined } },
  );
}

function warningsOf(found: number, others: number): Warning[] {
  if (found === 0) return [{ code: 'reviews_not_found', message: NO_REVIEWS }];
  if (others === 0) return [];
  const message = `Left out ${others} of the page's reviews, which are about something else. Give that thing's own page for them.`;
  return [{ code: 'other_reviews', message }];
}
