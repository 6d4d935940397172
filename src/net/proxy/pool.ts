import { GannetError, type Logger } from '../../core/index.js';
import type { HttpClient } from '../http-client.js';
import { DEFAULT_COOLDOWN_MS } from '../limits.js';
import { type Candidate, fittest, homeOf, inTurn, isTurnOver, nextInTurn, passes } from './choice.js';
import { type HealthChange, type ProxyHealth, type ProxyHealthStore, UNTRIED } from './health.js';
import { type PoolRequest, type ProxyPoolOptions, proxyFilterSchema, type Rotation } from './schema.js';
import { Source } from './source.js';

/** How old this process's copy of the health may get, and how long a change may take to be committed. */
const SYNC_MS = 1000;
const COMMIT_SLACK_MS = 10_000;

export type PoolServices = { http: HttpClient; logger: Logger; openHealth(): Promise<ProxyHealthStore> };

/** What a piece of work asks of the pool. */
export type Wish = PoolRequest & { host?: string; stickyKey?: string };

/** `pinnedId` is the proxy by which the wish's sticky key last got through. */
type Choice = { chosen: Candidate; hasOthers: boolean; pinnedId?: string };

/** The operator's proxies, with what is known of their health. */
export class ProxyPool {
  readonly cooldownMs: number;
  readonly #rotation: Rotation;
  readonly #sources: Source[];
  readonly #store: ProxyHealthStore;
  readonly #health = new Map<string, ProxyHealth>();
  #syncedAt = 0;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(options: ProxyPoolOptions, { http, logger }: PoolServices, store: ProxyHealthStore) {
    this.cooldownMs = options.cooldownMs ?? DEFAULT_COOLDOWN_MS;
    this.#rotation = options.rotation ?? 'request';
    this.#sources = (options.sources ?? []).map((source) => new Source(source, http, logger));
    this.#store = store;
  }

  /** The time that proxies' health goes by. */
  now(): number {
    return this.#store.now();
  }

  /** Each proxy once, removed ones included. */
  all(): Promise<Candidate[]> {
    return this.#inOrder(() => this.#all(0));
  }

  /** The proxy for an attempt, and whether any is left after it. `tried` must leave at least one. */
  choose(wish: Wish, tried: ReadonlySet<string>): Promise<Choice> {
    return this.#inOrder(async () => {
      const matching = await this.#matching(wish);
      const untried = matching.filter(({ id }) => !tried.has(id));
      const fit = fittest(untried, this.now(), wish.host);
      const { chosen, pinnedId } =
        wish.stickyKey === undefined
          ? { chosen: await this.#byTurn(matching, fit, wish), pinnedId: undefined }
          : await this.#byKey(wish.stickyKey, fit);
      return { chosen: spokenAs(chosen, wish), hasOthers: untried.length > 1, pinnedId };
    });
  }

  /** Ends the turn of the proxy in use, and gives the one that the next request gets. */
  rotate(wish: Wish): Promise<Candidate> {
    return this.#inOrder(async () => {
      const matching = await this.#matching(wish);
      const current = inTurn(matching);
      const fit = fittest(matching, this.now());
      const others = fit.filter((candidate) => candidate !== current || fit.length === 1);
      return this.#startTurn(nextInTurn(others, wish.rotation ?? this.#rotation), current, 0);
    });
  }

  record(id: string, change: HealthChange): Promise<ProxyHealth> {
    return this.#inOrder(() => this.#record(id, change));
  }

  pin(stickyKey: string, id: string): Promise<void> {
    return this.#store.pin(stickyKey, id);
  }

  async #byKey(stickyKey: string, fit: Candidate[]): Promise<Omit<Choice, 'hasOthers'>> {
    const pinnedId = await this.#store.pinOf(stickyKey);
    return { chosen: required(fit.find(({ id }) => id === pinnedId) ?? homeOf(stickyKey, fit)), pinnedId };
  }

  async #byTurn(matching: Candidate[], fit: Candidate[], wish: Wish): Promise<Candidate> {
    const { rotation = this.#rotation } = wish;
    const current = inTurn(matching);
    if (!current || !fit.includes(current) || isTurnOver(current.health, rotation, this.now()))
      return this.#startTurn(nextInTurn(fit, rotation), current, 1);
    await this.#record(current.id, (health) => ({ ...health, turnUses: health.turnUses + 1 }));
    return current;
  }

  async #startTurn(
    next: Candidate | undefined,
    last: Candidate | undefined,
    turnUses: number,
  ): Promise<Candidate> {
    const chosen = required(next);
    const turnStartedAt = Math.max(this.now(), (last?.health.turnStartedAt ?? 0) + 1);
    return {
      ...chosen,
      health: await this.#record(chosen.id, (old) => ({ ...old, turnStartedAt, turnUses })),
    };
  }

  async #matching(wish: Wish): Promise<Candidate[]> {
    const kept = (await this.#all(SYNC_MS)).filter(({ health }) => !health.isRemoved);
    const matching = kept.filter((candidate) => passes(candidate, wish));
    if (matching.length > 0) return matching;
    if (wish.allowAny || kept.length === 0) return kept;
    const filters = Object.entries(wish)
      .filter(([name, value]) => name in proxyFilterSchema.shape && value !== undefined)
      .map(([name, value]) => `${name} ${value}`);
    const message = `No proxy of the pool has ${filters.join(' and ')}. Ask for less, or set allowAny.`;
    throw new GannetError('proxy_unavailable', message, { retryable: false });
  }

  async #all(maxAgeMs: number): Promise<Candidate[]> {
    const entries = (await Promise.all(this.#sources.map((source) => source.entries()))).flat();
    const now = this.now();
    if (now - this.#syncedAt >= maxAgeMs) {
      const changed = await this.#store.changedSince(this.#syncedAt - COMMIT_SLACK_MS);
      for (const [id, health] of changed) this.#health.set(id, health);
      this.#syncedAt = now;
    }
    const distinct = new Map(entries.map((entry) => [entry.id, entry]));
    return [...distinct.values()].map((entry) => ({
      ...entry,
      health: this.#health.get(entry.id) ?? UNTRIED,
    }));
  }

  async #record(id: string, change: HealthChange): Promise<ProxyHealth> {
    const health = await this.#store.update(id, change);
    this.#health.set(id, health);
    return health;
  }

  /** Requests that ask together must each see the turn that the one before has taken. */
  #inOrder<T>(work: () => Promise<T>): Promise<T> {
    const done = this.#queue.then(work);
    this.#queue = Promise.allSettled([done]);
    return done;
  }
}

function spokenAs(candidate: Candidate, { type, protocol = type }: Wish): Candidate {
  if (!protocol || !candidate.protocols.includes(protocol)) return candidate;
  return { ...candidate, address: { ...candidate.address, protocol } };
}

function required(candidate: Candidate | undefined): Candidate {
  if (candidate) return candidate;
  throw new GannetError(
    'proxy_unavailable',
    'The pool has no proxy left. Add some, or test the removed ones.',
  );
}
