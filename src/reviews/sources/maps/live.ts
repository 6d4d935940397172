import { GannetError, type Operation } from '../../../core/index.js';
import { statusError } from '../../../net/index.js';
import { type Draft, draftOf } from '../draft.js';
import type { Harvest } from '../harvest.js';
import type { ReviewsSettings } from '../schema.js';
import type { Site } from '../site.js';
import { limitedView, queryOf, refuseObstacle, refuseSignIn, signInWall } from './address.js';
import { askForMore, openReviews, reachPlace, sortByNewest } from './controls.js';
import { placeDataIn } from './data.js';
import { isLimitedView, isSignedOut } from './header.js';
import { stateOf } from './in-page.js';
import { Panel } from './panel.js';
import { describePlace } from './place.js';
import { ReviewList } from './review-list.js';
import { DATA } from './selectors.js';

type Settings = Pick<ReviewsSettings, 'language' | 'engine'> & { scrollDelayMs: number };

/** Reads a Google Maps listing in the browser. Throws what stops it, and leaves what it has read in `harvest`. */
export async function readMaps(
  site: Site,
  settings: Settings,
  harvest: Harvest,
  operation: Operation,
): Promise<void> {
  if (settings.engine === 'http')
    throw new GannetError(
      'invalid_request',
      'Google Maps cannot be read over plain HTTP. Leave out `engine`.',
    );
  const url = new URL(site.url);
  if (settings.language) url.searchParams.set('hl', settings.language);
  /** The few reviews that show before the list does. They count only if the list itself falls short. */
  const glimpsed: Draft[] = [];
  const use = (panel: Panel): Promise<void> => readPanel(panel, url, settings, harvest, glimpsed);
  try {
    await site.inTab(
      url,
      {
        checkAddress: refuseSignIn,
        checkArrival: refuseObstacle,
        use: (tab) => use(new Panel(tab, operation)),
      },
      operation,
    );
  } finally {
    if (!harvest.stoppedBy && !harvest.isWhole) await harvest.add(glimpsed);
  }
  if (harvest.stoppedBy || harvest.isWhole) return;
  const { totalReviews, rating } = harvest.business ?? {};
  if (harvest.reviews.length === 0 && (totalReviews ?? rating))
    throw new GannetError(
      'extraction_failed',
      'The listing has reviews, but showed none. Google may hide them from a visitor who is signed out, so give a session that is signed in.',
    );
  if (totalReviews) harvest.stoppedBy = 'stalled';
  else operation.warn('total_unknown', 'The listing shows no count of its reviews, so some may be missing.');
}

async function readPanel(
  panel: Panel,
  asked: URL,
  settings: Settings,
  harvest: Harvest,
  glimpsed: Draft[],
): Promise<void> {
  const { tab, operation } = panel;
  const list = new ReviewList(panel);
  await reachPlace(panel);
  // The reviews pane hides the address and the category.
  const overview = await panel.document();
  const data = placeDataIn(await operation.race(tab.page.evaluate(stateOf, DATA.state)));
  const addresses = [overview.url ?? asked.href, asked.href];
  describePlace(harvest, overview, data, addresses);
  warnOfOtherPlace(asked, harvest.business?.name ?? '', operation);
  list.language = overview.metadata.language ?? asked.searchParams.get('hl') ?? undefined;
  list.learn(data?.reviews ?? []);
  glimpsed.push(...(await list.read()), ...(data?.reviews ?? []).map((review) => draftOf('json', review)));

  const isLimited = isLimitedView(overview);
  // In the limited view, what looks like a way to the reviews leads to signing in.
  const isOpen = await openReviews(panel, harvest.business?.name ?? undefined).catch((error) =>
    isLimited && GannetError.from(error).kind === 'sign_in' ? false : Promise.reject(error),
  );
  if (
    !isOpen &&
    (isLimited || (harvest.business?.rating && isSignedOut(overview) && glimpsed.length === 0))
  ) {
    await harvest.add(glimpsed);
    if (harvest.isWhole || harvest.stoppedBy) return;
    throw limitedView();
  }
  describePlace(harvest, await panel.document(), data, addresses);
  if (!isOpen && glimpsed.length === 0) return;
  glimpsed.unshift(...(await list.read()));
  await readList(panel, list, settings.scrollDelayMs, harvest);
}

async function readList(panel: Panel, list: ReviewList, delayMs: number, harvest: Harvest): Promise<void> {
  const { operation } = panel;
  const isNewestFirst = await sortByNewest(panel, list);
  const reading = { isNewestFirst, delayMs };
  const needsMore = (): boolean => !harvest.stoppedBy && !harvest.isWhole;
  do await list.readOn(harvest, reading);
  while (needsMore() && (await askForMore(panel, list)));
  if (!isNewestFirst && !harvest.isWhole)
    operation.warn(
      'not_sorted',
      'The reviews could not be sorted by newest, so they are in the order that Google chose.',
    );
  if (needsMore()) await refuseIfHeldBack(panel, list);
}

/** Says why the list stopped short, where the page tells. */
async function refuseIfHeldBack(panel: Panel, { refusal }: ReviewList): Promise<void> {
  if (isLimitedView(await panel.document())) throw limitedView();
  if (refusal === 401 || refusal === 403) throw signInWall();
  const error = refusal === undefined ? undefined : statusError(refusal, {});
  if (error) throw error;
}

function warnOfOtherPlace(asked: URL, name: string, operation: Operation): void {
  const query = queryOf(asked)?.toLowerCase();
  const words = name.toLowerCase().match(/[\p{L}\p{N}]{2,}/gu) ?? [];
  if (!query || words.filter((word) => query.includes(word)).length >= words.length / 2) return;
  operation.warn(
    'place_uncertain',
    `The search for "${query}" led to "${name}". Check that it is the place you mean.`,
  );
}
