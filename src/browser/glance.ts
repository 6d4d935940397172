import type { Page } from 'playwright-core';
import type { Operation } from '../core/index.js';

/** With this much text, a page is no mere notice, and copying it out would only cost time. */
const FULL_PAGE_TEXT = 5000;
const MAX_PARSE_WAIT_MS = 1000;

/** The markup of a page that says little, such as one that stands in for another. */
export async function glanceAt(
  page: Page,
  evenIfFull: boolean,
  operation: Operation,
): Promise<string | undefined> {
  // A page that is slow to arrive is looked at as far as it has come.
  await operation.race(
    Promise.allSettled([page.waitForLoadState('domcontentloaded', { timeout: MAX_PARSE_WAIT_MS })]),
  );
  return operation.race(page.evaluate(markupUnder, evenIfFull ? Infinity : FULL_PAGE_TEXT));
}

/** Runs in the page. */
function markupUnder(maxText: number): string | undefined {
  const texts = document.createTreeWalker(document, NodeFilter.SHOW_TEXT);
  let length = 0;
  for (let node = texts.nextNode(); node; node = texts.nextNode()) {
    if (!/^(?:script|style)$/i.test(node.parentNode?.nodeName ?? ''))
      length += node.nodeValue?.trim().length ?? 0;
    if (length > maxText) return undefined;
  }
  return document.documentElement?.outerHTML;
}
