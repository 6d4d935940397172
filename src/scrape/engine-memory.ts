/** After this many pages in a row needed the browser, a site's next pages go straight to it. */
const STREAK = 3;
/** One page in this many still tries HTTP, in case the crawl has reached a plain part of the site. */
const PROBE_EVERY = 20;
const MAX_SITES = 10_000;

/** Remembers, for one job, which sites' pages need the browser. */
export class EngineMemory {
  readonly #streaks = new Map<string, number>();

  /** Whether to skip HTTP for this page. */
  prefersBrowser({ origin }: URL): boolean {
    const streak = this.#streaks.get(origin) ?? 0;
    if (streak < STREAK || streak % PROBE_EVERY === 0) return false;
    this.#streaks.set(origin, streak + 1);
    return true;
  }

  record({ origin }: URL, neededBrowser: boolean): void {
    if (this.#streaks.size >= MAX_SITES) this.#streaks.clear();
    if (neededBrowser) this.#streaks.set(origin, (this.#streaks.get(origin) ?? 0) + 1);
    else this.#streaks.delete(origin);
  }
}
