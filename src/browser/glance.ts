import type { Page } from 'playwright-core';
import type { Operation } from '../core/index.js';
import { isNavigatedAway } from './settle.js';

/** With this much text, a page is no mere notice, and copying it out would only cost time. */
const FULL_PAGE_TEXT = 5000;
/** A page that is slower than this to arrive is looked at as far as it has come. */
const MAX_PARSE_WAIT_MS = 1000;

type Glance = { html?: string; isLoading: boolean };

/** The markup of a page that says little, such as one that stands in for another. */
export async function glanceAt(
  page: Page,
  evenIfFull: boolean,
  operation: Operation,
): Promise<string | undefined> {
  const endsAt = performance.now() + MAX_PARSE_WAIT_MS;
  for (;;) {
    const timeout = Math.max(1, endsAt - performance.now());
    await operation.race(Promise.allSettled([page.waitForLoadState('domcontentloaded', { timeout })]));
    const { html, isLoading } = await operation
      .race(page.evaluate(markupUnder, evenIfFull ? Infinity : FULL_PAGE_TEXT))
      .catch((error): Glance | Promise<never> =>
        isNavigatedAway(error) ? { isLoading: true } : Promise.reject(error),
      );
    if (!isLoading || performance.now() >= endsAt) return html;
  }
}

/** Runs in the page. */
function markupUnder(maxText: number): Glance {
  const texts = document.createTreeWalker(document, NodeFilter.SHOW_TEXT);
  let length = 0;
  for (let node = texts.nextNode(); node; node = texts.nextNode()) {
    if (!/^(?:script|style)$/i.test(node.parentNode?.nodeName ?? ''))
      length += node.nodeValue?.trim().length ?? 0;
    if (length > maxText) return { isLoading: false };
  }
  return { html: document.documentElement?.outerHTML, isLoading: document.readyState === 'loading' };
}
