import { GannetError, type Operation, parseInput, setting, type Warning } from '../core/index.js';
import { Channel, type Proxying } from './channel.js';
import { CookieJar } from './cookie-jar.js';
import { giveCookies } from './cookies/give.js';
import { AddressGuard, isPrivateHost, looksPrivate } from './guard.js';
import { mergeIdentities } from './identity.js';
import { type Identity, identitySchema } from './identity-schema.js';
import { parseProxy } from './proxy/address.js';
import type { ProxyHealthStore } from './proxy/health.js';
import { poolOptionsOf } from './proxy/options.js';
import type { PoolServices, ProxyPool } from './proxy/pool.js';
import type { AccessSettings, PoolRequest, ProxiesOption, ProxyPoolOptions } from './schema.js';
import type { SessionKey } from './sessions/record.js';
import type { Session, SessionServices } from './sessions/session.js';
import { endpointOf } from './url.js';

export type RoutingOptions = {
  /** Private hosts that may be reached. By default, `GANNET_ALLOW_HOSTS`. */
  allowHosts?: readonly string[];
  /** Whether whoever names URLs is a stranger, who may not reach private addresses by naming them. */
  guarded?: boolean;
  /** The operator's, for whatever a call leaves open. */
  identity?: Identity;
  /** The operator's pool. By default, what `GANNET_PROXIES` names. */
  proxies?: ProxiesOption;
};

/** What the work brings beside its options. */
export type ChannelContext = {
  /** Whose work it is. */
  client?: string;
  /** Cookies that outlast the channel, such as a job's. */
  jar?: CookieJar;
  /** Work with the same key keeps to one proxy of the pool. */
  stickyKey?: string;
};

/** The one place where access options become a route, a jar and an identity. */
export class Routing {
  readonly poolOptions: ProxyPoolOptions;
  readonly #guarded: boolean;
  readonly #publicGuard: AddressGuard;
  readonly #identity: Identity;
  readonly #poolServices: PoolServices | undefined;
  readonly #sessionServices: SessionServices | undefined;
  /** An engine that is used again after it was closed has a new store. */
  #pool: { store: ProxyHealthStore; pool: ProxyPool } | undefined;

  constructor(
    { allowHosts = allowedHostsSetting(), guarded = false, identity, proxies }: RoutingOptions = {},
    poolServices?: PoolServices,
    sessionServices?: SessionServices,
  ) {
    const userAgent = setting('GANNET_USER_AGENT');
    this.poolOptions = poolOptionsOf(proxies);
    this.#poolServices = poolServices;
    this.#sessionServices = sessionServices;
    this.#guarded = guarded;
    this.#publicGuard = new AddressGuard(allowHosts);
    this.#identity = mergeIdentities(
      userAgent ? parseInput(identitySchema, { userAgent }, 'GANNET_USER_AGENT') : undefined,
      identity,
    );
  }

  get hasPool(): boolean {
    return Boolean(this.poolOptions.sources?.length);
  }

  /** Where a proxy that a caller names may be. The pool's are the operator's, and may be anywhere. */
  get ownProxyGuard(): AddressGuard {
    return this.#guarded ? this.#publicGuard : AddressGuard.open;
  }

  async pool(): Promise<ProxyPool> {
    const services = this.#poolServices;
    if (!this.hasPool || !services) throw noPool();
    const [{ ProxyPool }, store] = await Promise.all([import('./proxy/pool.js'), services.openHealth()]);
    if (this.#pool?.store !== store)
      this.#pool = { store, pool: new ProxyPool(this.poolOptions, services, store) };
    return this.#pool.pool;
  }

  /** Whether work with these options goes through a proxy. If so, no site's name may be looked up here. */
  isProxied({ proxy = this.poolOptions.useByDefault }: Pick<AccessSettings, 'proxy'>): boolean {
    return Boolean(proxy);
  }

  /** `given` is the URL that the user gave. Whatever it leads to must take the same channel. */
  async open(given: URL, access: AccessSettings, context: ChannelContext = {}): Promise<Channel> {
    const { jar = new CookieJar(), client = 'local' } = context;
    const session =
      access.session === undefined ? undefined : await this.#session({ client, name: access.session }, jar);
    const identity = mergeIdentities(this.#identity, session?.record.identity, access.identity, {
      userAgent: access.headers?.['user-agent'],
    });
    const wanted = access.proxy ?? session?.record.proxy;
    const isProxied = this.isProxied({ proxy: wanted });
    const proxy = isProxied ? (wanted ?? true) : false;
    const stickyKey = session ? `session ${session.name}` : context.stickyKey;
    const proxies = proxy
      ? await this.#proxiesFor(proxy === true ? {} : proxy, given, { client, stickyKey })
      : undefined;
    await session?.keep({ identity, proxy: wanted });
    return new Channel({
      jar,
      identity,
      session,
      warnings: await fillJar(jar, access.cookies, given, session),
      variant: JSON.stringify([proxy, Object.entries(identity).sort(), access.cookies]),
      guardFor: (operation) => this.guardFor(given, isProxied, operation),
      proxies,
    });
  }

  /** Someone who names a private URL means to reach their own network. A public page must not lead there. */
  async guardFor(given: URL, isProxied: boolean, operation: Operation): Promise<AddressGuard> {
    if (this.#guarded) return this.#publicGuard;
    const endpoint = endpointOf(given);
    if (!isProxied) operation.doing(`looking up ${given.hostname}`);
    const isPrivate = isProxied ? looksPrivate(endpoint) : await operation.race(isPrivateHost(endpoint));
    return isPrivate ? AddressGuard.open : this.#publicGuard;
  }

  async #session(key: SessionKey, jar: CookieJar): Promise<Session> {
    const services = this.#sessionServices;
    if (!services)
      throw new GannetError('invalid_request', 'There is nowhere to keep sessions. Leave out `session`.');
    return (await import('./sessions/session.js')).Session.open(key, jar, services);
  }

  async #proxiesFor(proxy: string | PoolRequest, { host }: URL, context: ChannelContext): Promise<Proxying> {
    if (typeof proxy === 'string') {
      const address = parseProxy(proxy);
      return { failover: (work) => work(address), guard: this.ownProxyGuard };
    }
    const name = proxy.session ?? (proxy.rotation ? undefined : context.stickyKey);
    const stickyKey = name && JSON.stringify([context.client ?? 'local', name]);
    const [pool, { failoverIn }] = await Promise.all([this.pool(), import('./proxy/failover.js')]);
    return { failover: failoverIn(pool, { ...proxy, host, stickyKey }), guard: AddressGuard.open };
  }
}

/** Cookies that are given with a session sign it in. */
async function fillJar(jar: CookieJar, cookies: unknown, url: URL, session?: Session): Promise<Warning[]> {
  // Every worker is given them, and must not pass them on over what the site has made of them since.
  const warnings = cookies === undefined ? undefined : jar.quietly(() => giveCookies(jar, cookies, url));
  if (warnings) await session?.markSignedIn();
  return warnings ?? [];
}

function noPool(): GannetError {
  const remedy = "Give a proxy's URL, or name a list with --proxies, GANNET_PROXIES or the proxies option.";
  return new GannetError('proxy_unavailable', `There is no pool of proxies. ${remedy}`, { retryable: false });
}

export function allowedHostsSetting(): string[] {
  return (setting('GANNET_ALLOW_HOSTS') ?? '').split(',').filter((entry) => entry.trim());
}
