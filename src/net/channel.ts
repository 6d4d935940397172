import type { Operation, Warning } from '../core/index.js';
import type { CookieJar } from './cookie-jar.js';
import type { AddressGuard } from './guard.js';
import type { Identity } from './identity-schema.js';
import type { ProxyAddress } from './proxy/address.js';
import { Route } from './route.js';
import type { Session } from './sessions/session.js';

/** What one attempt goes out with. Spread it into a request of either engine. */
export type Way = {
  route: Route;
  jar: CookieJar;
  identity: Identity;
  /** Set where another proxy could take over: how long this one has to bring a first answer. */
  patienceMs?: number;
};

/** A failure that work returns, and does not throw. */
export type Setback = { code: string; message: string; kind?: unknown; statusCode?: number | null };

export type Attempts<T> = {
  setbackOf?(result: T): Setback | undefined;
  /** Whether the work so far only read, so that it may start again by another proxy. By default it may. */
  isRepeatable?(): boolean;
};

/** Runs `work` by a proxy, and again by another if that one fails it. */
export type Failover = <T>(
  work: (proxy: ProxyAddress, patienceMs?: number) => Promise<T>,
  attempts: Attempts<T>,
  operation: Operation,
) => Promise<T>;

/** `guard` says where the proxies may be. */
export type Proxying = { failover: Failover; guard: AddressGuard };

type Parts = Pick<Way, 'jar' | 'identity'> & {
  variant: string;
  session?: Session;
  /** About the options, for the first work that goes by the channel. */
  warnings?: Warning[];
  guardFor(operation: Operation): Promise<AddressGuard>;
  proxies?: Proxying;
};

/** How one piece of work reaches a site, and who it is there. `Routing.open` makes it from the access options. */
export class Channel {
  readonly jar: CookieJar;
  readonly identity: Identity;
  /** Differs between channels that a site may answer differently. It may hold secrets. */
  readonly variant: string;
  /** The saved session that `jar` is kept in step with. */
  readonly session: Session | undefined;
  readonly #parts: Parts;
  #guard: AddressGuard | undefined;

  constructor(parts: Parts) {
    this.jar = parts.jar;
    this.identity = parts.identity;
    this.variant = parts.variant;
    this.session = parts.session;
    this.#parts = parts;
  }

  /** If so, no name of a site may be looked up here. */
  get isProxied(): boolean {
    return this.#parts.proxies !== undefined;
  }

  async guard(operation: Operation): Promise<AddressGuard> {
    this.#guard ??= await this.#parts.guardFor(operation);
    return this.#guard;
  }

  /** Runs `work`, which with a pool of proxies may take several attempts. It never falls back to no proxy. */
  async use<T>(operation: Operation, work: (way: Way) => Promise<T>, attempts: Attempts<T> = {}): Promise<T> {
    for (const { code, message } of this.#parts.warnings?.splice(0) ?? []) operation.warn(code, message);
    try {
      return await this.#attempt(operation, work, attempts);
    } finally {
      await this.session?.save();
    }
  }

  async #attempt<T>(operation: Operation, work: (way: Way) => Promise<T>, attempts: Attempts<T>): Promise<T> {
    const { jar, identity, proxies } = this.#parts;
    const guard = await this.guard(operation);
    if (!proxies) return work({ route: new Route(guard), jar, identity });
    return proxies.failover(
      (proxy, patienceMs) =>
        work({ route: new Route(guard, proxy, proxies.guard), jar, identity, patienceMs }),
      attempts,
      operation,
    );
  }
}

export function setbackOfStatus({ statusCode }: { statusCode: number }): Setback | undefined {
  return statusCode < 400 ? undefined : { code: 'http_error', message: `HTTP ${statusCode}.`, statusCode };
}
