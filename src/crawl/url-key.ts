const TRACKING =
  /^(?:utm_\w+|[gd]clid|[gw]braid|gad_source|srsltid|fbclid|msclkid|yclid|ttclid|twclid|igshid|mc_[ce]id|mkt_tok|_ga|_gl|_hs(?:enc|mi)|__hs\w+|[pm]t?[km]_(?:campaign|source|medium|kwd))$/i;
const SESSION = /^(?:jsessionid|phpsessid|aspsessionid\w*|cfid|cftoken|oscsid|zenid)$/i;
/** These also name stories and conference talks, so the value decides. */
const MAYBE_SESSION = /^(?:sid|sess(?:ion)?(?:[-_]?(?:id|key|token))?)$/i;
const SESSION_IN_PATH = /;(?:jsessionid|phpsessid|sid|sessionid)=[^/;]*|\/\((?:[A-Z]\([\w-]+\))+\)(?=\/)/gi;
const TOKEN = /^(?=.*[a-z])(?:(?=.*\d)(?:[a-z\d]{8,}|[\w.%-]{20,})|[a-z]{24,})$|^\d{12,}$|^0\.\d{8,}$/i;
const HASH_ROUTE = /^#[!/]/;

export type KeyOptions = { hashRoutes?: boolean; sessionParams?: readonly string[] };

/** A query parameter, still escaped as the link has it. */
export type Param = { name: string; value: string };

/**
 * What all spellings of one page's address have in common. It is only ever compared: the URL is
 * requested as it was linked.
 */
export function urlKey(url: URL, { hashRoutes = false, sessionParams = [] }: KeyOptions = {}): string {
  const path = url.pathname.replace(SESSION_IN_PATH, '').replace(/\/(?:index\.html?)?$/, '');
  const query = paramsOf(url)
    .filter(({ name }) => !sessionParams.includes(name))
    .sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name))
    .map(({ name, value }) => `${name}=${value.replaceAll('+', '%20')}`)
    .join('&');
  const route = hashRoutes && isHashRoute(url.hash) ? url.hash.replace(/^#!?\/?|\/$/g, '') : '';
  const key = `${siteOf(url)}${path}${query && `?${query}`}${route && `#${route}`}`;
  return key.includes('%') ? key.replace(/%[\da-f]{2}/gi, normaliseEscape) : key;
}

/** The host and port, where `www.` makes no difference. */
export function siteOf(url: URL): string {
  return url.host.replace(/^www\.(?=.+\.)|\.(?=:|$)/g, '');
}

/** The parameters that may select content: all but those known to track or to hold a session. */
export function paramsOf(url: URL): Param[] {
  if (url.search === '') return [];
  return url.search
    .slice(1)
    .split('&')
    .filter(Boolean)
    .map((pair) => {
      const [name = ''] = pair.split('=', 1);
      return { name, value: pair.slice(name.length + 1) };
    })
    .filter(
      ({ name, value }) =>
        !TRACKING.test(name) && !SESSION.test(name) && !(maybeSessionName(name) && isToken(value)),
    );
}

export function maybeSessionName(name: string): boolean {
  return MAYBE_SESSION.test(name);
}

/** Whether a value looks generated, as a session id does. */
export function isToken(value: string): boolean {
  return value.length <= 512 && TOKEN.test(value);
}

export function isHashRoute(fragment: string): boolean {
  return HASH_ROUTE.test(fragment);
}

function normaliseEscape(escaped: string): string {
  const character = String.fromCharCode(Number.parseInt(escaped.slice(1), 16));
  return /[\w.~-]/.test(character) ? character : escaped.toUpperCase();
}
