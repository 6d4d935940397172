import { nameOf } from './address.js';
import { type Candidate, latencyOf } from './choice.js';
import { successRateOf } from './health.js';
import type { ProxyReport, ProxyStats } from './reports.js';

export function reportOf(candidate: Candidate, now: number): ProxyReport {
  const { id, address, protocols, health } = candidate;
  const { latency: _, ...facts } = candidate.facts;
  const isCooling = health.coolsUntil > now;
  return {
    id,
    url: nameOf(address),
    protocols,
    hasCredentials: address.username !== undefined,
    ...facts,
    latencyMs: latencyOf(candidate) ?? null,
    status: health.isRemoved ? 'removed' : isCooling ? 'cooling' : 'ready',
    ...(isCooling && { coolsUntil: new Date(health.coolsUntil).toISOString() }),
    refusedBy: health.refusedBy.filter(([, until]) => until > now).map(([host]) => host),
    successes: health.successes,
    failures: health.failures,
    successRate: successRateOf(health) ?? null,
    lastError: health.lastError,
  };
}

/** Removed proxies count only as such. */
export function statsOf(reports: ProxyReport[]): ProxyStats {
  const kept = reports.filter(({ status }) => status !== 'removed');
  const cooling = kept.filter(({ status }) => status === 'cooling').length;
  return {
    total: kept.length,
    ready: kept.length - cooling,
    cooling,
    removed: reports.length - kept.length,
    byCountry: tally(kept.map(({ country }) => country?.toUpperCase() ?? 'unknown')),
    byProtocol: tally(kept.flatMap(({ protocols }) => protocols)),
    successRate: mean(kept.map(({ successRate }) => successRate)),
    avgLatencyMs: mean(kept.map(({ latencyMs }) => latencyMs)),
    avgUpTime: mean(kept.map(({ upTime }) => upTime)),
  };
}

function tally(names: string[]): Record<string, number> {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return Object.fromEntries(counts);
}

function mean(values: (number | null | undefined)[]): number | null {
  const known = values.filter((value) => typeof value === 'number');
  if (known.length === 0) return null;
  return Math.round((1000 * known.reduce((sum, value) => sum + value)) / known.length) / 1000;
}
