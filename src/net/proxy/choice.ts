// Which proxy of a pool comes next. Turns are part of the shared health, so processes rotate together.
import { createHash } from 'node:crypto';
import type { ProxyEntry } from './entry.js';
import { type ProxyHealth, successRateOf } from './health.js';
import type { ProxyFilter, Rotation } from './schema.js';

export type Candidate = ProxyEntry & { health: ProxyHealth };

const WORDS = ['country', 'city', 'region', 'anonymityLevel'] as const;

/** A proxy whose list does not give a fact fails a filter on it. */
export function passes(candidate: Candidate, filter: ProxyFilter): boolean {
  const { facts, protocols, health } = candidate;
  const { asn, protocol = filter.type, minSpeed, maxLatency, minUpTime, minSuccessRate } = filter;
  return (
    WORDS.every((name) => filter[name] === undefined || isSame(filter[name], facts[name])) &&
    (asn === undefined || numberOfAsn(asn) === numberOfAsn(facts.asn ?? '')) &&
    (protocol === undefined || protocols.includes(protocol)) &&
    (maxLatency === undefined || (latencyOf(candidate) ?? Infinity) <= maxLatency) &&
    (facts.speed ?? 0) >= (minSpeed ?? 0) &&
    (facts.upTime ?? 0) >= (minUpTime ?? 0) &&
    (successRateOf(health) ?? 1) >= (minSuccessRate ?? 0)
  );
}

export function latencyOf({ health, facts }: Candidate): number | undefined {
  return health.latencyMs ?? facts.latency;
}

/** Those fit for `host`. A rest may be out of date, so where none is fit the likeliest is offered. */
export function fittest(candidates: Candidate[], now: number, host?: string): Candidate[] {
  const alive = candidates.filter(({ health }) => health.coolsUntil <= now);
  const welcome = alive.filter(
    ({ health }) => !health.refusedBy.some(([by, until]) => by === host && until > now),
  );
  if (alive.length > 0) return welcome.length > 0 ? welcome : alive;
  return candidates.toSorted((one, other) => one.health.coolsUntil - other.health.coolsUntil);
}

/** The one whose turn began last. */
export function inTurn(candidates: Candidate[]): Candidate | undefined {
  const latest = leastBy(candidates, ({ health }) => -health.turnStartedAt);
  return latest?.health.turnStartedAt ? latest : undefined;
}

export function isTurnOver(
  { turnUses, turnStartedAt }: ProxyHealth,
  rotation: Rotation,
  now: number,
): boolean {
  if (typeof rotation === 'string') return rotation === 'request' && turnUses > 0;
  return 'requests' in rotation ? turnUses >= rotation.requests : now - turnStartedAt >= rotation.intervalMs;
}

export function nextInTurn(candidates: Candidate[], rotation: Rotation): Candidate | undefined {
  if (rotation !== 'health') return leastBy(candidates, ({ health }) => health.turnStartedAt);
  // An untried proxy counts as an even chance. Latency decides only between near equals.
  return leastBy(candidates, (candidate) => {
    const { successes, failures } = candidate.health;
    return (failures + 1) / (successes + failures + 2) + Math.min(latencyOf(candidate) ?? 1e4, 1e4) / 1e5;
  });
}

/** Rendezvous hashing: every process picks the same, and a change of the list moves few keys. */
export function homeOf(key: string, candidates: Candidate[]): Candidate | undefined {
  return leastBy(candidates, ({ id }) => createHash('sha256').update(`${key} ${id}`).digest().readUInt32BE());
}

function leastBy(candidates: Candidate[], rank: (candidate: Candidate) => number): Candidate | undefined {
  const ranks = candidates.map(rank);
  return candidates[ranks.indexOf(ranks.reduce((least, one) => Math.min(least, one), Infinity))];
}

function isSame(wanted: string, fact = ''): boolean {
  return wanted.normalize().toLowerCase() === fact.normalize().toLowerCase();
}

function numberOfAsn(asn: string): string {
  return /^(?:AS)?\s*(\d+)/i.exec(asn)?.[1] ?? asn;
}
