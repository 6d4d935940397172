import type { Page } from 'playwright-core';
import type { Operation } from '../core/index.js';
import type { ScrollLimits } from './schema.js';
import { isNavigatedAway, waitBudgetMs } from './settle.js';

const ENDINGS = {
  screens: 'at its limit of screens. Raise scroll.maxScreens',
  time: 'at its time limit. Raise scroll.maxMs and timeoutMs',
  navigation: 'because the page went to another address. Scrape that address',
};

export async function scrollPage(page: Page, limits: ScrollLimits, operation: Operation): Promise<void> {
  operation.doing('scrolling');
  const allowed = { ...limits, maxMs: waitBudgetMs(operation, limits.maxMs) };
  const ending = await operation
    .race(page.evaluate((given) => window.__gannet.scroll(given), allowed))
    .catch((error) => {
      if (isNavigatedAway(error)) return 'navigation' as const;
      throw error;
    });
  if (ending !== 'end') operation.warn('scroll_capped', `Scrolling stopped ${ENDINGS[ending]} to get more.`);
}
