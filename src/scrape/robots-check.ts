import { type RequestHooks, RobotsCache } from '../net/index.js';
import type { ScrapeContext, ScrapeServices } from './context.js';

/** Refuses each hop of one scrape that robots.txt disallows. A job brings a check of its own. */
export function robotsCheck(
  given: URL,
  { http, routing }: ScrapeServices,
  { route, signal }: ScrapeContext,
): RequestHooks['beforeRequest'] {
  const robots = new RobotsCache(
    async (url, operation) =>
      http.fetch(url, { route: route ?? (await routing.routeFor(given, operation)) }, operation),
    signal,
  );
  return async (url, operation) => {
    await robots.check(url, operation);
  };
}
