import { createRequire } from 'node:module';
import type * as Tough from 'tough-cookie';
import { lazy } from '../core/index.js';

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

const SAME_SITE: Record<string, Cookie['sameSite']> = { strict: 'Strict', none: 'None' };

// It carries the public suffix list, which a fetch that meets no cookie need not load.
const tough = lazy((): typeof Tough => createRequire(import.meta.url)('tough-cookie'));

/** The cookies of one scrape or job, shared by both engines. */
export class CookieJar {
  #jar: Tough.CookieJar | undefined;

  constructor(cookies: readonly Cookie[] = []) {
    this.add(cookies);
  }

  /** The Cookie header for `url`; empty if there is none to send. */
  headerFor(url: URL): string {
    return this.#jar?.getCookieStringSync(url.href) ?? '';
  }

  /** Takes a response's Set-Cookie headers, ignoring those that a browser would ignore. */
  receive(url: URL, setCookies: readonly string[]): void {
    for (const header of setCookies) this.#open().setCookieSync(header, url.href, { ignoreError: true });
  }

  add(cookies: readonly Cookie[]): void {
    for (const { name, domain, expires, sameSite, ...rest } of cookies) {
      const host = domain.replace(/^\./, '');
      const cookie = new (tough().Cookie)({
        ...rest,
        key: name,
        domain: domain.startsWith('.') ? host : null,
        expires: expires < 0 ? 'Infinity' : new Date(expires * 1000),
        sameSite: sameSite.toLowerCase(),
      });
      this.#open().setCookieSync(cookie, `https://${host}/`, { ignoreError: true });
    }
  }

  /** Forgets every cookie, as before taking a browser's, in which some may have been deleted. */
  clear(): void {
    this.#jar = undefined;
  }

  all(): Cookie[] {
    const stored = this.#jar?.serializeSync()?.cookies ?? [];
    return stored.flatMap((serialized) => {
      const cookie = tough().Cookie.fromJSON(serialized);
      const expiresAt =
        cookie?.expiryTime(cookie.creation instanceof Date ? cookie.creation : undefined) ?? Infinity;
      if (!cookie || expiresAt <= Date.now()) return [];
      return {
        name: cookie.key,
        value: cookie.value,
        domain: `${cookie.hostOnly ? '' : '.'}${cookie.domain}`,
        path: cookie.path ?? '/',
        expires: Number.isFinite(expiresAt) ? Math.floor(expiresAt / 1000) : -1,
        httpOnly: cookie.httpOnly,
        secure: cookie.secure,
        sameSite: SAME_SITE[cookie.sameSite ?? ''] ?? 'Lax',
      };
    });
  }

  #open(): Tough.CookieJar {
    this.#jar ??= new (tough().CookieJar)(undefined, { looseMode: true });
    return this.#jar;
  }
}
