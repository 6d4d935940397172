import type { Response } from 'playwright-core';
import { HtmlDocument } from '../../../content/index.js';
import { messageOf } from '../../../core/index.js';
import { type Draft, draftOf } from '../draft.js';
import type { Harvest } from '../harvest.js';
import { CONTROL_PATIENCE_MS, LIST_PATIENCE_MS } from '../limits.js';
import { type Card, cardsIn } from './card.js';
import { merged, reviewsInResponse } from './data.js';
import { cardIds, expandCards, scrollOn, unreadCards } from './in-page.js';
import type { Panel } from './panel.js';
import { CARD, DATA } from './selectors.js';

/** A list that is whole, or that Google has refused to go on with, is given only this long to bring more. */
const LAST_LOOK_MS = 400;
const STEPS_UNTIL_STUCK = 20;

/** The list of cards. Google drops those that have scrolled by, so each is read as it comes. */
export class ReviewList {
  /** The status with which Google last refused a request for more reviews. */
  refusal: number | undefined;
  language: string | undefined;
  readonly #exact = new Map<string, Card>();
  readonly #arriving = new Set<Promise<void>>();

  constructor(private readonly panel: Panel) {
    panel.tab.page.on('response', (response) => DATA.request.test(response.url()) && this.#receive(response));
  }

  learn(reviews: Card[]): void {
    for (const review of reviews) this.#exact.set(review.reviewId, review);
  }

  ids(): Promise<string[]> {
    const { tab, operation } = this.panel;
    return operation.race(tab.page.evaluate(cardIds, CARD.root));
  }

  /** The cards on the page that are not among `done`, expanded. */
  async read(done: string[] = []): Promise<Draft[]> {
    const { tab, operation } = this.panel;
    const cards = { root: CARD.root, expand: CARD.expand, done };
    const setting = { url: tab.page.url(), language: this.language, now: new Date() };
    let found: Card[] = [];
    await this.panel.until(CONTROL_PATIENCE_MS, async () => {
      await operation.race(tab.page.evaluate(expandCards, cards));
      const html = await operation.race(tab.page.evaluate(unreadCards, cards));
      await operation.race(Promise.all(this.#arriving));
      found = cardsIn(new HtmlDocument(html).browserRoot, setting).map((card) =>
        merged(card, this.#exact.get(card.reviewId)),
      );
      return !found.some(({ isTruncated }) => isTruncated);
    });
    return found.map((card) => draftOf('dom', card));
  }

  /** Scrolls and reads until the harvest has enough, or the list brings no more. */
  async readOn(
    harvest: Harvest,
    { isNewestFirst, delayMs }: { isNewestFirst: boolean; delayMs: number },
  ): Promise<void> {
    const { tab, operation } = this.panel;
    const seen = new Set<string>();
    let loadedAt = 0;
    let idleSteps = 0;
    const step = async (): Promise<boolean> => {
      const ids = await this.ids();
      const drafts = ids.every((id) => seen.has(id)) ? [] : await this.read(ids.filter((id) => seen.has(id)));
      for (const { reviewId } of drafts) seen.add(reviewId ?? '');
      await harvest.add(drafts, { isNewestFirst });
      if (drafts.length > 0) {
        idleSteps = 0;
        return true;
      }
      await operation.sleep(Math.max(0, loadedAt + delayMs - performance.now()));
      const scroll = { root: CARD.root, isStuck: ++idleSteps % STEPS_UNTIL_STUCK === 0 };
      if ((await operation.race(tab.page.evaluate(scrollOn, scroll))).hasReachedEnd)
        loadedAt = performance.now();
      return false;
    };
    const isOver = (): boolean => harvest.isWhole || this.refusal !== undefined;
    const waitForMore = async (): Promise<'grown' | 'over' | undefined> => {
      if (await step()) return 'grown';
      return isOver() ? 'over' : undefined;
    };
    while (!harvest.stoppedBy) {
      operation.doing(`scrolling the reviews, after ${harvest.reviews.length}`);
      const outcome = await this.panel.until(LIST_PATIENCE_MS, waitForMore);
      if (!outcome || (outcome === 'over' && !(await this.panel.until(LAST_LOOK_MS, step)))) return;
    }
  }

  #receive(response: Response): void {
    this.refusal = response.status() >= 400 ? response.status() : undefined;
    if (!response.ok()) return;
    const reading = response
      .text()
      .then((body) => this.learn(reviewsInResponse(body)))
      .catch((error) =>
        this.panel.operation.logger.debug(`Could not read the data of some reviews: ${messageOf(error)}`),
      )
      .finally(() => this.#arriving.delete(reading));
    this.#arriving.add(reading);
  }
}
