import { GannetError, messageOf, type Operation } from '../../core/index.js';
import { CookieJar } from '../cookie-jar.js';
import { changesOf, coversHost, isEmptyState, type JarState } from '../cookies/state.js';
import { withLock } from '../lock.js';
import { RENEWAL_PAUSE_MS } from './limits.js';
import {
  newSession,
  type Renewal,
  type SessionKey,
  type SessionRecord,
  type SessionStore,
  signedIn,
} from './record.js';

/** What sessions need from the layers above. */
export type SessionServices = {
  /** Opens the database, on first use. */
  store(): Promise<SessionStore>;
  /** Runs a renewal's flow in the session. Rejects if it fails. */
  renew(key: SessionKey, renewal: Renewal, operation: Operation): Promise<void>;
};

type Revision = (record: SessionRecord) => SessionRecord;

const opened = new WeakMap<CookieJar, Promise<Session>>();

/** A saved session, kept in step with one jar. Only changes are saved, so that work in parallel undoes none. */
export class Session {
  #record: SessionRecord;
  /** What the jar held when it last agreed with the store. */
  #agreed: JarState = { cookies: [], origins: [] };
  #saving: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly key: SessionKey,
    private readonly jar: CookieJar,
    private readonly store: SessionStore,
    private readonly services: SessionServices,
    record: SessionRecord,
    private isNew: boolean,
  ) {
    this.#record = record;
    jar.keepsStorage = true;
    this.#adopt(record, this.#agreed);
  }

  /** Fills `jar` from the session, which is made if it is new. A jar that has it already is brought up to date. */
  static async open(key: SessionKey, jar: CookieJar, services: SessionServices): Promise<Session> {
    const known = opened.get(jar);
    if (known) return (await known).save();
    const opening = Session.#load(key, jar, services);
    opened.set(jar, opening);
    opening.catch(() => opened.delete(jar));
    return opening;
  }

  static async #load(key: SessionKey, jar: CookieJar, services: SessionServices): Promise<Session> {
    const store = await services.store();
    const blank = newSession();
    const record = (await store.update(key, (stored) => (stored ? undefined : blank))) ?? blank;
    return new Session(key, jar, store, services, record, record === blank);
  }

  get name(): string {
    return this.key.name;
  }

  /** True once, if opening the session made it. */
  wasJustMade(): boolean {
    const { isNew } = this;
    this.isNew = false;
    return isNew;
  }

  get record(): Readonly<SessionRecord> {
    return this.#record;
  }

  /** Changes whenever somebody signs in, who may be another person. */
  get stamp(): string {
    return `${this.name} ${this.#record.createdAt} ${this.#record.signedInAt}`;
  }

  /** What it takes to tell a sign-in wall in place of `url`. */
  signInAt(url: URL): { askedUrl: string; wasSignedIn: boolean; signedOutSelector?: string } {
    const wasSignedIn = this.knows(url);
    return {
      askedUrl: url.href,
      wasSignedIn,
      signedOutSelector: wasSignedIn ? this.#record.signedOutSelector : undefined,
    };
  }

  /** Whether it was once signed in at this URL's site. */
  knows({ hostname }: URL): boolean {
    const { sites, renew } = this.#record;
    // A session that has only its flow as yet is signed in by the first wall that it meets.
    if (sites.length === 0) return renew !== undefined;
    return sites.some((domain) => [hostname, `www.${hostname}`].some((host) => coversHost(domain, host)));
  }

  /** Saves what has changed in the jar, and takes in what others have saved. A deleted session stays deleted. */
  async save(revise?: Revision): Promise<this> {
    const saving = this.#saving.then(() => this.#exchange(revise));
    // Its own caller gets the failure, and the next save carries the same changes.
    this.#saving = saving.catch(() => undefined);
    await saving;
    return this;
  }

  /** Keeps how the session appears to sites, for the work that does not say. */
  async keep({ identity, proxy }: Pick<SessionRecord, 'identity' | 'proxy'>): Promise<void> {
    const textOf = (...values: unknown[]): string => JSON.stringify(values);
    if (textOf(identity, proxy) !== textOf(this.#record.identity, this.#record.proxy))
      await this.save((record) => ({ ...record, identity, proxy }));
  }

  markSignedIn(): Promise<this> {
    return this.save(signedIn);
  }

  /** Runs steps that must not mingle with others in the same account, on what the last of those left. */
  exclusively<T>(operation: Operation, work: () => Promise<T>): Promise<T> {
    return this.#locked(this.name, operation, async () => {
      await this.save();
      return work().finally(() => this.save());
    });
  }

  /** Records that the site asked for a sign-in, and gives the error that says so. */
  async expire(cause = 'the site asks to sign in again'): Promise<GannetError> {
    await this.save((record) => ({ ...record, expiredAt: record.expiredAt ?? this.store.now() }));
    const remedy = `Sign in with "gannet login URL --session ${this.name}", or run a flow in it.`;
    return new GannetError('session_expired', `The session "${this.name}" has expired: ${cause}. ${remedy}`);
  }

  /**
   * Signs in again with the session's flow, or throws `session_expired`. `stamp` is the one under which the site
   * refused, so that many pages which meet the wall together renew it once.
   */
  async renew(stamp: string, operation: Operation): Promise<void> {
    if (!this.#record.renew) throw await this.expire();
    await this.#locked(`${this.name} (renewal)`, operation, async () => {
      await this.save();
      if (this.stamp === stamp) await this.#runRenewal(operation);
    });
  }

  #locked<T>(name: string, operation: Operation, work: () => Promise<T>): Promise<T> {
    const waitingFor = `other work to finish with the session "${name}"`;
    return withLock(this.store, { key: { ...this.key, name }, waitingFor }, operation, work);
  }

  /** Runs `attempt`, and once more after a renewal if it meets a sign-in wall. */
  renewing<T>(attempt: () => Promise<T>, operation: Operation): Promise<T> {
    const { stamp } = this;
    const isWall = (error: unknown): boolean => GannetError.from(error).kind === 'sign_in';
    return attempt()
      .catch((error) => (isWall(error) ? this.renew(stamp, operation).then(attempt) : Promise.reject(error)))
      .catch(async (error) => Promise.reject(isWall(error) ? await this.expire() : error));
  }

  async #runRenewal(operation: Operation): Promise<void> {
    const { renew, lastRenewal } = this.#record;
    if (!renew) throw await this.expire();
    if (lastRenewal && this.store.now() - lastRenewal.at < RENEWAL_PAUSE_MS)
      throw await this.expire(lastRenewal.failure ?? 'the site asks to sign in again just after a renewal');
    operation.doing(`renewing the session "${this.name}"`);
    const failure = await this.services.renew(this.key, renew, operation).then(
      () => undefined,
      (error) => `its renewal failed (${messageOf(error)})`,
    );
    await this.save((record) => ({ ...record, lastRenewal: { at: this.store.now(), failure } }));
    if (failure) throw await this.expire(failure);
    operation.warn(
      'session_renewed',
      `The session "${this.name}" had expired, and its flow signed in again.`,
    );
  }

  async #exchange(revise?: Revision): Promise<void> {
    const state = this.jar.state();
    const changes = changesOf(this.#agreed, state);
    const record = await this.store.update(this.key, (stored) => {
      if (stored?.createdAt !== this.#record.createdAt || (isEmptyState(changes) && !revise))
        return undefined;
      const merged = new CookieJar();
      merged.apply(stored);
      merged.apply(changes);
      const next = { ...stored, ...merged.state() };
      return revise?.(next) ?? next;
    });
    if (record?.createdAt === this.#record.createdAt) this.#adopt(record, state);
  }

  #adopt(record: SessionRecord, state: JarState): void {
    this.jar.apply(changesOf(state, record));
    this.#record = this.#agreed = record;
  }
}
