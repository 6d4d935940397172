// Reviews that a site marks up with schema.org, page after page.
import { GannetError, type Operation } from '../../core/index.js';
import { parseMoment } from '../../extract/index.js';
import type { MarkedReview, MarkedReviews } from '../../extract/schema.js';
import type { Page } from '../../scrape/index.js';
import { type Draft, draftOf } from './draft.js';
import type { Harvest } from './harvest.js';
import { listingKeyOf } from './identity.js';
import { DEFAULT_MAX_PAGES } from './limits.js';
import type { ReviewsSettings } from './schema.js';
import { errorOf, type Site } from './site.js';

type ReviewPage = Page<MarkedReviews>;

/** Reads `first` and the pages that follow it. */
export async function followPages(
  first: ReviewPage,
  site: Site,
  { engine = 'auto', maxPages = DEFAULT_MAX_PAGES }: ReviewsSettings,
  harvest: Harvest,
  operation: Operation,
): Promise<void> {
  const start = engine === 'auto' ? await withScriptsIfNeeded(first, site, operation) : first;
  if (start.status === 'failed') throw errorOf(start);
  if (!start.data?.reviews.length && start.data?.business.totalReviews !== 0) throw noReviews();
  const visited = new Set<string>();
  let page: ReviewPage = start;
  for (let count = 1; !isAboutAnother(page, start); count++) {
    const added = await takePage(page, harvest, operation);
    visited.add(page.url).add(page.finalUrl);
    const next = page.nextPageUrl;
    if (!next || visited.has(next) || added === 0) return;
    if (count === maxPages) harvest.stoppedBy ??= 'max_pages';
    if (harvest.stoppedBy) return;
    page = await site.scrape(new URL(next), start.engine === 'browser' ? 'browser' : engine, operation);
    // Some pagers offer one page too many.
    if (page.error?.code === 'not_found' && harvest.isWhole) return;
    if (page.status === 'failed') throw errorOf(page);
  }
}

/** Tells how many of its reviews no earlier page had. */
async function takePage(page: ReviewPage, harvest: Harvest, operation: Operation): Promise<number> {
  const { business, reviews = [] } = page.data ?? {};
  harvest.describe('page', listingKeyOf(page.finalUrl), { ...business, url: page.finalUrl });
  for (const { code, message } of page.warnings)
    if (code !== 'reviews_not_found') operation.warn(code, message);
  const drafts = reviews.map((review) => markedDraftOf(review, new Date(), page.metadata.language));
  const dates = [...harvest.reviews, ...drafts].map(({ publishedAt }) => publishedAt ?? '');
  return harvest.add(drafts, { isNewestFirst: isDescending(dates) });
}

export function markedDraftOf(review: MarkedReview, now: Date, language?: string): Draft {
  const { publishedAt, ownerResponse, ...parts } = review;
  const momentOf = (text?: string | null): ReturnType<typeof parseMoment>['value'] =>
    text ? parseMoment(text, now, language).value : null;
  return draftOf('markup', {
    ...parts,
    published: { text: publishedAt, moment: momentOf(publishedAt) },
    reply: { text: ownerResponse?.text, moment: momentOf(ownerResponse?.respondedAt) },
  });
}

export function noReviews(): GannetError {
  return new GannetError(
    'extraction_failed',
    'The page marks up no schema.org reviews, and is no Google Maps listing. Give the page that shows the reviews, or an export of them.',
  );
}

/** A widget's script may add the markup to a page that otherwise needs no browser. */
async function withScriptsIfNeeded(page: ReviewPage, site: Site, operation: Operation): Promise<ReviewPage> {
  const mayGain = page.engine === 'http' && /<script(?![^>]*json)/i.test(page.rawHtml ?? '');
  if (!mayGain || page.data?.reviews.length) return page;
  const rendered = await site.scrape(site.url, 'browser', operation);
  if (rendered.status === 'ok') return rendered;
  operation.warn(rendered.error.code, rendered.error.message);
  return page;
}

/** A link that says "next" may lead to the next product. */
function isAboutAnother(page: ReviewPage, start: ReviewPage): boolean {
  const [name, first] = [page, start].map(({ data }) => data?.business.name);
  if (!name || !first || name === first) return false;
  return listingKeyOf(page.finalUrl) !== listingKeyOf(start.finalUrl);
}

function isDescending(dates: string[]): boolean {
  return (
    dates[0] !== dates.at(-1) && dates.every((date, index) => date && date <= (dates[index - 1] ?? date))
  );
}
