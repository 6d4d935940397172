import type { Frame, Locator } from 'playwright-core';
import { isXPath } from '../templates/selector.js';
import type { Values } from './memory.js';

/** One round of a loop over elements. */
export type Round = {
  /** Every element of the loop. */
  items: Locator;
  element(): Promise<Locator>;
};

/** Where steps look for elements and names. Without a frame it is the current tab. */
export type Scope = { frame?: Frame; round?: Round; locals?: Values };

/** Playwright takes only `//` and `..` as the start of an XPath. */
export function engineSelector(selector: string): string {
  return isXPath(selector) && !selector.trim().startsWith('xpath=') ? `xpath=${selector.trim()}` : selector;
}

/**
 * Looks inside a loop's element. A selector that matches in none of the loop's elements, such as that
 * of a dialog, is looked for in the whole page; so one row never stands in for another.
 */
export async function locateInRound(selector: string, round: Round, frame: Frame): Promise<Locator> {
  const element = await round.element();
  if (selector === 'self') return element;
  const inside = element.locator(selector);
  if ((await inside.count()) > 0 || (await round.items.locator(selector).count()) > 0) return inside;
  const onPage = frame.locator(selector);
  const itself = element.and(onPage);
  if ((await round.items.and(onPage).count()) > 0) return itself;
  return onPage;
}
