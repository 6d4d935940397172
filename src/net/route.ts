import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { GannetError, Operation } from '../core/index.js';
import { AddressGuard } from './guard.js';
import type { Headers } from './headers.js';
import { CONNECT_TIMEOUT_MS } from './limits.js';
import { networkError } from './network-error.js';
import { fingerprintOf, type ProxyAddress } from './proxy/address.js';
import { loginRefused, ProxyFault, silent } from './proxy/fault.js';
import { authorizationOf, reasonOf, secureTo, tunnel } from './proxy/tunnel.js';
import type { Endpoint } from './url.js';

/** The one way out. Every connection of the HTTP client and of the browsers is dialled here. */
export class Route {
  /** Equal for routes whose connections may be shared. */
  readonly key: string;

  /** `guard` decides which sites may be reached, and `proxyGuard` where the proxy may be. */
  constructor(
    readonly guard: AddressGuard,
    readonly proxy?: ProxyAddress,
    private readonly proxyGuard = AddressGuard.open,
  ) {
    this.key = proxy ? [guard.key, proxyGuard.key, fingerprintOf(proxy)].join(' ') : guard.key;
  }

  /**
   * Set where plain http is not tunnelled, which many proxies refuse, but handed to the proxy: with
   * the whole URL as its path, and with these headers.
   */
  get relayHeaders(): Headers | undefined {
    return this.proxy?.protocol.startsWith('http') ? authorizationOf(this.proxy) : undefined;
  }

  /** `signal` gives up the attempt. It has no hold on the socket once that is connected. */
  dial(endpoint: Endpoint, signal: AbortSignal): Promise<Socket> {
    const { proxy } = this;
    if (!proxy) return dialDirectly(endpoint, this.guard, signal);
    return this.#dialProxy(proxy, endpoint, signal, (socket) => tunnel(proxy, socket, endpoint));
  }

  /** A connection for plain http requests to `endpoint`. See `relayHeaders`. */
  dialForHttp(endpoint: Endpoint, signal: AbortSignal): Promise<Socket> {
    if (!this.proxy || !this.relayHeaders) return this.dial(endpoint, signal);
    return this.#dialProxy(this.proxy, endpoint, signal, async (socket) => socket);
  }

  /** Throws if the status of a relayed request is the proxy's own demand for a login. */
  checkRelayed(statusCode: number | undefined): void {
    if (this.proxy && this.relayHeaders && statusCode === 407) throw loginRefused(this.proxy);
  }

  async #dialProxy(
    proxy: ProxyAddress,
    endpoint: Endpoint,
    signal: AbortSignal,
    negotiate: (socket: Socket) => Promise<Socket>,
  ): Promise<Socket> {
    this.guard.checkUnresolved(endpoint);
    const { host, port } = proxy;
    const socket = await dialDirectly({ host, port }, this.proxyGuard, signal).catch((error) => {
      if (error.code === 'address_refused' || signal.aborted) throw error;
      const what = `cannot be reached (${reasonOf(error.cause ?? error)}). Check its address, and that it is running.`;
      throw new ProxyFault(proxy, 'dead', what);
    });
    // Whoever uses the socket next listens for errors. Until then, one must not end the process.
    socket.on('error', () => socket.destroy());
    try {
      const secured = proxy.protocol === 'https' ? secureTo(proxy, socket) : Promise.resolve(socket);
      const negotiated = secured.then(negotiate);
      return await Operation.run({ timeoutMs: CONNECT_TIMEOUT_MS, signal }, (part) => part.race(negotiated));
    } catch (error) {
      socket.destroy();
      throw GannetError.from(error).code === 'timeout' ? silent(proxy, CONNECT_TIMEOUT_MS) : error;
    }
  }
}

async function dialDirectly(endpoint: Endpoint, guard: AddressGuard, signal: AbortSignal): Promise<Socket> {
  const addresses = await guard.resolve(endpoint);
  const socket = connect({
    ...endpoint,
    noDelay: true,
    autoSelectFamily: true,
    lookup: (_host, _options, answer) => process.nextTick(answer, null, addresses),
  });
  const timer = setTimeout(() => {
    const message = `${endpoint.host} did not accept a connection within ${CONNECT_TIMEOUT_MS / 1000} s. Check the address.`;
    socket.destroy(new GannetError('connection_failed', message));
  }, CONNECT_TIMEOUT_MS);
  try {
    await once(socket, 'connect', { signal });
    return socket;
  } catch (error) {
    socket.destroy();
    throw networkError(error, endpoint);
  } finally {
    clearTimeout(timer);
  }
}
