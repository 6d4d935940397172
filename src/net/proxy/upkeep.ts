import { GannetError, Operation, parseInput, setting } from '../../core/index.js';
import { AddressGuard } from '../guard.js';
import type { HttpClient } from '../http-client.js';
import type { Routing } from '../routing.js';
import { parseUrl } from '../url.js';
import { type Candidate, passes } from './choice.js';
import { entryOf } from './entry.js';
import { died, type HealthChange, succeeded, successRateOf } from './health.js';
import { type Probe, probe } from './probe.js';
import {
  type ProxyCleanRequest,
  type ProxyListRequest,
  type ProxyReport,
  type ProxyStats,
  type ProxyTestRequest,
  type ProxyVerdict,
  proxyCleanSchema,
  proxyListSchema,
  proxyTestSchema,
} from './reports.js';
import { type ProxyFilter, proxyFilterSchema } from './schema.js';
import { reportOf, statsOf } from './summary.js';

const TESTS_AT_ONCE = 32;

/** The work behind `Proxies`. */
export class Upkeep {
  constructor(
    private readonly routing: Routing,
    private readonly http: HttpClient,
  ) {}

  async list(request: ProxyListRequest): Promise<ProxyReport[]> {
    const { removed, ...filter } = parseInput(proxyListSchema, request, 'proxy filter');
    if (!this.routing.hasPool) return [];
    const pool = await this.routing.pool();
    return (await pool.all())
      .filter((one) => passes(one, filter) && (removed || !one.health.isRemoved))
      .map((one) => reportOf(one, pool.now()));
  }

  async stats(): Promise<ProxyStats> {
    return statsOf(await this.list({ removed: true }));
  }

  async test(request: ProxyTestRequest, signal: AbortSignal | undefined): Promise<ProxyVerdict[]> {
    const { id, ip, port, proxy, url, timeoutMs, ...filter } = parseInput(
      proxyTestSchema,
      request,
      'proxy test',
    );
    const how = { http: this.http, target: await this.#targetOf(url), timeoutMs, signal };
    if (proxy) return [await probe(entryOf(proxy), { ...how, proxyGuard: this.routing.ownProxyGuard })];

    const pool = await this.routing.pool();
    const isNamed = ({ address, ...one }: Candidate): boolean =>
      (id ?? one.id) === one.id &&
      (ip ?? address.host) === address.host &&
      (port ?? address.port) === address.port;
    const chosen = (await pool.all()).filter((one) => isNamed(one) && passes(one, filter));
    if (chosen.length === 0)
      throw new GannetError('not_found', 'No proxy of the pool fits. List them to see.');
    const verdicts: ProxyVerdict[] = [];
    const waiting = chosen.entries();
    const work = async (): Promise<void> => {
      for (const [index, candidate] of waiting) {
        const verdict = await probe(candidate, { ...how, proxyGuard: AddressGuard.open });
        verdicts[index] = verdict;
        await pool.record(candidate.id, changeAfter(verdict, pool.cooldownMs));
      }
    };
    await Promise.all(Array.from({ length: TESTS_AT_ONCE }, work));
    return verdicts;
  }

  async rotate(filter: ProxyFilter): Promise<ProxyReport> {
    const wish = parseInput(proxyFilterSchema, filter, 'proxy filter');
    const pool = await this.routing.pool();
    return reportOf(await pool.rotate(wish), pool.now());
  }

  async clean(request: ProxyCleanRequest): Promise<ProxyReport[]> {
    const { minSuccessRate } = parseInput(proxyCleanSchema, request, 'clean options');
    const pool = await this.routing.pool();
    const removed: ProxyReport[] = [];
    for (const one of await pool.all()) {
      if (one.health.isRemoved || (successRateOf(one.health) ?? 1) >= minSuccessRate) continue;
      const health = await pool.record(one.id, (old) => ({ ...old, isRemoved: true }));
      removed.push(reportOf({ ...one, health }, pool.now()));
    }
    return removed;
  }

  async #targetOf(given: string | undefined): Promise<Probe['target']> {
    const text = given ?? this.routing.poolOptions.testUrl ?? setting('GANNET_PROXY_TEST_URL');
    if (text === undefined) return undefined;
    const url = parseUrl(text);
    return {
      url,
      guard: await Operation.run({}, (operation) => this.routing.guardFor(url, true, operation)),
    };
  }
}

function changeAfter({ error, latencyMs }: ProxyVerdict, cooldownMs: number): HealthChange {
  if (error) return died(error.message, cooldownMs);
  return (health) => ({ ...succeeded(health), latencyMs, isRemoved: false });
}
