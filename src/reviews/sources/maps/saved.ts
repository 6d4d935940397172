import type { HtmlDocument } from '../../../content/index.js';
import { GannetError } from '../../../core/index.js';
import { draftOf } from '../draft.js';
import type { Harvest } from '../harvest.js';
import { limitedView } from './address.js';
import { cardsIn } from './card.js';
import { merged, placeDataIn } from './data.js';
import { isLimitedView } from './header.js';
import { describePlace } from './place.js';
import { SIGNS } from './selectors.js';

export function looksLikeMaps(html: string): boolean {
  return SIGNS.test(html);
}

/** Reads the cards that were on the page when it was saved, and the few reviews in its data. */
export async function readSavedMaps(document: HtmlDocument, savedAt: Date, harvest: Harvest): Promise<void> {
  const { url, metadata, browserRoot } = document;
  const data = placeDataIn(document.html);
  const inline = data?.reviews ?? [];
  describePlace(harvest, document, data, url ? [url] : []);
  const cards = cardsIn(browserRoot, { url, language: metadata.language, now: savedAt });
  await harvest.add([
    ...cards.map((card) =>
      draftOf(
        'dom',
        merged(
          card,
          inline.find(({ reviewId }) => reviewId === card.reviewId),
        ),
      ),
    ),
    ...inline.map((review) => draftOf('json', review)),
  ]);
  if (harvest.isWhole || harvest.stoppedBy) return;
  if (isLimitedView(document)) throw limitedView();
  if (harvest.reviews.length === 0 || harvest.business?.totalReviews)
    throw new GannetError(
      'extraction_failed',
      'A saved listing holds only the reviews that were showing. Open its reviews before you save it, or give its URL.',
    );
}
