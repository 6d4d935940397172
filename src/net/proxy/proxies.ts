import type { HttpClient } from '../http-client.js';
import type { Routing } from '../routing.js';
import type {
  ProxyCleanRequest,
  ProxyListRequest,
  ProxyReport,
  ProxyStats,
  ProxyTestRequest,
  ProxyVerdict,
} from './reports.js';
import type { ProxyFilter } from './schema.js';
import type { Upkeep } from './upkeep.js';

/** Looks after the operator's pool, with code that loads on first use. No answer holds a credential. */
export class Proxies {
  constructor(
    private readonly routing: Routing,
    private readonly http: HttpClient,
  ) {}

  /** Empty where there is no pool. Rejects if a list cannot be read. */
  async list(request: ProxyListRequest = {}): Promise<ProxyReport[]> {
    return (await this.#upkeep()).list(request);
  }

  async stats(): Promise<ProxyStats> {
    return (await this.#upkeep()).stats();
  }

  /** Tries proxies, and records how those of the pool did. One that passes is back in use at once. */
  async test({
    signal,
    ...request
  }: ProxyTestRequest & { signal?: AbortSignal } = {}): Promise<ProxyVerdict[]> {
    return (await this.#upkeep()).test(request, signal);
  }

  /** Moves on, and gives the proxy that the next request gets. Sessions and crawls keep theirs. */
  async rotate(filter: ProxyFilter = {}): Promise<ProxyReport> {
    return (await this.#upkeep()).rotate(filter);
  }

  /** Takes the proxies that mostly fail out of use, and gives them. No list is changed. */
  async clean(request: ProxyCleanRequest = {}): Promise<ProxyReport[]> {
    return (await this.#upkeep()).clean(request);
  }

  async #upkeep(): Promise<Upkeep> {
    return new (await import('./upkeep.js')).Upkeep(this.routing, this.http);
  }
}
