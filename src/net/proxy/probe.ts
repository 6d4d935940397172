import { GannetError, Operation } from '../../core/index.js';
import type { AddressGuard } from '../guard.js';
import type { HttpClient } from '../http-client.js';
import { Route } from '../route.js';
import { statusError } from '../status.js';
import { nameOf } from './address.js';
import type { ProxyEntry } from './entry.js';
import type { ProxyVerdict } from './reports.js';

export type Probe = {
  http: HttpClient;
  /** What to fetch, and the guard on it. */
  target?: { url: URL; guard: AddressGuard };
  proxyGuard: AddressGuard;
  timeoutMs: number;
  signal?: AbortSignal;
};

/** Rejects only if it is cancelled, or if the guard refuses the proxy or the URL. */
export async function probe({ id, address }: ProxyEntry, how: Probe): Promise<ProxyVerdict> {
  const { http, target, proxyGuard } = how;
  const subject = { id, url: nameOf(address), checked: target ? 'request' : 'connection' } as const;
  const startedAt = performance.now();
  const ask = async (operation: Operation): Promise<{ statusCode?: number }> => {
    if (!target) {
      const dialling = new Route(proxyGuard).dial(
        { host: address.host, port: address.port },
        operation.signal,
      );
      (await operation.race(dialling)).destroy();
      return {};
    }
    const route = new Route(target.guard, address, proxyGuard);
    const { statusCode, headers } = await http.fetch(target.url, { route, retries: 0 }, operation);
    const refusal = statusError(statusCode, headers);
    if (refusal) throw refusal;
    return { statusCode };
  };
  try {
    const answer = await Operation.run(how, ask);
    return { ...subject, ok: true, ...answer, latencyMs: Math.round(performance.now() - startedAt) };
  } catch (error) {
    const failure = GannetError.from(error);
    if (failure.code === 'cancelled' || failure.code === 'address_refused') throw failure;
    return { ...subject, ok: false, error: failure.toJSON() };
  }
}
