import { stripVTControlCharacters } from 'node:util';
import type { Page } from 'playwright-core';
import { messageOf } from '../../core/index.js';

/** The lines of Playwright's call log that say why an element could not be used. */
const OBSTACLE =
  /intercepts pointer events|element is (not \w+|outside of the viewport)|did not find some options|option being selected is not enabled/;
const MAX_OBSTACLE_LENGTH = 300;

export const isTimeout = (error: unknown): boolean => error instanceof Error && error.name === 'TimeoutError';

/** The page went on to another document in the middle of a call. */
export function isNavigationRace(error: unknown): boolean {
  return /Execution context was destroyed|Cannot find context|Unable to adopt element/.test(messageOf(error));
}

/** As a sign-in window does, at times before Playwright has finished the click. A crash closes every page. */
export function hasClosedItself(page: Page): boolean {
  return page.isClosed() && page.context().pages().length > 0;
}

/** Playwright's message without its call log or the name of the call. */
export function reasonOf(error: unknown): string {
  const [first = ''] = stripVTControlCharacters(messageOf(error)).split('\n');
  return first.replace(/^\w+\.\w+: (Error: )?/, '').replace(/\.?\s*$/, '.');
}

/** What last stood in the way of an action that timed out. */
export function obstacleOf(error: unknown): string | undefined {
  const lines = stripVTControlCharacters(messageOf(error)).split('\n');
  const line = lines.findLast((candidate) => OBSTACLE.test(candidate));
  return line?.replace(/^\s*(- |\d+ × )/, '').slice(-MAX_OBSTACLE_LENGTH);
}
