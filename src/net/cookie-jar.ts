import type * as Tough from 'tough-cookie';
import { library } from '../core/index.js';
import { type Cookie, changesOf, coversHost, type JarState, type OriginStorage } from './cookies/state.js';

const SAME_SITE: Record<string, Cookie['sameSite']> = { strict: 'Strict', none: 'None' };

// It carries the public suffix list, which a fetch that meets no cookie need not load.
const tough = library<typeof Tough>('tough-cookie');

/** The cookies of one scrape or job, shared by both engines, and the local storage that goes with them. */
export class CookieJar {
  /** Whether tabs hand back their local storage, which takes time. */
  keepsStorage = false;
  /** Hears of each cookie that is set. One that is deleted has expired. */
  onChange: ((cookie: Cookie) => void) | undefined;
  readonly #storage = new Map<string, OriginStorage>();
  #jar: Tough.CookieJar | undefined;
  #guessed: Cookie[] = [];

  constructor(cookies: readonly Cookie[] = []) {
    this.add(cookies);
  }

  /** The Cookie header for `url`; empty if there is none to send. */
  headerFor(url: URL): string {
    const header = this.#jar?.getCookieStringSync(url.href) ?? '';
    // A header holds bytes. A browser sends other letters as UTF-8.
    return header.replace(/[\u0100-\uffff]+/g, (text) => Buffer.from(text).toString('latin1'));
  }

  /** Takes a response's Set-Cookie headers, ignoring those that a browser would ignore. */
  receive(url: URL, setCookies: readonly string[]): void {
    for (const header of setCookies) {
      if (this.#guessed.length > 0)
        this.#dropGuesses(header.replace(/\s*=.*/, '').trim(), `.${url.hostname}`);
      this.#set(header, url.href);
    }
  }

  add(cookies: readonly Cookie[]): void {
    for (const { name, domain, expires, sameSite, ...rest } of cookies) {
      this.#dropGuesses(name, domain);
      const host = domain.replace(/^\./, '');
      const cookie = new (tough().Cookie)({
        ...rest,
        key: name,
        domain: domain.startsWith('.') ? host : null,
        expires: expires < 0 ? 'Infinity' : new Date(expires * 1000),
        sameSite: sameSite.toLowerCase(),
      });
      this.#set(cookie, `https://${host}/`);
    }
  }

  /** Adds cookies whose domain is a guess. When the site sets one, under whichever domain, the guess gives way. */
  addGuessed(cookies: readonly Cookie[]): void {
    this.add(cookies);
    this.#guessed.push(...cookies);
  }

  /** Sets these cookies, and replaces the storage of these origins. */
  apply({ cookies, origins }: JarState): void {
    this.add(cookies);
    for (const entry of origins) {
      if (entry.localStorage.length > 0) this.#storage.set(entry.origin, entry);
      else this.#storage.delete(entry.origin);
    }
  }

  /** Undoes all that has changed since `state`. */
  restore(state: JarState): void {
    this.apply(changesOf(this.state(), state));
  }

  get origins(): OriginStorage[] {
    return [...this.#storage.values()];
  }

  state(): JarState {
    return { cookies: this.all(), origins: this.origins };
  }

  all(): Cookie[] {
    const stored = this.#jar?.serializeSync()?.cookies ?? [];
    return stored.flatMap((serialized) => {
      const cookie = tough().Cookie.fromJSON(serialized);
      return cookie && expiryOf(cookie) > Date.now() ? plainOf(cookie) : [];
    });
  }

  /** Makes changes that `onChange` is not to hear of. */
  quietly<T>(change: () => T): T {
    const { onChange } = this;
    this.onChange = undefined;
    try {
      return change();
    } finally {
      this.onChange = onChange;
    }
  }

  #set(cookie: string | Tough.Cookie, url: string): void {
    const stored = this.#open().setCookieSync(cookie, url, { ignoreError: true });
    if (stored) this.onChange?.(plainOf(stored));
  }

  #dropGuesses(name: string, domain: string): void {
    const stale = this.#guessed.filter((guess) => guess.name === name && coversHost(domain, guess.domain));
    if (stale.length === 0) return;
    this.#guessed = this.#guessed.filter((guess) => !stale.includes(guess));
    this.add(stale.map((guess) => ({ ...guess, expires: 1 })));
  }

  #open(): Tough.CookieJar {
    this.#jar ??= new (tough().CookieJar)(undefined, { looseMode: true });
    return this.#jar;
  }
}

function expiryOf(cookie: Tough.Cookie): number {
  return cookie.expiryTime(cookie.creation instanceof Date ? cookie.creation : undefined) ?? Infinity;
}

function plainOf(cookie: Tough.Cookie): Cookie {
  const expiresAt = expiryOf(cookie);
  return {
    name: cookie.key,
    value: cookie.value,
    domain: `${cookie.hostOnly ? '' : '.'}${cookie.domain}`,
    path: cookie.path ?? '/',
    expires: expiresAt === Infinity ? -1 : Math.max(1, Math.floor(expiresAt / 1000)),
    httpOnly: cookie.httpOnly,
    secure: cookie.secure,
    sameSite: SAME_SITE[cookie.sameSite ?? ''] ?? 'Lax',
  };
}
