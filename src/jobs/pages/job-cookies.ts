import type * as Tldts from 'tldts';
import { library } from '../../core/index.js';
import { type Cookie, CookieJar, placeOf } from '../../net/index.js';
import type { Job, Notes, Store } from '../../store/index.js';
import { MAX_COOKIES_SHARED } from '../limits.js';
import { RecentMap } from './recent-map.js';

const REMEMBERED = 5000;
/** Many sites move a cookie's expiry on with every page, which is not worth a write each time. */
const EXPIRY_SLACK_S = 60;

const tldts = library<typeof Tldts>('tldts');

/** A job's jar, kept in step with its notes. What a site has set reaches the other workers, and outlives a resume. */
export class JobCookies {
  readonly jar = new CookieJar();
  readonly #notes: Notes;
  readonly #isShared: boolean;
  readonly #isResumed: boolean;
  /** These two are by the cookie's place. */
  readonly #unsaved = new Map<string, Cookie>();
  readonly #saved = new RecentMap<{ cookie: Cookie; version: number }>(REMEMBERED);
  readonly #loadedHosts = new RecentMap<true>(REMEMBERED);
  /** Those under way, by host. */
  readonly #reads = new Map<string, { startedAt: number; done: Promise<void> }>();
  #saving: Promise<unknown> = Promise.resolve();

  constructor(job: Job, store: Store) {
    this.#notes = store.notesOf(job.id);
    this.#isShared = store.isShared;
    this.#isResumed = job.startedAt !== null || job.completed > 0;
    this.jar.onChange = (cookie) => this.#note(cookie);
  }

  /**
   * Takes in what others have saved of the URL's site, which on one machine can only be an earlier run.
   * Pages that wait for the same turn share a read, if it began after `since`.
   */
  async load({ hostname }: URL, since: number): Promise<void> {
    if (!this.#isShared && !this.#isResumed) return;
    if (!this.#isShared && this.#loadedHosts.get(hostname)) return;
    const last = this.#reads.get(hostname);
    if (last && last.startedAt >= since) return last.done;
    const read = { startedAt: performance.now(), done: this.#read(hostname) };
    this.#reads.set(hostname, read);
    await read.done.finally(() => this.#reads.delete(hostname));
    this.#loadedHosts.set(hostname, true);
  }

  async #read(hostname: string): Promise<void> {
    const notes = await this.#notes.list<Cookie>(topicOf(hostname), MAX_COOKIES_SHARED);
    for (const { value: cookie, version } of notes) {
      const place = placeOf(cookie);
      if (this.#unsaved.has(place) || version <= (this.#saved.get(place)?.version ?? 0)) continue;
      this.jar.quietly(() => this.jar.add([cookie]));
      this.#saved.set(place, { cookie, version });
    }
  }

  /** Call it before a page's links are saved, so that whoever follows them has its cookies. */
  async save(): Promise<void> {
    if (this.#unsaved.size === 0) return;
    const saving = this.#saving.then(() => this.#write());
    // Its own caller gets the failure, and the next save carries the same cookies.
    this.#saving = Promise.allSettled([saving]);
    await saving;
  }

  #note(cookie: Cookie): void {
    const place = placeOf(cookie);
    const saved = this.#unsaved.get(place) ?? this.#saved.get(place)?.cookie;
    if (!saved || !isSame(saved, cookie)) this.#unsaved.set(place, cookie);
  }

  async #write(): Promise<void> {
    const entries = [...this.#unsaved];
    const versions = await this.#notes.put(
      entries.map(([key, value]) => ({ topic: topicOf(value.domain.replace(/^\./, '')), key, value })),
    );
    for (const [place, cookie] of entries) {
      this.#saved.set(place, { cookie, version: versions.get(place) ?? 0 });
      if (this.#unsaved.get(place) === cookie) this.#unsaved.delete(place);
    }
  }
}

function topicOf(host: string): string {
  return `cookies ${tldts().getDomain(host, { allowPrivateDomains: true }) ?? host}`;
}

function isSame(saved: Cookie, cookie: Cookie): boolean {
  const secondsLeft = saved.expires - Date.now() / 1000;
  const slack = Math.max(0, Math.min(EXPIRY_SLACK_S, secondsLeft / 10));
  return saved.value === cookie.value && Math.abs(saved.expires - cookie.expires) <= slack;
}
