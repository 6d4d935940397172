import { GannetError, type Logger } from '../../core/index.js';
import type { HttpClient } from '../http-client.js';
import { DEFAULT_COOLDOWN_MS, MAX_STICKY_KEYS } from '../limits.js';
import { type Candidate, fittest, homeOf, inTurn, isTurnOver, nextInTurn, passes } from './choice.js';
import { type HealthChange, type ProxyHealth, type ProxyHealthStore, UNTRIED } from './health.js';
import { type PoolRequest, type ProxyPoolOptions, proxyFilterSchema, type Rotation } from './schema.js';
import { Source } from './source.js';

/** How old this process's copy of the health may get, and how far the machines' clocks may differ. */
const SYNC_MS = 1000;
const CLOCK_SLACK_MS = 10_000;

export type PoolServices = { http: HttpClient; logger: Logger; openHealth(): Promise<ProxyHealthStore> };

/** What a piece of work asks of the pool. */
export type Wish = PoolRequest & { host?: string; stickyKey?: string };

/** The operator's proxies, with what is known of their health. */
export class ProxyPool {
  readonly cooldownMs: number;
  readonly #rotation: Rotation;
  readonly #sources: Source[];
  readonly #openHealth: PoolServices['openHealth'];
  readonly #health = new Map<string, ProxyHealth>();
  /** Where a sticky key last got through. */
  readonly #pins = new Map<string, string>();
  #syncedAt = 0;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(options: ProxyPoolOptions, { http, logger, openHealth }: PoolServices) {
    this.cooldownMs = options.cooldownMs ?? DEFAULT_COOLDOWN_MS;
    this.#rotation = options.rotation ?? 'request';
    this.#sources = (options.sources ?? []).map((source) => new Source(source, http, logger));
    this.#openHealth = openHealth;
  }

  /** Each proxy once, removed ones included. */
  all(): Promise<Candidate[]> {
    return this.#inOrder(() => this.#all(0));
  }

  /** The proxy for an attempt, and whether any is left after it. `tried` must leave at least one. */
  choose(wish: Wish, tried: ReadonlySet<string>): Promise<{ chosen: Candidate; hasOthers: boolean }> {
    return this.#inOrder(async () => {
      const matching = await this.#matching(wish);
      const untried = matching.filter(({ id }) => !tried.has(id));
      const fit = fittest(untried, wish.host);
      const chosen =
        wish.stickyKey === undefined
          ? await this.#byTurn(matching, fit, wish)
          : this.#byKey(wish.stickyKey, fit);
      return { chosen: spokenAs(chosen, wish), hasOthers: untried.length > 1 };
    });
  }

  /** Ends the turn of the proxy in use, and gives the one that the next request gets. */
  rotate(wish: Wish): Promise<Candidate> {
    return this.#inOrder(async () => {
      const matching = await this.#matching(wish);
      const current = inTurn(matching);
      const fit = fittest(matching);
      const others = fit.filter((candidate) => candidate !== current || fit.length === 1);
      return this.#startTurn(nextInTurn(others, wish.rotation ?? this.#rotation), current, 0);
    });
  }

  record(id: string, change: HealthChange): Promise<ProxyHealth> {
    return this.#inOrder(() => this.#record(id, change));
  }

  pin(stickyKey: string, id: string): void {
    this.#pins.delete(stickyKey);
    this.#pins.set(stickyKey, id);
    if (this.#pins.size > MAX_STICKY_KEYS) this.#pins.delete(this.#pins.keys().next().value ?? stickyKey);
  }

  #byKey(stickyKey: string, fit: Candidate[]): Candidate {
    const pinned = this.#pins.get(stickyKey);
    return required(fit.find(({ id }) => id === pinned) ?? homeOf(stickyKey, fit));
  }

  async #byTurn(matching: Candidate[], fit: Candidate[], wish: Wish): Promise<Candidate> {
    const { rotation = this.#rotation } = wish;
    const current = inTurn(matching);
    if (!current || !fit.includes(current) || isTurnOver(current.health, rotation))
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
    const turnStartedAt = Math.max(Date.now(), (last?.health.turnStartedAt ?? 0) + 1);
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
    const now = Date.now();
    if (now - this.#syncedAt >= maxAgeMs) {
      const changed = await (await this.#openHealth()).changedSince(this.#syncedAt - CLOCK_SLACK_MS);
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
    const health = await (await this.#openHealth()).update(id, change);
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
