import type { Warning } from '../../core/index.js';
import type { CookieJar } from '../cookie-jar.js';
import type { GivenCookie } from './given.js';
import { readCookies } from './read.js';
import { type Cookie, coversHost } from './state.js';

/** The hosts for which each jar has had its cookies. Giving them again would undo what the site has changed since. */
const served = new WeakMap<CookieJar, Set<string | undefined>>();

/**
 * Puts the user's cookies into a jar. Those that name no domain are for `url`'s host, with and without `www.`.
 * Undefined if the jar has had them already.
 */
export function giveCookies(jar: CookieJar, input: unknown, url?: URL): Warning[] | undefined {
  const site = url && siteOf(url);
  const sites = served.get(jar) ?? new Set();
  if (sites.has(site)) return undefined;
  const isFirst = sites.size === 0;
  served.set(jar, sites.add(site));

  const { cookies, origins } = readCookies(input);
  const placed = cookies.filter((cookie): cookie is Cookie => cookie.domain !== undefined);
  if (isFirst) jar.apply({ cookies: placed, origins });
  if (!url) return [];
  const guessed = cookies.flatMap((cookie) => (cookie.domain === undefined ? guessesFor(cookie, url) : []));
  jar.addGuessed(guessed);
  return guessed.length === 0 ? warningsOf(placed, url.hostname) : [];
}

/** Whether the cookies name no domain, while the URLs are of several sites, all of which would get them. */
export function wouldSpread(input: unknown, urls: string[]): boolean {
  return (
    new Set(urls.map((url) => siteOf(new URL(url)))).size > 1 &&
    readCookies(input).cookies.some(({ domain }) => domain === undefined)
  );
}

function siteOf({ hostname }: URL): string {
  return hostname.replace(/^www\.(?=.*\.)/, '');
}

function guessesFor(cookie: GivenCookie, url: URL): Cookie[] {
  const site = siteOf(url);
  const hosts = /\.\D[^.]*$/.test(site) ? [site, `www.${site}`] : [site];
  return hosts.map((domain) => ({ ...cookie, domain, secure: cookie.secure || url.protocol === 'https:' }));
}

function warningsOf(cookies: Cookie[], host: string): Warning[] {
  const own = cookies.filter(({ domain }) => coversHost(domain, host));
  if (own.length === 0 && cookies.length > 0)
    return [
      { code: 'cookies_unused', message: `None of the cookies is for ${host}. Export them from that site.` },
    ];
  const lapsed = own.filter(({ expires }) => expires > 0 && expires * 1000 <= Date.now());
  const message = `${lapsed.length} of the ${own.length} cookies for ${host} have expired, and were not sent. Export them again.`;
  return lapsed.length > 0 ? [{ code: 'cookies_expired', message }] : [];
}
