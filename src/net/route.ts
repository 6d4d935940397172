import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { GannetError } from '../core/index.js';
import type { AddressGuard } from './guard.js';
import { CONNECT_TIMEOUT_MS } from './limits.js';
import { networkError } from './network-error.js';
import type { Endpoint } from './url.js';

/** The one way out. Every connection of the HTTP client and of the browsers is dialled here. */
export class Route {
  /** Equal for routes whose connections may be shared. */
  readonly key: string;

  constructor(readonly guard: AddressGuard) {
    this.key = guard.key;
  }

  /** `signal` gives up the attempt. It has no hold on the socket once that is connected. */
  async dial(endpoint: Endpoint, signal: AbortSignal): Promise<Socket> {
    const addresses = await this.guard.resolve(endpoint);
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
}
