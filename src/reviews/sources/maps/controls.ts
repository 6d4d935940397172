// The way from a listing's address to its newest reviews.
import { GannetError } from '../../../core/index.js';
import { CONTROL_PATIENCE_MS, LIST_PATIENCE_MS, PANEL_PATIENCE_MS } from '../limits.js';
import type { Panel } from './panel.js';
import type { ReviewList } from './review-list.js';
import { CARD, CONSENT, CONTROLS, HEADER, PLACE, WORDS } from './selectors.js';

const MAX_CONSENT_PRESSES = 3;

/** Answers the consent page if there is one, and waits for the place to show. */
export async function reachPlace(panel: Panel): Promise<void> {
  const { operation } = panel;
  operation.doing('waiting for the listing');
  for (let presses = 0; ; presses++) {
    const sight = await panel.until(PANEL_PATIENCE_MS, async () => {
      const consent = (selectors: string[]): ReturnType<Panel['find']> =>
        panel.find(presses < MAX_CONSENT_PRESSES ? selectors : []);
      return (
        (await consent(CONSENT.certain)) ??
        ((await panel.find(PLACE)) && 'place') ??
        ((await panel.find(CONTROLS.searchResults)) && 'list') ??
        (await consent(CONSENT.likely)) ??
        ((await panel.find(HEADER.name)) && 'place')
      );
    });
    if (sight === 'place') return;
    if (sight === 'list' || !sight) throw sight ? severalPlaces() : noPlace();
    await panel.press(sight);
    await panel.until(LIST_PATIENCE_MS, async () => !(await operation.race(sight.count())));
    await panel.tab.settle(operation);
  }
}

/** Tells whether there is a way to the reviews. The tab is never taken by its place, which may be the menu's. */
export async function openReviews(panel: Panel, name: string | undefined): Promise<boolean> {
  panel.operation.doing('opening the reviews');
  const way = await panel.until(CONTROL_PATIENCE_MS / 3, async () => {
    const tab = await panel.findByWords(CONTROLS.tab, WORDS.reviews, name);
    return tab ?? (await panel.find(CONTROLS.moreReviews)) ?? moreReviewsButton(panel);
  });
  if (!way) return false;
  const isOpen = await panel.operation.race(way.evaluateAll(([tab]) => tab?.ariaSelected === 'true'));
  if (isOpen) return true;
  await panel.press(way);
  await panel.tab.settle(panel.operation);
  await panel.until(LIST_PATIENCE_MS, async () => {
    await panel.refuseIfAskedToSignIn();
    return panel.find([CARD.root]);
  });
  return true;
}

/** Tells whether it worked. Only this order reaches the end of a long list. */
export async function sortByNewest(panel: Panel, list: ReviewList): Promise<boolean> {
  panel.operation.doing('sorting the reviews');
  const button = await panel.until(
    CONTROL_PATIENCE_MS / 3,
    async () => (await panel.findByWords(CONTROLS.anyButton, WORDS.sort)) ?? panel.find(CONTROLS.sort),
  );
  if (!button) return false;
  await panel.press(button);
  const newest = await panel.until(CONTROL_PATIENCE_MS, async () => {
    await panel.refuseIfAskedToSignIn();
    return (await panel.findByWords(CONTROLS.menuItem, WORDS.newest)) ?? panel.find(CONTROLS.newest);
  });
  if (!newest) return false;
  const before = (await list.ids()).join();
  await panel.press(newest);
  await panel.tab.settle(panel.operation);
  // In a short list, the newest may be the most relevant too.
  await panel.until(CONTROL_PATIENCE_MS, async () => {
    const ids = await list.ids();
    return list.refusal !== undefined || (ids.length > 0 && ids.join() !== before);
  });
  return list.refusal === undefined;
}

/** Presses the button that may end a short list, and tells whether it brought more. It may lead to signing in. */
export async function askForMore(panel: Panel, list: ReviewList): Promise<boolean> {
  const button = await moreReviewsButton(panel);
  if (!button) return false;
  const before = new Set(await list.ids());
  await panel.press(button);
  const hasGrown = await panel.until(CONTROL_PATIENCE_MS, async () => {
    await panel.refuseIfAskedToSignIn();
    return (await list.ids()).some((id) => !before.has(id));
  });
  return hasGrown === true;
}

function moreReviewsButton(panel: Panel): ReturnType<Panel['find']> {
  return panel.findByWords(`${CONTROLS.anyButton}, ${CONTROLS.anyLink}`, WORDS.moreReviews);
}

function severalPlaces(): GannetError {
  return new GannetError(
    'extraction_failed',
    'The search finds a list of places. Open the one that you mean, and give its address.',
  );
}

function noPlace(): GannetError {
  return new GannetError(
    'not_found',
    'Google Maps shows no place at this address. A name alone is not enough: copy the whole address from the browser. If this is another site, set source to "page".',
  );
}
