import type {
  ProxyCleanRequest,
  ProxyFilter,
  ProxyListRequest,
  ProxyReport,
  ProxyStats,
  ProxyTestRequest,
  ProxyVerdict,
} from '../net/schema.js';
import { type List, Listing, type ListOptions } from './listing.js';
import type { Cancellable, Transport } from './transport.js';

/** The server's pool of proxies. It needs an admin key. */
export class ProxiesClient {
  constructor(private readonly transport: Transport) {}

  list(filter?: ListOptions & ProxyListRequest): Listing<ProxyReport> {
    return new Listing(this.transport, '/v1/proxies', filter);
  }

  stats(options?: Cancellable): Promise<ProxyStats> {
    return this.transport.json('GET', '/v1/proxies/stats', options);
  }

  async test(request: ProxyTestRequest & Cancellable = {}): Promise<ProxyVerdict[]> {
    return (await this.#post<List<ProxyVerdict>>('test', request)).data;
  }

  /** Gives the proxy that the next request gets. */
  rotate(filter: ProxyFilter & Cancellable = {}): Promise<ProxyReport> {
    return this.#post('rotate', filter);
  }

  /** Gives the proxies that it took out of use. */
  async clean(request: ProxyCleanRequest & Cancellable = {}): Promise<ProxyReport[]> {
    return (await this.#post<{ removed: ProxyReport[] }>('clean', request)).removed;
  }

  #post<T>(verb: string, { signal, ...body }: Cancellable): Promise<T> {
    return this.transport.json('POST', `/v1/proxies/${verb}`, { body, signal });
  }
}
