import type { Locator } from 'playwright-core';
import { isNavigatedAway, type Tab } from '../../../browser/index.js';
import { HtmlDocument } from '../../../content/index.js';
import type { Operation } from '../../../core/index.js';
import { refuseObstacle, signInWall } from './address.js';
import { aimAt } from './in-page.js';
import { CONTROLS } from './selectors.js';

const POLL_MS = 50;

/** The page of a listing: looking at it, pressing its controls, and waiting for it. */
export class Panel {
  constructor(
    readonly tab: Tab,
    readonly operation: Operation,
  ) {}

  async document(): Promise<HtmlDocument> {
    const { html, url } = await this.tab.snapshot(this.operation);
    return new HtmlDocument(html, url);
  }

  /** The first thing on show that one of these selectors finds. */
  async find(selectors: readonly string[]): Promise<Locator | undefined> {
    for (const selector of selectors) {
      const found = this.#shown(selector).first();
      if (await this.operation.race(found.count())) return found;
    }
    return undefined;
  }

  /** The first control on show whose text or label has these words. Labels hold `name`, which is passed over. */
  async findByWords(selector: string, words: RegExp, name = ''): Promise<Locator | undefined> {
    const controls = this.#shown(selector);
    const labels = await this.operation.race(
      controls.evaluateAll((all) =>
        all.map((one) => [one.textContent, one.getAttribute('aria-label'), one.getAttribute('data-value')]),
      ),
    );
    const says = (label: string | null): boolean =>
      words.test(
        (label ?? '')
          .replace(name, '')
          .replace(/^\P{L}+/u, '')
          .trim(),
      );
    const index = labels.findIndex((own) => own.some(says));
    return index < 0 ? undefined : controls.nth(index);
  }

  /** Presses once, with the mouse. A click with a time limit could not tell whether it had happened. */
  async press(control: Locator): Promise<void> {
    const { tab, operation } = this;
    const point = await operation.race(control.evaluateAll(aimAt).catch(unlessNavigatedAway));
    if (point) await operation.race(tab.page.mouse.click(point.x, point.y));
  }

  /**
   * Asks `probe` until it gives something, and throws if Google leads away meanwhile. Patience is counted
   * in polls, so a busy machine, on which the page is slow too, gets more of it.
   */
  async until<T>(patienceMs: number, probe: () => Promise<T | undefined | false>): Promise<T | undefined> {
    for (let waitedMs = 0; ; waitedMs += POLL_MS) {
      this.refuseIfLedAway();
      const found = await probe().catch(unlessNavigatedAway);
      if (found) return found;
      if (waitedMs >= patienceMs) return undefined;
      await this.operation.sleep(POLL_MS);
    }
  }

  refuseIfLedAway(): void {
    const { navigation, page } = this.tab;
    if (navigation.error) throw navigation.error;
    refuseObstacle(new URL(page.url()));
  }

  async refuseIfAskedToSignIn(): Promise<void> {
    if (await this.find(CONTROLS.signInDialog)) throw signInWall();
  }

  #shown(selector: string): Locator {
    return this.tab.page.locator(selector).filter({ visible: true });
  }
}

function unlessNavigatedAway(error: unknown): undefined {
  if (!isNavigatedAway(error)) throw error;
}
