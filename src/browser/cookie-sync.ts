import type { BrowserContext } from 'playwright-core';
import type { Operation } from '../core/index.js';
import type { Cookie, CookieJar } from '../net/index.js';

const placeOf = ({ name, domain, path }: Cookie): string => JSON.stringify([name, domain, path]);
const expired = (cookie: Cookie): Cookie => ({ ...cookie, expires: 1 });

/** Moves cookies between a jar and a tab. Only changes move, so that tabs which share a jar undo nothing of each other's. */
export class CookieSync {
  readonly #context: BrowserContext;
  #inTab: Cookie[] = [];

  constructor(context: BrowserContext) {
    this.#context = context;
  }

  async load(jar: CookieJar, operation: Operation): Promise<void> {
    const changes = changesFrom(this.#inTab, jar.all());
    if (changes.length === 0) return;
    // The browser refuses the whole list for one cookie that it dislikes.
    await this.#context.addCookies(changes).catch(async () => {
      for (const cookie of changes) {
        await this.#context.addCookies([cookie]).catch(() => {
          operation.warn(
            'cookie_refused',
            `The browser refused the cookie "${cookie.name}" of ${cookie.domain}.`,
          );
        });
      }
    });
    this.#inTab = await this.#read();
  }

  async save(jar: CookieJar): Promise<void> {
    const now = await this.#read();
    jar.add(changesFrom(this.#inTab, now));
    this.#inTab = now;
  }

  /** A jar has no place for cookies that are partitioned by the embedding site. */
  async #read(): Promise<Cookie[]> {
    return (await this.#context.cookies()).filter(({ partitionKey }) => !partitionKey);
  }
}

/** The cookies to set, to turn `before` into `after`. */
function changesFrom(before: Cookie[], after: Cookie[]): Cookie[] {
  const old = new Map(before.map((cookie) => [placeOf(cookie), cookie]));
  const kept = new Set(after.map(placeOf));
  const isChanged = (cookie: Cookie): boolean => {
    const was = old.get(placeOf(cookie));
    return was?.value !== cookie.value || Math.abs(was.expires - cookie.expires) > 1;
  };
  return [...before.filter((cookie) => !kept.has(placeOf(cookie))).map(expired), ...after.filter(isChanged)];
}
