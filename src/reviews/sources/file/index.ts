import { readSource } from '../../../content/index.js';
import { decodeText, GannetError, Operation } from '../../../core/index.js';
import { extract } from '../../../extract/index.js';
import type { MarkedReviews } from '../../../extract/schema.js';
import { type Gathered, gatheredOf } from '../ending.js';
import { Harvest } from '../harvest.js';
import { listingKeyOf } from '../identity.js';
import { MAX_REVIEWS } from '../limits.js';
import { looksLikeMaps, readSavedMaps } from '../maps/index.js';
import { markedDraftOf, noReviews } from '../pages.js';
import type { ReviewsFile, ReviewsSettings } from '../schema.js';
import { readReviewTable, type SavedFile } from './table.js';

const SAVED_FROM = /<!-- saved from url=\(\d+\)(https?:\S+)/;

/** Reads a saved page or an export, with no browser and no network. Throws if it is neither. */
export function gatherFile(
  { name, text, base64, savedAt }: ReviewsFile,
  settings: ReviewsSettings,
): Promise<Gathered> {
  const bytes = text === undefined ? Buffer.from(base64 ?? '', 'base64') : Buffer.from(text);
  const file = { name, bytes, savedAt: new Date(savedAt ?? Date.now()), language: settings.language };
  const harvest = new Harvest({ ...settings, maxReviews: settings.maxReviews ?? MAX_REVIEWS });
  const isPage =
    /\.(?:[mx]?html?|mht|webarchive)$/i.test(name) ||
    /^\s*<[!?a-z]/i.test(decodeText(bytes.subarray(0, 1000)));
  return Operation.run({}, async (operation) => {
    const fault = await (isPage ? readSavedPage : readReviewTable)(file, harvest, operation).catch(
      GannetError.from,
    );
    if (fault && !isPage) throw fault;
    return gatheredOf(harvest, operation.warnings, fault ?? undefined);
  });
}

async function readSavedPage(
  { name, bytes, savedAt }: SavedFile,
  harvest: Harvest,
  operation: Operation,
): Promise<void> {
  const savedFrom = URL.parse(SAVED_FROM.exec(decodeText(bytes.subarray(0, 3000)))?.[1] ?? '')?.href;
  const document = await readSource({ body: bytes, url: savedFrom, contentType: 'text/html' });
  const { data, warnings } = extract(document, { preset: 'reviews' });
  const { business, reviews } = data as MarkedReviews;
  if (reviews.length === 0 && looksLikeMaps(document.html)) return readSavedMaps(document, savedAt, harvest);
  if (reviews.length === 0) throw noReviews();

  const { canonicalUrl, language } = document.metadata;
  const url = URL.parse(savedFrom ?? canonicalUrl ?? '')?.href;
  harvest.describe('page', url ? listingKeyOf(url) : `page ${business.name ?? name} ${business.address}`, {
    ...business,
    url,
  });
  for (const { code, message } of warnings) operation.warn(code, message);
  await harvest.add(reviews.map((review) => markedDraftOf(review, savedAt, language)));
  if (!harvest.stoppedBy && reviews.length < (business.totalReviews ?? 0))
    throw new GannetError(
      'extraction_failed',
      'A saved page holds only its own. Give its URL to follow the pages after it.',
    );
}
