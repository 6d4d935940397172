import { type HttpClient, type RequestHooks, RobotsCache, type Way } from '../net/index.js';

/** Refuses each hop of one scrape that robots.txt disallows. A job brings a check of its own. */
export function robotsCheck(
  http: HttpClient,
  { route, identity, patienceMs }: Way,
  signal: AbortSignal,
): RequestHooks['beforeRequest'] {
  const robots = new RobotsCache(
    (url, operation) => http.fetch(url, { route, identity, patienceMs }, operation),
    signal,
  );
  return async (url, operation) => {
    await robots.check(url, operation);
  };
}
