/** A cookie as Playwright has it. A `domain` with a leading dot covers subdomains too. */
export type Cookie = {
  name: string;
  value: string;
  domain: string;
  path: string;
  /** Unix time in seconds, or -1 for a session cookie. */
  expires: number;
  httpOnly: boolean;
  secure: boolean;
  sameSite: 'Strict' | 'Lax' | 'None';
};

/** One origin's local storage, as Playwright has it. */
export type OriginStorage = { origin: string; localStorage: { name: string; value: string }[] };

/** All that a jar holds, as Playwright's storage state. */
export type JarState = { cookies: Cookie[]; origins: OriginStorage[] };

/** A jar holds one cookie in each place. */
export const placeOf = ({ name, domain, path }: Cookie): string => JSON.stringify([name, domain, path]);
const expired = (cookie: Cookie): Cookie => ({ ...cookie, expires: 1 });

/** The cookies to set, to turn `before` into `after`. */
export function cookieChanges(before: Cookie[], after: Cookie[]): Cookie[] {
  const old = new Map(before.map((cookie) => [placeOf(cookie), cookie]));
  const kept = new Set(after.map(placeOf));
  const isChanged = (cookie: Cookie): boolean => {
    const was = old.get(placeOf(cookie));
    return was?.value !== cookie.value || Math.abs(was.expires - cookie.expires) > 1;
  };
  return [...before.filter((cookie) => !kept.has(placeOf(cookie))).map(expired), ...after.filter(isChanged)];
}

/** The origins to replace, to turn `before` into `after`. */
export function storageChanges(before: OriginStorage[], after: OriginStorage[]): OriginStorage[] {
  const contentOf = ({ origin, localStorage }: OriginStorage): string =>
    JSON.stringify([origin, localStorage.map(({ name, value }) => [name, value]).sort()]);
  const old = new Set(before.map(contentOf));
  const emptied = before.filter(({ origin }) => !after.some((other) => other.origin === origin));
  return [
    ...emptied.map(({ origin }) => ({ origin, localStorage: [] })),
    ...after.filter((entry) => !old.has(contentOf(entry))),
  ];
}

/** What a jar must `apply` to go from `before` to `after`. Passing on only this undoes nobody else's changes. */
export function changesOf(before: JarState, after: JarState): JarState {
  return {
    cookies: cookieChanges(before.cookies, after.cookies),
    origins: storageChanges(before.origins, after.origins),
  };
}

export function isEmptyState({ cookies, origins }: JarState): boolean {
  return cookies.length === 0 && origins.length === 0;
}

export function coversHost(domain: string, host: string): boolean {
  return domain.startsWith('.') ? `.${host}`.endsWith(domain) : host === domain;
}
