import { MAX_COOLDOWN_MS } from '../limits.js';

const MAX_SITES_REMEMBERED = 100;

/** What use has shown of one proxy. Times are in milliseconds since 1970. */
export type ProxyHealth = {
  successes: number;
  failures: number;
  failuresInARow: number;
  coolsUntil: number;
  /** Until when to keep it away from each host that refused it. */
  refusedBy: [host: string, until: number][];
  /** When rotation last came to it, and how many requests it has had since. */
  turnStartedAt: number;
  turnUses: number;
  isRemoved: boolean;
  latencyMs?: number;
  lastError?: string;
};

export type HealthChange = (health: ProxyHealth, now: number) => ProxyHealth;

/** Keeps proxies' health for every process that uses the pool. It never sees an address or a credential. */
export type ProxyHealthStore = {
  /** The clock that its times go by. */
  now(): number;
  /** The records that have changed at or after this time, by id. */
  changedSince(time: number): Promise<[id: string, health: ProxyHealth][]>;
  /** Atomic. `change` may be called again, and gets `UNTRIED` where there is no record. */
  update(id: string, change: HealthChange): Promise<ProxyHealth>;
  /** The id of the proxy by which work with this sticky key last got through. */
  pinOf(stickyKey: string): Promise<string | undefined>;
  pin(stickyKey: string, id: string): Promise<void>;
};

export const UNTRIED: ProxyHealth = {
  successes: 0,
  failures: 0,
  failuresInARow: 0,
  coolsUntil: 0,
  refusedBy: [],
  turnStartedAt: 0,
  turnUses: 0,
  isRemoved: false,
};

export function successRateOf({ successes, failures }: ProxyHealth): number | undefined {
  return successes + failures === 0 ? undefined : successes / (successes + failures);
}

export const succeeded = (health: ProxyHealth): ProxyHealth => ({
  ...health,
  successes: health.successes + 1,
  failuresInARow: 0,
  coolsUntil: 0,
});

export function died(lastError: string, cooldownMs: number): HealthChange {
  return (health, now) => {
    const failed = { ...health, failures: health.failures + 1, lastError };
    // Requests that fail together are one failure in the row.
    if (health.coolsUntil > now) return failed;
    const restMs = Math.min(MAX_COOLDOWN_MS, cooldownMs * 2 ** Math.min(health.failuresInARow, 32));
    return { ...failed, failuresInARow: health.failuresInARow + 1, coolsUntil: now + restMs };
  };
}

export function refusedBy(host: string, cooldownMs: number): HealthChange {
  return (health, now) => {
    const others = health.refusedBy.filter(([other, until]) => other !== host && until > now);
    return {
      ...health,
      failures: health.failures + 1,
      lastError: `${host} refused it, and let another proxy in.`,
      refusedBy: [...others.slice(1 - MAX_SITES_REMEMBERED), [host, now + cooldownMs]],
    };
  };
}
