import type { BrowserContext } from 'playwright-core';
import type { Operation } from '../core/index.js';
import { type Cookie, type CookieJar, cookieChanges, type JarState, storageChanges } from '../net/index.js';

/** Moves cookies between a jar and a tab. Only changes move, so that tabs which share a jar undo nothing of each other's. */
export class CookieSync {
  readonly #context: BrowserContext;
  #inTab: Cookie[] = [];
  #storage: JarState['origins'];

  /** Local storage can be set only as a context opens. `storage` is what this one opened with. */
  constructor(context: BrowserContext, storage: JarState['origins'] = []) {
    this.#context = context;
    this.#storage = storage;
  }

  async load(jar: CookieJar, operation: Operation): Promise<void> {
    const changes = cookieChanges(this.#inTab, jar.all());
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
    jar.add(cookieChanges(this.#inTab, now));
    this.#inTab = now;
    if (!jar.keepsStorage) return;
    const { origins } = await this.#context.storageState();
    jar.apply({ cookies: [], origins: storageChanges(this.#storage, origins) });
    this.#storage = origins;
  }

  /** A jar has no place for cookies that are partitioned by the embedding site. */
  async #read(): Promise<Cookie[]> {
    return (await this.#context.cookies()).filter(({ partitionKey }) => !partitionKey);
  }
}
